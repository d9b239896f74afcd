// Package atomicfile writes a file so that readers see either the old contents or all the new.
package atomicfile

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
)

// Write gives the file at path the contents that write produces and exactly the permissions perm.
// If anything fails, the file stays as it was. A symbolic link is followed, not replaced.
func Write(path string, perm fs.FileMode, write func(io.Writer) error) error {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return &fs.PathError{Op: "write", Path: path, Err: errors.New("not an ordinary file")}
	}
	temp, err := os.CreateTemp(filepath.Dir(path), ".anr-*.tmp")
	if err != nil {
		return about(path, err)
	}
	renamed := false
	defer func() { // deferred, so that a panic in write leaves nothing behind either
		if !renamed {
			_ = temp.Close()
			_ = os.Remove(temp.Name())
		}
	}()
	if err := write(temp); err != nil {
		return err
	}
	if err := errors.Join(temp.Chmod(perm), temp.Sync(), temp.Close()); err != nil {
		return about(path, err)
	}
	if err := os.Rename(temp.Name(), path); err != nil {
		return about(path, err)
	}
	renamed = true
	return nil
}

// about puts the caller's path in place of the temporary one, which means nothing to a user.
func about(path string, err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	} else if failure, ok := errors.AsType[*os.LinkError](err); ok {
		err = failure.Err
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}
