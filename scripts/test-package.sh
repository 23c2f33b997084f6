#!/usr/bin/env bash
# Tests what users get, outside the checkout: the .deb, `cmake --install`, and a build from a git
# URL. The package and the clone each run the main job, or a bundled instance without CMST_DATA.
#
# In CI, where minutes count, the clone runs the bundled instance only.
#
#   scripts/test-package.sh [BUILD_FOLDER]
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

built=$(realpath "${1:-$root/build}")
data=${CMST_DATA:+$(realpath "$CMST_DATA")}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

allow_mpirun
export OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_btl_tcp_if_include=lo
export OMPI_MCA_rmaps_base_oversubscribe=1

cp "$root/instances/te40-seed1.txt" small.txt
small_job=("$work/small.txt" --json --quiet)
small_cost=578
if [[ $data ]]; then
  main_job=("$data/orlib/capmst1.txt" --name te41-2 -Q 10 --algorithm partition --json --quiet)
  main_cost=573
else
  say "SKIPPED: the main job needs CMST_DATA; a bundled instance stands in for it."
  main_job=("${small_job[@]}")
  main_cost=$small_cost
fi

# expect_optimum COST COMMAND...: the command prints a result that proves this cost on two ranks.
expect_optimum() {
  "${@:2}" >result.json
  python3 -c '
import json, sys
result = json.load(open("result.json"))
found = result["status"], result["cost"], result["ranks"]
print("status %s, cost %s, %s ranks" % found)
sys.exit(found != ("optimal", int(sys.argv[1]), 2))' "$1"
}

# expect_installed PREFIX [RUNNER...]: every part is there, and the example links and solves.
expect_installed() {
  local prefix=$1 example
  shift
  "$@" test -s "$prefix/share/bash-completion/completions/cmst"
  "$@" find "$prefix/share/man/man1" -name 'cmst.1*' | grep -q .
  # The small file stands in for the paper's instances, so the job itself must not be checked.
  "$@" "$prefix/share/cmst/slurm/te41-table.sh" "$work/small.txt" --no-check --dry-run >submit.txt
  grep -qF "CMST=$prefix/bin/cmst'" submit.txt
  grep -qF "$prefix/share/cmst/slurm/cmst.sbatch" submit.txt

  example=$(mktemp -d "$work/example-XXX")
  "$@" cmake -S "$prefix/share/cmst/examples" -B "$example" -G Ninja -DCMAKE_PREFIX_PATH="$prefix"
  "$@" cmake --build "$example"
  "$@" "$example/wind_farm" >farm.txt
  grep -x 'optimal: 11646 m of cable' farm.txt
  "$@" ldd "$example/wind_farm" >libraries.txt
  grep -qF "$prefix/lib" libraries.txt || [[ $prefix == /usr ]]
  if grep libmpi libraries.txt; then die "the library must not need MPI"; fi
}

# Runs a command on this system as it would be with the package: what it writes to /usr, /etc and
# /var lands in layers of our own, which nobody else sees.
with_layers() {
  # shellcheck disable=SC2016 # The inner shell expands its arguments.
  unshare --mount bash -ec '
    for top in usr etc var; do
      mkdir -p "$0/$top" "$0/$top.work"
      mount -t overlay -o "lowerdir=/$top,upperdir=$0/$top,workdir=$0/$top.work" overlay "/$top"
    done
    exec "$@"' "$work/layers" "$@"
}

package_deb() {
  cpack --config "$built/CPackConfig.cmake" -B deb
  local deb=(deb/*.deb) depends needed runner=() prefix=/usr
  depends=$(dpkg-deb --field "${deb[0]}" Depends)
  echo "Depends: $depends"
  for needed in openmpi-bin libopenmpi coinor-libclp; do
    [[ $depends == *"$needed"* ]] || die "the package does not depend on $needed"
  done

  if with_layers true 2>/dev/null; then
    runner=(with_layers)
    with_layers dpkg --install "${deb[0]}"
  else
    say "SKIPPED: dpkg --install needs root and overlay mounts; the package is unpacked instead."
    dpkg-deb --extract "${deb[0]}" unpacked
    prefix=$work/unpacked/usr
  fi
  expect_optimum "$main_cost" "${runner[@]}" mpirun -np 2 "$prefix/bin/cmst" solve "${main_job[@]}"
  expect_installed "$prefix" "${runner[@]}"
}

# The installation is moved before it is used, so nothing in it may know where it was put.
package_prefix() {
  cmake --install "$built" --prefix "$work/staged" >/dev/null
  mv staged "my tools"
  expect_optimum "$small_cost" mpirun -np 2 "my tools/bin/cmst" solve "${small_job[@]}"
  expect_installed "$work/my tools"
}

package_clone() {
  if [[ ! -e $root/.git ]]; then
    say "SKIPPED: this is no git checkout, so there is nothing to clone."
    return
  fi
  git -c advice.detachedHead=false clone --quiet --depth 1 "file://$root" clone
  [[ ${CI:-} ]] || CMST_RANKS=2 expect_optimum "$main_cost" clone/scripts/run.sh "${main_job[@]}"
  CMST_RANKS=2 expect_optimum "$small_cost" clone/scripts/run.sh --json --quiet
}

run_steps package deb prefix clone
