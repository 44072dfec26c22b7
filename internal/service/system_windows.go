package service

import (
	"path/filepath"
	"strings"

	"golang.org/x/sys/windows"
)

// isMappedDrive is true of a drive letter for a share, which only its user's session has.
func isMappedDrive(path string) bool {
	volume := filepath.VolumeName(path)
	root, err := windows.UTF16PtrFromString(volume + `\`)
	return err == nil && strings.HasSuffix(volume, ":") && windows.GetDriveType(root) == windows.DRIVE_REMOTE
}

// giveTo has nothing to do: under ProgramData, any account may create files and owns them.
func giveTo(_, _ string) error { return nil }
