#!/usr/bin/env bash
# Tests what pip's users get, each in a fresh environment outside the checkout: the wheel, and an
# installation from a git URL. CI, where minutes count, leaves out the second.
#
#   scripts/test-pip.sh [wheel | git]...
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

work=$(realpath "$(mktemp -d)")
trap 'rm -rf "$work"' EXIT
cd "$work"
cp -r "$root/examples/layout" "$root/examples/layout.py" "$root/tests/io/user-files/workbook.xlsx" .

allow_mpirun
export OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_btl_tcp_if_include=lo
export OMPI_MCA_rmaps_base_oversubscribe=1
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1

# install_and_use NAME REQUIREMENT: Python and the command read a workbook, and the loader's
# account of that is left in NAME.loaded.*.
install_and_use() {
  local bin=$work/$1/bin traced=(env LD_DEBUG=files LD_DEBUG_OUTPUT="$1.loaded")
  python3 -m venv "$1"
  "$bin/pip" install --no-compile "$2"
  "${traced[@]}" "$bin/python" -c 'import cmst; print(cmst.solve("workbook.xlsx", capacity=4))' >python.txt
  "${traced[@]}" "$bin/cmst" solve workbook.xlsx -Q 4 --quiet >command.txt
  grep -x 'status *optimal' python.txt
  diff <(grep '^cost' python.txt) <(grep '^cost' command.txt)
  "$bin/python" layout.py "$1.svg" >/dev/null
  grep -q '</svg>' "$1.svg"
  mpirun -np 2 "$bin/cmst" solve workbook.xlsx -Q 4 --quiet >ranks.txt
  grep 'on 2 ranks' ranks.txt
}

pip_wheel() {
  local wheel library notices
  wheel=$("$root/scripts/build-wheel.sh" "$work")
  install_and_use wheel "$wheel"

  # What is opened outside the environment must be the interpreter's own, or part of every Linux.
  sed -n 's/.*calling init: //p' wheel.loaded.* | sort -u >libraries.txt
  grep -q "^$work/wheel/.*/libzip" libraries.txt
  grep -q "^$work/wheel/.*/libClp" libraries.txt
  if grep -v "^$work/wheel/" libraries.txt |
    grep -E '/lib(zip|Clp|Coin|fmt|boost|pugi|yaml|utf8|blas|lapack|openblas|gfortran|quadmath|mpi)'; then
    die "the wheel needs these libraries of the system"
  fi

  notices=$(echo wheel/lib/*/site-packages/cmst-*.dist-info/notices)
  for library in wheel/lib/*/site-packages/{cmst.libs,cmst/lib}/*; do
    test -s "$notices/$(sed -n "s/^${library##*/}: \(.*\.txt\);.*/\1/p" "$notices/INDEX")"
    grep -qF "${library##*/}: " "$notices/INDEX"
  done
}

pip_git() {
  if [[ ! -e $root/.git ]]; then
    say "SKIPPED: this is no git checkout, so there is nothing to clone."
    return
  fi
  # pip clones into TMPDIR. With paths relative to that, the compiler's cache serves.
  share_cache_with_pip
  TMPDIR=$work CCACHE_BASEDIR=$work SKBUILD_BUILD_DIR=build CMAKE_ARGS=${CI:+-DCMST_WERROR=ON} \
    install_and_use git "git+file://$root@$(git -C "$root" rev-parse HEAD)"
}

if (($# == 0)); then
  set -- wheel
  [[ ${CI:-} ]] || set -- wheel git
fi
run_steps pip "$@"
