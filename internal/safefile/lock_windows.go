package safefile

import (
	"errors"
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"
)

// IsHeld reports whether err means that another program has the file open.
// Replacing an open file is "access denied" to Windows.
func IsHeld(err error) bool {
	return errors.Is(err, windows.ERROR_SHARING_VIOLATION) ||
		errors.Is(err, windows.ERROR_LOCK_VIOLATION) ||
		errors.Is(err, windows.ERROR_ACCESS_DENIED)
}

// claim gives a file its name unless that is taken.
func claim(temporary, path string) error {
	from, err := longPath(temporary)
	if err != nil {
		return err
	}
	to, err := longPath(path)
	if err != nil {
		return err
	}
	return whileHeld(func() error { return windows.MoveFileEx(from, to, windows.MOVEFILE_WRITE_THROUGH) })
}

// longPath spells a path so that it may exceed 260 characters, as package os
// does for its own calls.
func longPath(path string) (*uint16, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	switch {
	case strings.HasPrefix(path, `\\?\`), strings.HasPrefix(path, `\\.\`):
	case strings.HasPrefix(path, `\\`):
		path = `\\?\UNC` + path[1:]
	default:
		path = `\\?\` + path
	}
	return windows.UTF16PtrFromString(path)
}
