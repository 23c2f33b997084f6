#!/usr/bin/env bash
# Installs what is missing, builds cmst, and runs `cmst solve` under mpirun.
#
#   scripts/run.sh                  a bundled instance
#   scripts/run.sh OPTION...        the same, with options of `cmst solve`
#   scripts/run.sh FILE [OPTION...] your own instance
#
# CMST_RANKS sets the number of ranks; the default is one for each core.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

# Whether the arguments hold an instance: a first word that is no option, or a file that is no
# option's value.
names_an_instance() {
  [[ $# -gt 0 && $1 != -* ]] && return
  local word previous=
  for word; do
    [[ -f $word && ! $previous =~ ^(-o|--(output|checkpoint|initial|demands|debug-tree))$ ]] && return
    previous=$word
  done
  return 1
}

need_packages "${build_packages[@]}"
say "Building build/cmst"
configure build
build build cmst cmst_shared # All that `cmake --install` needs.

names_an_instance "$@" || set -- "$root/instances/te40-seed1.txt" "$@"
# Open MPI 5 has no --quiet. Without any option, 5.0.0 to 5.0.5 take the program's as their own.
launcher=(mpirun --mca orte_execute_quiet 1)
if [[ ${CMST_RANKS:-} ]]; then launcher+=(--oversubscribe -np "$CMST_RANKS"); fi
allow_mpirun
say "${launcher[*]} build/cmst solve$(printf ' %q' "$@")"
exec "${launcher[@]}" "$root/build/cmst" solve "$@"
