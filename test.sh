#!/usr/bin/env bash
# Installs what the tests need into .venv, then runs the Go tests and those with real Jupyter clients.
# Options go to pytest. Tests that need cadical, clingo or chromium are skipped without them.
set -euo pipefail
cd -- "$(dirname -- "${BASH_SOURCE[0]}")"

for tool in go python3; do
  command -v "$tool" >/dev/null || { echo "test.sh: $tool is missing; install it and run this again." >&2; exit 1; }
done

if ! cmp -s tests/requirements.txt .venv/installed.txt || ! .venv/bin/python -c 'import pytest' 2>/dev/null; then
  echo "Installing the Python test tools into .venv"
  python3 -m venv --clear .venv
  .venv/bin/python -m pip install --quiet --disable-pip-version-check -r tests/requirements.txt
  cp tests/requirements.txt .venv/installed.txt
fi

go test ./...
.venv/bin/python -m pytest "$@"
