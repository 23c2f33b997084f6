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
  files '*.py' '*.pyi' ':!tests' ':!scripts' | xargs -0 mypy
}

# The default clang-tidy spends most of its time matching in system headers, which this one skips.
# It is stricter, though, so it only says which checks the default one must run on a unit.
sieve=clang-tidy-22

# tidy_unit FILE, with the names of all checks in `checks`.
tidy_unit() {
  local options=(-p build-tidy --quiet --extra-arg=-Wno-unknown-warning-option "$1") found suspects
  if command -v "$sieve" >/dev/null; then
    # It also calls parts of the standard library deprecated. The compiler still checks ours.
    found=$("$sieve" --checks="-*,$checks" --extra-arg=-Wno-deprecated-declarations \
      "${options[@]}" 2>&1) && return
    if (($? == 1)) && [[ $found != *clang-diagnostic-* ]]; then
      suspects=$(sed -nE 's/.*\[([^][]+),-warnings-as-errors\]$/\1/p' <<<"$found" | paste -sd ,)
      if [[ $suspects ]]; then options+=(--checks="-*,$suspects"); fi
    fi
  fi
  found=$(clang-tidy "${options[@]}" 2>&1) && return
  printf '%s\n' "$found"
  return 1
}

# A unity build has one translation unit for each target, so heavy headers are parsed few times.
lint_tidy() {
  configure_all build-tidy
  checks=$(clang-tidy --list-checks | sed -n 's/^ \+//p' | paste -sd ,)
  export sieve checks
  export -f tidy_unit
  # shellcheck disable=SC2016 # The inner shell expands its argument.
  sed -nE 's/^ *"file": "(.*)",?$/\1/p' build-tidy/compile_commands.json | sort -u | grep . |
    xargs -d '\n' -n 1 -P "$jobs" bash -c 'tidy_unit "$1"' bash
  clang-tidy --quiet examples/*.cpp -- -std=c++17 -Iinclude
}

(($#)) || set -- "${all_linters[@]}"
for linter; do
  [[ " ${all_linters[*]} " == *" $linter "* ]] ||
    die "usage: scripts/lint.sh [LINTER...]   linters: ${all_linters[*]}"
done
need_packages "${build_packages[@]}" "${test_packages[@]}" "${lint_packages[@]}"
if ((EUID == 0)) && apt-cache show "$sieve" &>/dev/null; then need_packages "$sieve"; fi
run_steps lint "$@"
