# shellcheck shell=bash
# What run.sh, test.sh and lint.sh share: the package lists, installing, configuring and building.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
jobs=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}

# shellcheck disable=SC2034 # Each script takes the lists that it needs.
{
  build_packages=(g++ cmake ninja-build pkg-config openmpi-bin libopenmpi-dev libboost-dev
    coinor-libclp-dev libfmt-dev
    nlohmann-json3-dev libutf8proc-dev libzip-dev libpugixml-dev libyaml-dev)
  test_packages=(libgtest-dev libgmock-dev libbenchmark-dev ccache python3 python3-venv python3-dev
    git curl dpkg-dev file groff-base gdal-bin)
  # Only root can run the tests that need these.
  cluster_packages=(slurmctld slurmd slurm-client munge iproute2)
  fuzz_packages=(clang libclang-rt-dev)
  lint_packages=(clang-format clang-tidy shellcheck)
}

say() { printf '==> %s\n' "$*" >&2; }
die() {
  printf '%s: %s\n' "${0##*/}" "$*" >&2
  exit 1
}

# need_packages NAME...: as root, installs those that are missing; otherwise names them and exits.
need_packages() {
  if ! command -v dpkg-query >/dev/null; then
    say "This is not Debian or Ubuntu, so no packages are checked; docs/install.md lists them."
    return
  fi
  local package missing=()
  for package; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$package" 2>/dev/null) == installed* ]] ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || die "some packages are missing. Install them, then run this again:

    sudo apt-get update && sudo apt-get install --no-install-recommends ${missing[*]}
"
  say "Installing ${missing[*]}"
  apt-get update -qq >&2
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2
}

# Puts the Python tools of scripts/requirements-dev.txt in .venv, and on the PATH.
need_python_tools() {
  local venv=$root/.venv wanted=$root/scripts/requirements-dev.txt
  if ! cmp -s "$wanted" "$venv/installed.txt"; then
    say "Installing $(grep -v '^#' "$wanted" | paste -sd ' ') in .venv"
    python3 -m venv "$venv"
    "$venv/bin/python" -m pip install --quiet --disable-pip-version-check -r "$wanted" >&2
    cp "$wanted" "$venv/installed.txt"
  fi
  PATH=$venv/bin:$PATH
}

# With paths relative to the checkout, a second clone finds its objects in the compiler's cache.
export CCACHE_BASEDIR=$root

# pip's build would call the compiler by Python's name for it, which the cache takes for another.
share_cache_with_pip() {
  if command -v ccache >/dev/null; then export CMAKE_CXX_COMPILER_LAUNCHER=ccache CXX=${CXX:-c++}; fi
}

# configure FOLDER [CMAKE_OPTION...]. A folder that is configured already keeps its own settings.
configure() {
  local folder=$root/$1 first=()
  shift
  if [[ ! -e $folder/CMakeCache.txt ]]; then
    first=(-DCMAKE_UNITY_BUILD=ON)
    if command -v ninja >/dev/null; then first+=(-G Ninja); fi
    if command -v ccache >/dev/null; then first+=(-DCMAKE_CXX_COMPILER_LAUNCHER=ccache); fi
    # A newer compiler's new warning should stop CI, but not a user.
    if [[ ${CI:-} ]]; then first+=(-DCMST_WERROR=ON); fi
  fi
  cmake -S "$root" -B "$folder" --log-level=WARNING "${first[@]}" "$@" >&2
}

# As configure, with the tests and the Python package, which is built for the Python of .venv.
configure_all() {
  need_python_tools
  configure "$1" -DCMST_TESTS=ON -DCMST_PYTHON=ON -DPython_EXECUTABLE="$root/.venv/bin/python"
}

# build FOLDER TARGET...
build() { cmake --build "$root/$1" --parallel "$jobs" --target "${@:2}" >&2; }

# Open MPI refuses to run as root, as in a container, unless it is told twice.
allow_mpirun() {
  if ((EUID == 0)); then export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1; fi
}

# run_steps PREFIX NAME...: runs each function PREFIX_NAME, all of them even if one fails.
run_steps() {
  local prefix=$1 name start status failed=()
  shift
  for name; do
    say "$prefix: $name"
    start=$SECONDS
    # Inside `if` or `||` a function would run on past a command that fails.
    set +e
    (
      set -e
      "${prefix}_$name"
    )
    status=$?
    set -e
    ((status == 0)) || failed+=("$name")
    say "$prefix: $name took $((SECONDS - start)) s"
  done
  ((${#failed[@]} == 0)) || die "failed: ${failed[*]}"
}
