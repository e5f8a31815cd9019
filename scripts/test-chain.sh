#!/usr/bin/env bash
# The contracts, and the bot against them on starknet-devnet. It builds the tools that are missing, and skips nothing.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/toolchain.sh >/dev/null
# The devnet's tests often wait, so the compiler's jobs run beside them and take the processor time that they leave.
(nice scripts/test-cairo.sh && nice npx tsx scripts/build-contracts.ts --check) &
cairo=$!
status=0
npx vitest run --project devnet --no-file-parallelism "$@" || status=$?
wait "$cairo"
exit "$status"
