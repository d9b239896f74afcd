package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// collectLate lets the heap reach 32 MB before it is first collected. Most runs end before that,
// and collecting would take a quarter of their time.
func collectLate() {
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(800)
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
