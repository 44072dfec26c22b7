package watch

import "golang.org/x/sys/windows"

// hide keeps a folder out of Explorer's sight, if the share allows it.
func hide(path string) {
	if name, err := windows.UTF16PtrFromString(path); err == nil {
		_ = windows.SetFileAttributes(name, windows.FILE_ATTRIBUTE_HIDDEN)
	}
}

// errOtherDevice is a rename's answer when the two names are on different disks.
const errOtherDevice = windows.ERROR_NOT_SAME_DEVICE
