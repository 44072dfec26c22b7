//go:build !windows

package service

import (
	"errors"
	"os"
	"os/user"
	"strconv"
)

func isMappedDrive(string) bool { return false }

func giveTo(name, folder string) error {
	account, err := user.Lookup(name)
	if err != nil {
		return err
	}
	uid, uidErr := strconv.Atoi(account.Uid)
	gid, gidErr := strconv.Atoi(account.Gid)
	if err := errors.Join(uidErr, gidErr); err != nil {
		return err
	}
	return os.Chown(folder, uid, gid)
}
