//go:build !windows

package watch

import "syscall"

// hide has nothing to do where a leading dot hides a name.
func hide(string) {}

// errOtherDevice is a rename's answer when the two names are on different disks.
const errOtherDevice = syscall.EXDEV
