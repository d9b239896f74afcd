#!/usr/bin/env bash
# Runs every tutorial through a freshly built kernel and stores its outputs. Needs the .venv that ./test.sh makes.
set -euo pipefail
cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.."

[ -x .venv/bin/python ] || { echo "refresh.sh: there is no .venv; run ./test.sh once first." >&2; exit 1; }
ANR_UPDATE_NOTEBOOKS=1 exec .venv/bin/python -m pytest tests/test_notebooks.py
