#!/usr/bin/env bash
# Builds anr, installs it for this user and runs the first tutorial through the installed kernel.
# Options go to `anr install`; see docs/install.md. Must work in bash 3.2, which macOS has.
set -euo pipefail

source_dir=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)

usage() {
  cat <<'EOF'
Usage: ./install.sh [OPTION...]
Builds anr and installs it for this user. It needs Go, and Jupyter or Python 3.
  --no-jupyter        install the kernel alone, even if there is no Jupyter
  --private-jupyter   set up a private JupyterLab, even if there is a Jupyter
  --prefix DIR        register the kernel in the Python environment at DIR
EOF
}

fail() {
  printf 'install.sh: %s\n' "$@" >&2
  exit 1
}

have() { command -v "$1" >/dev/null 2>&1; }

doctor_options=(--networks)
needs_jupyter=true
for option; do
  case $option in
    -h | --help)
      usage
      exit 0
      ;;
    --no-jupyter)
      doctor_options+=(--no-jupyter)
      needs_jupyter=false
      ;;
  esac
done

[ -f "$source_dir/go.mod" ] || fail "run this script from a whole copy of anr's source folder."
go_needed=$(sed -n 's/^go \([0-9]*\.[0-9]*\).*/\1/p' "$source_dir/go.mod")
get_go="Install Go $go_needed or newer from https://go.dev/dl/, then run this again."
if ! have go; then
  # `anr install` checks Python properly, but without Go it cannot be built to say so.
  if $needs_jupyter && ! have python3 && ! have jupyter-lab; then
    fail "Python 3 is missing. Install it from https://www.python.org/downloads/." "Go is missing. $get_go"
  fi
  fail "Go is missing. $get_go"
fi

# Asked inside the module, Go names the newer toolchain that it will switch to, if it can.
go_found=$(cd "$source_dir" && go env GOVERSION) || fail "Go does not run or is too old. $get_go"
if [[ $go_found =~ go1\.([0-9]+) ]] && [ "${BASH_REMATCH[1]}" -lt "${go_needed#1.}" ]; then
  fail "$go_found is too old. $get_go"
fi

build_dir=$(mktemp -d "${TMPDIR:-/tmp}/anr-build.XXXXXX")
trap 'rm -rf "$build_dir"' EXIT

echo "Building anr (the first time takes a few minutes)"
(cd "$source_dir" && CGO_ENABLED=0 go build -buildvcs=false -o "$build_dir/" ./kernel/cmd/...) ||
  fail "the build failed. The first build downloads Go modules, so check your internet connection."

# Some old bashes take an empty "$@" for unset.
"$build_dir/anr" install ${1+"$@"}
printf '\nChecking the installation\n'
"$build_dir/anr" doctor "${doctor_options[@]}"
