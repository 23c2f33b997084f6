#!/usr/bin/env bash
# Installs what is missing and runs the linters: all of them, or those named.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"
cd "$root"

all_linters=(format shell python tidy)

# The files that match, committed or not, each ended by a zero byte.
files() { git ls-files -z --cached --others --exclude-standard -- "$@"; }

lint_format() { files '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror; }

lint_shell() {
  files '*.sh' '*.bash' '*.sbatch' .ci/run slurm/cmst-submit | xargs -0 shellcheck --external-sources
}

lint_python() {
  need_python_tools
  ruff check
  ruff format --check
  files '*.py' ':!tests' ':!scripts' | xargs -0 mypy
}

# A unity build has one translation unit for each target, so heavy headers are parsed few times.
lint_tidy() {
  configure build-tidy -DCMST_TESTS=ON
  run-clang-tidy -p build-tidy -j "$jobs" -quiet -extra-arg=-Wno-unknown-warning-option 2>&1 |
    sed -E '/^[0-9]+ warnings? generated/d; /clang-tidy.* -p=/d'
  clang-tidy --quiet examples/*.cpp -- -std=c++17 -Iinclude
}

(($#)) || set -- "${all_linters[@]}"
for linter; do
  [[ " ${all_linters[*]} " == *" $linter "* ]] ||
    die "usage: scripts/lint.sh [LINTER...]   linters: ${all_linters[*]}"
done
need_packages "${build_packages[@]}" "${test_packages[@]}" "${lint_packages[@]}"
run_steps lint "$@"
