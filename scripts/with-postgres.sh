#!/usr/bin/env bash
# Runs a command with TEST_POSTGRES naming a throwaway PostgreSQL server on loopback, unless it names one already.
set -euo pipefail
[ -z "${TEST_POSTGRES:-}" ] || exec "$@"

initdb=$(command -v initdb || find /usr/lib/postgresql -name initdb 2>/dev/null | sort -V | tail -n 1 || true)
[ -n "$initdb" ] || { echo "Install PostgreSQL's server, or set TEST_POSTGRES to a postgres:// URL." >&2; exit 1; }
data=$(mktemp -d)
port=$(node -e 'const s = net.createServer().listen(0, "127.0.0.1", () => { console.log(String(s.address().port)); s.close(); })')

# PostgreSQL refuses to run as root.
owner=()
if [ "$(id -u)" = 0 ]; then
  chown postgres "$data"
  owner=(runuser -u postgres --)
fi
server() { (cd "$data" && "${owner[@]}" "$(dirname "$initdb")/$1" "${@:2}" >/dev/null); }

trap 'server pg_ctl -D db -m immediate stop; rm -rf "$data"' EXIT
server initdb -D db -U govcrier -A trust -E UTF8 --no-locale --no-sync
server pg_ctl -D db -l log -w -o "-h 127.0.0.1 -p $port -k $data" start
TEST_POSTGRES="postgres://govcrier@127.0.0.1:$port/postgres" "$@"
