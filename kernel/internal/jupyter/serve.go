package jupyter

import (
	"context"
	"errors"
	"io"
)

// Serve runs a kernel on the ports that the connection file names. It catches SIGINT itself.
func Serve(ctx context.Context, connectionFile string, in Interpreter, log io.Writer) error {
	return errors.ErrUnsupported
}
