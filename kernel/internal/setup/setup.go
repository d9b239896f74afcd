// Package setup installs the kernel for one user, opens the tutorials, diagnoses and uninstalls.
package setup

import (
	"context"
	"errors"
	"io"
)

// ErrUsage is wrapped by every error about a command's flags or arguments.
var ErrUsage = errors.New("bad usage")

// Install copies the executables to the user's folder and registers the kernel.
func Install(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	return errors.ErrUnsupported
}

// Uninstall undoes Install, but keeps the user's notebooks.
func Uninstall(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	return errors.ErrUnsupported
}

// Lab opens the tutorials in JupyterLab.
func Lab(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	return errors.ErrUnsupported
}

// Doctor checks the installation and names a mend for each fault.
func Doctor(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	return errors.ErrUnsupported
}
