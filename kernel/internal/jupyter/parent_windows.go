package jupyter

import "syscall"

// watchProcess takes an inherited handle, which is what Jupyter passes on Windows.
func watchProcess(handle int) (isGone func() bool) {
	return func() bool {
		event, err := syscall.WaitForSingleObject(syscall.Handle(handle), 0)
		return err == nil && event == syscall.WAIT_OBJECT_0
	}
}

// ownProcess is empty, as no handle is passed on to a kernel that this process starts.
func ownProcess() string { return "" }
