#!/usr/bin/env bash
# Runs the tests, or those named, on a throw-away cluster of Debian's PostgreSQL, as a user who may create
# databases but is no superuser. Fails if they leave a database behind or remove one that was there.
set -euo pipefail
cd "$(dirname "$0")/.."

bin=$(printf '%s\n' /usr/lib/postgresql/*/bin | sort -V | head -n 1)
work=$(mktemp -d)
port=$(node -e "const s = net.createServer().listen(0, '127.0.0.1', () => { console.log(String(s.address().port)); s.close(); })")
password=$(node -p 'crypto.randomUUID()')

as_owner() { (cd / && if [ "$(id -u)" = 0 ]; then runuser -u postgres -- "$@"; else "$@"; fi); }
query() { as_owner "$bin/psql" -h "$work" -p "$port" -d postgres -qAtc "$1"; }
clean_up() {
  as_owner "$bin/pg_ctl" stop -s -D "$work/cluster" -m immediate || true
  rm -rf "$work"
}
trap clean_up EXIT

[ "$(id -u)" != 0 ] || chown postgres "$work"
as_owner "$bin/initdb" -D "$work/cluster" -E UTF8 --locale C.UTF-8 --no-sync \
  --auth-local trust --auth-host scram-sha-256 > /dev/null
as_owner "$bin/pg_ctl" start -s -D "$work/cluster" -l "$work/log" \
  -o "-h 127.0.0.1 -p $port -k $work -c fsync=off"
query "CREATE ROLE shop LOGIN CREATEDB PASSWORD '$password'"
query 'CREATE DATABASE bystander OWNER shop'
query 'SELECT version()'

databases='SELECT datname FROM pg_database ORDER BY 1'
before=$(query "$databases")
TEST_DATABASE_URL="postgres://shop:$password@127.0.0.1:$port/bystander" npx vitest run "$@"
diff <(echo "$before") <(query "$databases")
