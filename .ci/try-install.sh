#!/usr/bin/env bash
# Installs fishsim in a clean environment, and runs it in an empty folder. Usage: try-install.sh wheel|git
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
fishsim=$scratch/env/bin/fishsim

.venv/bin/uv venv --quiet --python .venv/bin/python "$scratch/env"
if [[ $1 == wheel ]]; then
    .venv/bin/uv build --quiet --wheel --out-dir "$scratch/dist"
    .venv/bin/uv pip install --quiet --python "$scratch/env/bin/python" "$scratch"/dist/*.whl
else
    .venv/bin/uv pip install --quiet --python "$scratch/env/bin/python" "fishsim[search] @ git+file://$PWD"
fi
mkdir "$scratch/my study"
cd "$scratch/my study"
unset PYTHONDONTWRITEBYTECODE # or every job would compile the libraries again

if [[ $1 == wheel ]]; then
    "$fishsim" new mine --model household
    "$fishsim" run mine shark_calibration size=smoke
    test -s results/mine/index.html -a -s results/shark_calibration/summary.csv
    { "$fishsim" run shark_front_search size=smoke 2>&1 || true; } | grep -F "'fishsim[search]'"
else
    "$fishsim" run shark_front_search size=smoke
    test -s results/shark_front_search/index.html
fi
