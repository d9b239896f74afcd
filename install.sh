#!/usr/bin/env bash
# Installs anr for this user and runs the first tutorial through the installed kernel. In the source
# folder it builds anr first; a release archive has the programs beside this script.
# Options go to `anr install`; see docs/install.md. Must work in bash 3.2, which macOS has.
if [ -z "${BASH_VERSION-}" ]; then
  exec bash "$0" "$@" # It was started as `sh install.sh`.
fi
set -euo pipefail

source_dir=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)

usage() {
  cat <<'EOF'
Usage: ./install.sh [OPTION...]
Installs anr for this user. It needs Jupyter or Python 3 and, except in a release archive, Go.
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

# build DIR puts both programs there.
build() {
  local go_needed go_found get_go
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

  echo "Building anr (the first time takes a few minutes)"
  (cd "$source_dir" && CGO_ENABLED=0 go build -trimpath -buildvcs=false -o "$1/" ./kernel/cmd/...) ||
    fail "the build failed. The first build downloads Go modules, so check your internet connection."
}

# A wrong option is refused now, and not after the build.
doctor_options=(--networks)
needs_jupyter=true
awaits_folder=false
for option; do
  if $awaits_folder; then
    awaits_folder=false
    continue
  fi
  case $option in
    -h | --help)
      usage
      exit 0
      ;;
    --no-jupyter)
      doctor_options+=(--no-jupyter)
      needs_jupyter=false
      ;;
    --prefix) awaits_folder=true ;;
    --private-jupyter | --prefix=*) ;;
    *) fail "there is no option $option; choose from --no-jupyter, --private-jupyter and --prefix DIR." ;;
  esac
done
! $awaits_folder || fail "--prefix needs the folder of a Python environment after it."

if [ -f "$source_dir/go.mod" ]; then
  programs=$(mktemp -d "${TMPDIR:-/tmp}/anr-build.XXXXXX")
  trap 'rm -rf "$programs"' EXIT
  build "$programs"
elif [ -f "$source_dir/anr" ]; then
  programs=$source_dir
  "$programs/anr" version ||
    fail "anr does not run here. Check that the archive is the one for $(uname -sm), and see docs/install.md."
else
  fail "run this script from a whole copy of anr's source folder or of a release archive."
fi

# Some old bashes take an empty "$@" for unset.
"$programs/anr" install ${1+"$@"}
printf '\nChecking the installation\n'
"$programs/anr" doctor "${doctor_options[@]}"
