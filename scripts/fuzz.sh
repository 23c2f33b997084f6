#!/usr/bin/env bash
# Fuzzes the readers, the checkpoint loader and cmst-check with libFuzzer, under ASan and UBSan.
#
#   scripts/fuzz.sh [SECONDS [TARGET...]]   each target for that long; the default is 300
#   scripts/fuzz.sh --short                 a fixed number of runs from a fixed seed, for CI
#
# The targets are instance, tree, checkpoint and certificate. What they learn is kept in
# build-fuzz/corpus. An input that fails is saved in build-fuzz; give it to
# build-fuzz/tests/fuzz/TARGET_fuzzer to repeat.
set -euo pipefail
# shellcheck source=scripts/common.sh
source "$(dirname "$0")/common.sh"

all_targets=(instance tree checkpoint certificate)
length=${1:-300}
targets=("${@:2}")
((${#targets[@]})) || targets=("${all_targets[@]}")
usage="usage: scripts/fuzz.sh [--short | SECONDS] [TARGET...]   targets: ${all_targets[*]}"
[[ $length =~ ^(--short|[1-9][0-9]*)$ ]] || die "$usage"
for target in "${targets[@]}"; do
  [[ " ${all_targets[*]} " == *" $target "* ]] || die "$usage"
done

need_packages "${build_packages[@]}" libgtest-dev libgmock-dev libbenchmark-dev "${fuzz_packages[@]}"
# Unoptimised, the build takes a fraction of the time, which counts for more in a short run.
configure build-fuzz -DCMAKE_CXX_COMPILER=clang++ -DCMST_TESTS=ON -DCMST_WERROR=OFF \
  -DCMST_SANITIZE=fuzzer-no-link,address,undefined -DCMAKE_BUILD_TYPE=Fuzz \
  -DCMAKE_CXX_FLAGS_FUZZ="$([[ $length == --short ]] && echo -O0 || echo -O1) -g1 -D_GLIBCXX_ASSERTIONS"

# Newer kernels randomise addresses more than the sanitizers' runtimes can bear.
fixed_addresses=(setarch --addr-no-randomize)
"${fixed_addresses[@]}" true 2>/dev/null || fixed_addresses=()

for target in "${targets[@]}"; do
  build build-fuzz "${target}_fuzzer"
  corpus=$root/build-fuzz/corpus/$target
  limit=(-max_total_time="$length")
  if [[ $length == --short ]]; then
    corpus+=-short
    rm -rf -- "$corpus"
    limit=(-seed=1 -runs=1000)
  fi
  mkdir -p "$corpus"
  if [[ $target == checkpoint ]]; then
    cp "$root"/tests/search/fixtures/*.ckpt "$corpus"
  elif [[ $target == certificate ]]; then
    cp "$root"/tests/proof/fixtures/* "$root"/tests/io/samples/{bundle.txt,fused.dat,points.vrp} "$corpus"
  else
    cp "$root"/tests/io/{samples,user-files}/* "$corpus"
  fi
  say "Fuzzing $target"
  "${fixed_addresses[@]}" "$root/build-fuzz/tests/fuzz/${target}_fuzzer" "${limit[@]}" \
    -dict="$root/tests/fuzz/words.dict" -max_len=2048 -timeout=20 -malloc_limit_mb=256 \
    -verbosity=0 -print_funcs=0 -print_final_stats=1 \
    -artifact_prefix="$root/build-fuzz/$target-" "$corpus"
done
