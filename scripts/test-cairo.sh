#!/usr/bin/env bash
# Runs the Cairo tests: the named files of contracts/src/tests, or all of them.
# The test runner assembles its whole program again for every contract call, so a few small programs are much faster
# than one large one. Each batch is a copy of the package with some of the test files.
set -euo pipefail
cd "$(dirname "$0")/.."

runner=$(scripts/toolchain.sh cairo-test)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

files=("$@")
batches=1
if ((${#files[@]} == 0)); then
  read -ra files <<<"$(sed -n 's/^mod \(.*\);/\1/p' contracts/src/tests.cairo | grep -vxE 'setup|doubles' | xargs)"
  batches=6
fi

for ((batch = 0; batch < batches; batch++)); do
  mkdir "$scratch/$batch"
  cp -R contracts/src contracts/cairo_project.toml "$scratch/$batch"
  {
    printf 'mod %s;\n' setup doubles
    for ((i = batch; i < ${#files[@]}; i += batches)); do printf 'mod %s;\n' "${files[i]}"; done
  } >"$scratch/$batch/src/tests.cairo"
done

printf '%s\0' "$scratch"/* | xargs -0 -n 1 -P 2 "$runner" --starknet
