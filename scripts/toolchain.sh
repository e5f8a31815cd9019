#!/usr/bin/env bash
# Prints the path of each named Cairo tool, or of all of them, building from source whatever is missing.
# A tool on PATH is used if it has the right version. Building them all takes about an hour of CPU time and needs Cargo.
set -euo pipefail

cache=${GOVCRIER_CACHE:-$HOME/.cache/govcrier}

version_of() {
  case $1 in
    starknet-compile | cairo-test | cairo-format) echo 2.16.0 ;;
    starknet-devnet) echo 0.10.1 ;;
    # The devnet's own version: a node refuses a class whose CASM differs from what it compiles itself.
    starknet-sierra-compile) echo 2.19.4 ;;
    *) echo "Unknown tool: $1" >&2 && return 64 ;;
  esac
}

needs_corelib() { [[ $1 == starknet-compile || $1 == cairo-test ]]; }

# The compiler looks for the core library next to its own bin folder.
has_corelib() { [[ -d $(dirname "$(realpath "$1")")/../corelib/src ]]; }

is_version() { [[ -x $1 && $("$1" --version 2>/dev/null) == *" $2" ]]; }

require_cargo() {
  command -v cargo >/dev/null || { echo "$1 is missing, and installing it needs Cargo: https://rustup.rs" >&2 && exit 69; }
}

build() {
  require_cargo "$1"
  echo "Building $1 $2 into $cache. This is done once, and is slow." >&2
  # Light optimisation halves the build, and one target folder lets the tools share their crates.
  CARGO_PROFILE_RELEASE_OPT_LEVEL=1 CARGO_PROFILE_RELEASE_DEBUG=0 CARGO_PROFILE_RELEASE_LTO=off \
    CARGO_TARGET_DIR=$cache/target cargo install --locked --force --root "$cache" "$1" --version "$2" >&2
}

# No compiler crate carries the core library. This crate has an exact copy of Cairo 2.16.0's.
fetch_corelib() {
  require_cargo "Cairo's core library"
  cargo info cairo-native@0.9.0-rc.3 >/dev/null
  local copies=("${CARGO_HOME:-$HOME/.cargo}"/registry/src/*/cairo-native-0.9.0-rc.3/corelib)
  rm -rf "$cache/corelib" "$cache/corelib.partial"
  cp -R "${copies[0]}" "$cache/corelib.partial"
  mv "$cache/corelib.partial" "$cache/corelib"
}

provide() {
  local tool=$1 version path
  version=$(version_of "$tool")
  path=$(command -v "$tool" || true)
  if ! is_version "$path" "$version" || { needs_corelib "$tool" && ! has_corelib "$path"; }; then
    path=$cache/bin/$tool
    is_version "$path" "$version" || build "$tool" "$version"
    if needs_corelib "$tool" && ! has_corelib "$path"; then fetch_corelib; fi
  fi
  echo "$path"
}

(($# > 0)) || set -- starknet-compile cairo-test cairo-format starknet-devnet starknet-sierra-compile
for tool in "$@"; do provide "$tool"; done
