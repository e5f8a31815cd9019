#!/usr/bin/env bash
# The contracts, and the bot against them on starknet-devnet. It builds the tools that are missing, and skips nothing.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/toolchain.sh >/dev/null
# The Cairo tests keep one core busy for minutes, so the check of the compiled classes runs beside them.
npx tsx scripts/build-contracts.ts --check &
"$(scripts/toolchain.sh cairo-test)" --starknet contracts
wait $!
npx vitest run --project devnet --no-file-parallelism "$@"
