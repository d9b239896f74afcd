package cli

import (
	"context"
	"errors"
	"fmt"

	"anrkernel/kernel/internal/jupyter"
	"anrkernel/kernel/internal/language"
	"anrkernel/viz"
)

func (p Program) reconstruct(ctx context.Context, file string, given language.Settings) error {
	session, out := language.New(p.Version, "", nil), p.console()
	asJSON := given["json"] != nil
	if asJSON {
		given["show"], out.muted = 0, true
	}
	err := session.RunOnFile(ctx, file, "reconstruct", given, out)
	if err = errors.Join(err, out.close()); err == nil && asJSON {
		if err = session.WriteJSON(ctx, p.Stdout); errors.Is(err, language.ErrStopped) {
			fmt.Fprintln(p.Stderr, "anr: stopped at your request, so the list of networks is cut short")
			return errPartial
		}
	}
	if err != nil {
		return err
	}
	if session.Partial() {
		fmt.Fprintln(p.Stderr, "anr: the search was stopped early, so the result is partial")
		return errPartial
	}
	if ctx.Err() != nil && !asJSON {
		return language.ErrStopped // while the networks were being printed
	}
	return nil
}

func (p Program) check(ctx context.Context, file string, given language.Settings) error {
	out := p.console()
	err := language.New(p.Version, "", nil).RunOnFile(ctx, file, "check", given, out)
	return errors.Join(err, out.close())
}

func (p Program) kernel(ctx context.Context, connectionFile string, _ language.Settings) error {
	renderer := viz.NewRenderer("")
	err := jupyter.Serve(ctx, connectionFile, language.New(p.Version, "", renderer), p.Stderr)
	return errors.Join(err, renderer.Close())
}

func (p Program) version(context.Context, string, language.Settings) error {
	_, err := fmt.Fprintln(p.Stdout, "anr", p.Version)
	return err
}
