package language

import (
	"context"
	"errors"
	"io"
	"time"

	"anrkernel/internal/resultjson"
	"anrkernel/kernel/internal/jupyter"
)

// RunOnFile does for the command line what %load experiments and then the named command do in a
// cell. The command must take no arguments.
func (s *Session) RunOnFile(ctx context.Context, path, name string, settings Settings, out jupyter.Output) error {
	c := &call{Session: s, ctx: ctx, out: out, settings: settings, shell: true}
	err := guard(func() error {
		if err := c.load(path); err != nil {
			return err
		}
		cmd, _ := find(name)
		return cmd.forms[0].run(c)
	})
	if err != nil && ctx.Err() != nil {
		return ErrStopped
	}
	return err
}

// WriteJSON writes the last result, which must exist. Soon after ctx ends it closes the list of
// networks, and returns [ErrStopped].
func (s *Session) WriteJSON(ctx context.Context, w io.Writer) error {
	result := s.notebook.Result
	document := resultjson.Document{
		Result: result.Result, Experiments: tablesOf(result.From),
		MostControls: result.MostControls, Options: result.Options, Stale: s.notebook.Stale(),
	}
	for _, constraint := range result.Constraints {
		document.Constraints = append(document.Constraints, constraint.String())
	}
	patient, cancel := context.WithCancelCause(context.WithoutCancel(ctx))
	defer cancel(nil)
	defer context.AfterFunc(ctx, func() { time.AfterFunc(grace, func() { cancel(ErrStopped) }) })()
	err := resultjson.Write(patient, w, document)
	if errors.Is(err, context.Canceled) {
		return context.Cause(patient)
	}
	return err
}
