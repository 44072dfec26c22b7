//go:build !windows

package desktop

import (
	"errors"
	"os"
)

func ownsConsole() bool { return false }

func open(string) error { return errors.ErrUnsupported }

func documents() (string, error) { return os.UserHomeDir() }
