package setup

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
)

// Install copies the executables to the user's folder, registers the kernel and, if there is no
// Jupyter, sets up a private JupyterLab. Running it again updates or repairs all three.
func Install(ctx context.Context, args []string, stdout, stderr io.Writer) error {
	self, err := os.Executable()
	if err == nil {
		self, err = filepath.EvalSymlinks(self)
	}
	if err != nil {
		return fmt.Errorf("cannot find the running program, to copy it: %w", err)
	}
	return install(ctx, self, args, stdout, stderr)
}

func install(ctx context.Context, self string, args []string, stdout, stderr io.Writer) error {
	flags := flag.NewFlagSet("install", flag.ContinueOnError)
	prefix := flags.String("prefix", "", "register the kernel in the Python environment at `DIR`, not for all your Jupyters")
	noJupyter := flags.Bool("no-jupyter", false, "install the kernel alone, even if there is no Jupyter")
	private := flags.Bool("private-jupyter", false, "set up a private JupyterLab, even if there is a Jupyter")
	if done, err := parse(flags, "install the kernel for this user", args, stdout); done {
		return err
	}
	if *noJupyter && *private {
		return misuse(flags, errors.New("--no-jupyter and --private-jupyter exclude each other"))
	}
	p, err := locate()
	if err != nil {
		return err
	}
	if *prefix != "" {
		if p.jupyter, err = filepath.Abs(filepath.Join(*prefix, "share", "jupyter")); err != nil {
			return err
		}
	}

	// Every prerequisite is checked before anything changes.
	layout := filepath.Join(filepath.Dir(self), executable(layoutProgram))
	if missing(layout) {
		return fmt.Errorf("%s, which lays out the pictures, is missing; %s", layout, rebuild)
	}
	var front frontEnd
	var found bool
	if *private {
		front, found = p.privateFrontEnd(ctx)
	} else if !*noJupyter {
		front, found = p.findFrontEnd(ctx)
	}
	var python string
	if !found && !*noJupyter {
		python, err = findPython(ctx)
	}
	if ctx.Err() != nil { // A stopped probe says nothing about what it probed.
		return ctx.Err()
	}
	if err != nil {
		return err
	}

	if err := p.installKernel(self, layout); err != nil {
		return fmt.Errorf("cannot install: %w; check that the folder is yours and that the disk has room", err)
	}
	fmt.Fprintf(stdout, "Installed anr in %s\nRegistered the kernel %q in %s\n", p.root, displayName, specFolder(p.jupyter))
	if err := p.makeLink(); err != nil {
		fmt.Fprintf(stderr, "Did not make the link %s: %v\n", p.link, err)
	}
	if found {
		fmt.Fprintf(stdout, "Using %s\n", front.description)
	} else if python != "" {
		fmt.Fprintf(stdout, "Setting up a private JupyterLab in %s (a minute or two)\n", p.venv())
		if err := p.installLab(ctx, python, stderr); err != nil {
			return err
		}
	}
	if !p.onPath() {
		fmt.Fprintln(stdout, p.pathAdvice())
	}
	return nil
}

// rebuild is the mend when the installed files cannot repair themselves.
const rebuild = "install anr again from its source folder or release archive, with ./install.sh (Windows: .\\anr install)"

func (p places) installKernel(self, layout string) error {
	for name, source := range map[string]string{mainProgram: self, layoutProgram: layout} {
		if sameFile(source, p.program(name)) {
			if err := os.Chmod(source, 0o755); err != nil {
				return err
			}
			continue
		}
		content, err := os.ReadFile(source)
		if err != nil {
			return err
		}
		if err := writeFile(p.program(name), content, 0o755); err != nil {
			return err
		}
	}
	if err := writeSpec(p.jupyter, p.program(mainProgram)); err != nil {
		return err
	}
	return p.remember(p.jupyter)
}

func (p places) makeLink() error {
	// Windows lets only administrators make links.
	if p.ownsLink() || runtime.GOOS == "windows" {
		return nil
	}
	if !missing(p.link) {
		return errors.New("another file has that name")
	}
	if err := os.MkdirAll(filepath.Dir(p.link), 0o755); err != nil {
		return err
	}
	return os.Symlink(p.program(mainProgram), p.link)
}

// pathAdvice is for when typing anr does not run the installed program.
func (p places) pathAdvice() string {
	folder := filepath.Dir(p.program(mainProgram))
	if p.ownsLink() {
		folder = filepath.Dir(p.link)
	}
	fault := folder + " is not on your PATH"
	if other, err := exec.LookPath(mainProgram); err == nil {
		fault = other + " comes first on your PATH"
	}
	if runtime.GOOS == "windows" {
		return fmt.Sprintf("%s, so type %s in place of anr,\nor add %s to Path among your account's environment variables", fault, p.command(), folder)
	}
	return fmt.Sprintf("%s, so type %s in place of anr,\nor add this line to ~/.bashrc or ~/.zshrc: export PATH=%s:\"$PATH\"",
		fault, p.command(), quoted(folder))
}

// Uninstall undoes Install. It keeps the user's notebooks, and any file that anr did not make.
func Uninstall(_ context.Context, args []string, stdout, _ io.Writer) error {
	flags := flag.NewFlagSet("uninstall", flag.ContinueOnError)
	if done, err := parse(flags, "remove the kernel, the programs and the private JupyterLab; keep your notebooks", args, stdout); done {
		return err
	}
	p, err := locate()
	if err != nil {
		return err
	}
	var parts []string
	recorded := p.readRecord().JupyterFolders
	for _, folder := range append(slices.Clone(recorded), p.jupyter) {
		spec, err := readSpec(folder)
		if err == nil && spec.Argv[0] == p.program(mainProgram) || err != nil && slices.Contains(recorded, folder) {
			parts = append(parts, specFolder(folder))
		}
	}
	if cache, err := os.UserCacheDir(); err == nil {
		parts = append(parts, filepath.Join(cache, "anr")) // The layout helper's.
	}
	// The program and the record go last, so that a failed attempt can be repeated.
	parts = append(parts, p.venv(), p.program(layoutProgram))
	if p.ownsLink() {
		parts = append(parts, p.link)
	}
	parts = append(parts, p.program(mainProgram), p.record())

	removed := false
	for _, part := range parts {
		if missing(part) {
			continue
		}
		if err := os.RemoveAll(part); err != nil {
			return fmt.Errorf("cannot uninstall: %w; close Jupyter, check that the folder is yours, and try again", err)
		}
		fmt.Fprintln(stdout, "Removed", part)
		removed = true
	}
	// These fail, rightly, on a folder that holds anything else.
	_ = os.Remove(filepath.Dir(p.program(mainProgram)))
	_ = os.Remove(p.root)
	if !removed {
		fmt.Fprintln(stdout, "anr is not installed for this user.")
	}
	if !missing(p.notebooks) {
		fmt.Fprintln(stdout, "Kept your notebooks in", p.notebooks)
	}
	return nil
}
