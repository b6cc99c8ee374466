package place

import (
	"os/exec"
	"runtime"
	"unsafe"

	"golang.org/x/sys/windows"
)

// startTied starts cmd so that it and its children are killed by release, or when this process ends in any way.
//
// It joins a job object, which ends with the one handle that we hold. Where
// the system refuses that, only its context ends cmd.
func startTied(cmd *exec.Cmd) (release func(), err error) {
	group, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return func() {}, cmd.Start()
	}
	release = func() { windows.CloseHandle(group) }
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	var pinned runtime.Pinner // the call takes the address as a number
	pinned.Pin(&limits)
	defer pinned.Unpin()
	windows.SetInformationJobObject(group, windows.JobObjectExtendedLimitInformation,
		uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err := cmd.Start(); err != nil {
		return release, err
	}
	cmd.Process.WithHandle(func(process uintptr) { windows.AssignProcessToJobObject(group, windows.Handle(process)) })
	return release, nil
}
