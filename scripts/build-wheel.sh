#!/usr/bin/env bash
# Builds a wheel that needs none of the build's libraries, and prints its path. It is for the Python
# that `python3` is, or that PYTHON names. Debian or Ubuntu only, whose packages give the notices.
#
#   scripts/build-wheel.sh [FOLDER]     default: dist
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

command -v dpkg-query >/dev/null || die "the notices come from Debian's packages, and there are none"
folder=$(realpath -m "${1:-$root/dist}")
need_packages "${build_packages[@]}" python3 python3-venv python3-dev

# Beside build/, so that the compiler's cache serves both.
export SKBUILD_BUILD_DIR=$root/build-wheel
work=$SKBUILD_BUILD_DIR/work
rm -rf "$SKBUILD_BUILD_DIR"
mkdir -p "$work" "$folder"
"${PYTHON:-python3}" -m venv "$work/tools"
PATH=$work/tools/bin:$PATH
export PIP_DISABLE_PIP_VERSION_CHECK=1 PIP_QUIET=1
pip install --no-compile auditwheel patchelf wheel >&2

say "Compiling"
share_cache_with_pip
CMAKE_ARGS="-DCMST_WHEEL=ON ${CI:+-DCMST_WERROR=ON}" CMAKE_BUILD_PARALLEL_LEVEL=$jobs \
  pip wheel --no-deps --wheel-dir "$work/plain" "$root" >&2

# MPI stays outside, since it must be the one whose mpirun starts the ranks.
say "Adding the libraries"
auditwheel repair --exclude 'libmpi.so.*' --wheel-dir "$work/repaired" "$work"/plain/*.whl \
  2>"$work/repair.log" || die "$(cat "$work/repair.log")"
wheel unpack --dest "$work/unpacked" "$work"/repaired/*.whl >/dev/null
unpacked=$(echo "$work"/unpacked/*)
notices=$(echo "$unpacked"/*.dist-info)/notices
mkdir "$notices"

# add_notice PACKAGE WHAT: its copyright file, and the licences to which that only refers.
add_notice() {
  local copyright=/usr/share/doc/$1/copyright licence
  cp "$copyright" "$notices/$1.txt" || die "$1 was installed without its copyright file"
  for licence in /usr/share/common-licenses/*; do
    if grep -qF "$licence" "$copyright"; then cp -L "$licence" "$notices/"; fi
  done
  printf '%s: %s.txt; %s\n' "$2" "$1" \
    "$(dpkg-query -W -f 'source package ${source:Package} ${source:Version}' "$1")" >>"$notices/INDEX"
}

# shellcheck source=/dev/null
echo "This wheel holds code of others. Unless noted, it is from $(source /etc/os-release && echo "$PRETTY_NAME"),
where 'apt-get source' fetches its sources.
" >"$notices/INDEX"
for library in "$unpacked"/cmst.libs/* "$unpacked"/cmst/lib/*; do
  original=$(sed -E 's/-[0-9a-f]{8}\././' <<<"${library##*/}")
  package=$(dpkg-query -S "*/$original" | sed -n '/^diversion/!{s/[:,].*//p;q}') ||
    die "$original is from no package, so its notice is not known"
  add_notice "$package" "${library##*/}"
done
boost=$(dpkg-query -S /usr/include/boost/version.hpp)
for package in "${boost%%:*}" nlohmann-json3-dev; do
  add_notice "$package" "Headers, compiled in"
done
echo "nanobind and robin-map, compiled in: nanobind.txt; from PyPI" >>"$notices/INDEX"
cp "$SKBUILD_BUILD_DIR/python/nanobind.txt" "$notices/"

wheel pack --dest-dir "$work" "$unpacked" >/dev/null
built=$(echo "$work"/*.whl)
mv "$built" "$folder/"
echo "$folder/${built##*/}"
