#!/usr/bin/env bash
# Builds the archives from which anr installs without Go. Must work in bash 3.2, which macOS has.
set -euo pipefail

source_dir=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")" && pwd)
all_targets="linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64"

usage() {
  cat <<EOF
Usage: ./release.sh [--out DIR] VERSION [TARGET...]
Builds an archive of anr for each target, and a file of their checksums.
  VERSION     what \`anr version\` prints, such as 1.2.0
  TARGET      default: $all_targets
  --out DIR   default: bin/release
EOF
}

fail() {
  printf 'release.sh: %s\n' "$@" >&2
  exit 1
}

have() { command -v "$1" >/dev/null 2>&1; }

# copy_licences FROM TO takes the terms of one module, wherever in it they are.
copy_licences() {
  local file files
  files=$(cd "$1" && find . -name testdata -prune -o -type f ! -name '*.go' \( -iname 'licen[cs]e*' \
    -o -iname 'copying*' -o -iname 'notice*' -o -iname 'patents*' -o -ipath '*/licen[cs]es/*' \) -print)
  [ -n "$files" ] || fail "$1 holds no licence; find out its terms before releasing it."
  while IFS= read -r file; do
    mkdir -p "$(dirname -- "$2/$file")"
    cat "$1/$file" >"$2/$file" # cp would keep the module cache's read-only mode.
  done <<<"$files"
}

# gather_licences FOLDER covers Go itself and every module linked for the current GOOS and GOARCH.
gather_licences() {
  local modules module folder
  modules=$(go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ./kernel/cmd/... | sort -u)
  while read -r module folder; do
    [ -z "$module" ] || copy_licences "$folder" "$1/$module"
  done <<<"$modules"
  mkdir -p "$1/go"
  cat "$(go env GOROOT)/LICENSE" >"$1/go/LICENSE" || fail "this Go lacks its LICENSE; use one from https://go.dev/dl/."
}

# build TARGET leaves its archive in the work folder.
build() {
  export GOOS=${1%/*} GOARCH=${1#*/} CGO_ENABLED=0
  local name=anr-$version-$GOOS-$GOARCH
  local folder=$work/$name
  go build -trimpath -buildvcs=false -ldflags "-s -w -X main.version=$version" -o "$folder/" ./kernel/cmd/...
  cp -R README.md LICENSE NOTICE docs "$folder"
  gather_licences "$folder/licences"
  if [ "$GOOS" = windows ]; then
    (cd "$work" && zip -qrX "$name.zip" "$name")
  else
    cp install.sh "$folder"
    tar -czf "$folder.tar.gz" --owner=0 --group=0 --numeric-owner -C "$work" "$name"
  fi
  rm -rf "$folder"
}

out=$source_dir/bin/release
case ${1-} in
  -h | --help)
    usage
    exit 0
    ;;
  --out)
    [ $# -ge 2 ] || fail "--out needs a folder."
    out=$2
    shift 2
    ;;
esac
version=${1-}
[[ $version =~ ^[0-9][0-9A-Za-z.+-]*$ ]] || fail "give a version such as 1.2.0; see ./release.sh --help."
shift
read -ra targets <<<"${*:-$all_targets}"
for target in "${targets[@]}"; do
  [[ " $all_targets " == *" $target "* ]] || fail "there is no target $target; choose from $all_targets."
  [[ $target != windows/* ]] || have zip || fail "zip is missing, which the Windows archives need; install it."
done
have go || fail "Go is missing; install it from https://go.dev/dl/."
checksum=(sha256sum)
have sha256sum || checksum=(shasum -a 256)

umask 022
mkdir -p -- "$out"
out=$(CDPATH='' cd -- "$out" && pwd)
work=$(mktemp -d "$out/.building.XXXXXX")
trap 'rm -rf "$work"' EXIT
cd "$source_dir"
for target in "${targets[@]}"; do
  echo "Building $target"
  build "$target"
done
mv "$work"/anr-* "$out"

# Also lists the targets of this version that an earlier run built.
cd "$out"
shopt -s nullglob
"${checksum[@]}" "anr-$version"-{darwin,linux,windows}-*.{tar.gz,zip} >"$work/sums"
mv "$work/sums" "anr-$version.sha256"
echo "The archives and anr-$version.sha256 are in $out"
