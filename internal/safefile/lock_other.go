//go:build !windows

package safefile

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// IsHeld reports whether err means that another program has the file open.
// Outside Windows that happens only on a Windows share.
func IsHeld(err error) bool {
	return errors.Is(err, syscall.EBUSY) || errors.Is(err, syscall.ETXTBSY)
}

// claim gives a file its name unless that is taken.
func claim(temporary, path string) error {
	err := os.Link(temporary, path)
	if err == nil || errors.Is(err, fs.ErrExist) {
		return err
	}
	// Memory sticks and some shares have no links.
	if _, err := os.Lstat(path); err == nil {
		return fs.ErrExist
	}
	return Rename(temporary, path)
}
