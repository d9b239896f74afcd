package setup

import (
	"fmt"
	"path/filepath"
)

const (
	kernelName  = "anr"
	displayName = "Network Reconstruction (ANR)"
)

// kernelspec is the file from which Jupyter learns how to start the kernel.
type kernelspec struct {
	Argv          []string `json:"argv"`
	DisplayName   string   `json:"display_name"`
	Language      string   `json:"language"`
	InterruptMode string   `json:"interrupt_mode"`
}

// logo is a place with a token and a transition, for JupyterLab's launcher.
const logo = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 64 64">
<rect width="64" height="64" rx="10" fill="#0072b2"/>
<g fill="#fff"><circle cx="18" cy="32" r="4"/><path d="M47 17h10v30H47zM47 32l-9-5v10z"/></g>
<g fill="none" stroke="#fff" stroke-width="3"><circle cx="18" cy="32" r="11"/><path d="M29 32h10"/></g>
</svg>
`

func specFolder(jupyterFolder string) string {
	return filepath.Join(jupyterFolder, "kernels", kernelName)
}

func writeSpec(jupyterFolder, program string) error {
	folder := specFolder(jupyterFolder)
	if err := writeFile(filepath.Join(folder, "logo-svg.svg"), []byte(logo), 0o644); err != nil {
		return err
	}
	return writeJSON(filepath.Join(folder, "kernel.json"), kernelspec{
		Argv:        []string{program, "kernel", "{connection_file}"},
		DisplayName: displayName, Language: kernelName, InterruptMode: "message",
	})
}

func readSpec(jupyterFolder string) (kernelspec, error) {
	var spec kernelspec
	path := filepath.Join(specFolder(jupyterFolder), "kernel.json")
	if missing(path) {
		return spec, fmt.Errorf("the kernel is not registered: there is no %s", path)
	}
	if err := readJSON(path, &spec); err != nil {
		return spec, err
	}
	if len(spec.Argv) == 0 {
		return spec, fmt.Errorf("%s is damaged: it has no argv", path)
	}
	return spec, nil
}
