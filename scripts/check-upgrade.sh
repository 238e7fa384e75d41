#!/usr/bin/env bash
# Lets release 1 make a data folder with its embedded PostgreSQL, then starts today's build on that folder and
# checks its pages, an order, a picture and a sign-in. It needs the repository's history.
set -euo pipefail
cd "$(dirname "$0")/.."

release=8ed91cf
checkout=$PWD
fixture=$checkout/test/fixtures/release-1
node scripts/ready.js --build

work=$(mktemp -d)
# PostgreSQL's account must reach the data when this runs as root.
chmod 755 "$work"
shop=
clean_up() {
  [ -z "$shop" ] || { kill "$shop" && wait "$shop"; } 2> /dev/null || true
  rm -rf "$work"
}
trap clean_up EXIT

fail() { echo "$1" >&2; exit 1; }
fact() { node -p "require(process.argv[1]).$1" "$fixture/facts.json"; }
visit() { curl -fsSL -b cookies -c cookies "$@"; }
settings=(env -i PATH="$PATH" PORT=0 DATA_DIR=kept)

start() {
  : > log
  "${settings[@]}" node "$1/dist/cli.js" start > log 2>&1 &
  shop=$!
  local deadline=$((SECONDS + 120))
  until address=$(grep -oP -m 1 'open at \Khttp://\S+' log); do
    kill -0 "$shop" 2> /dev/null && ((SECONDS < deadline)) || fail "$(cat log)"
    sleep 0.2
  done
}

stop() {
  kill "$shop"
  wait "$shop"
  shop=
}

shows() {
  local page
  page=$(visit "$address$1") || fail "$1 is not served."
  grep -qF "$2" <<< "$page" || fail "$1 does not show $2."
}

post() {
  local path=$1 token field fields=()
  shift
  token=$(visit "$address$path" | grep -oP 'name="_csrf" value="\K[^"]+' | sed -n 1p)
  for field in "_csrf=$token" "$@"; do fields+=(--data-urlencode "$field"); done
  visit -o /dev/null "${fields[@]}" "$address$path" || fail "The form at $path was refused."
}

git cat-file -e "$release^{commit}" 2> /dev/null || fail "Commit $release is missing. Fetch the whole history."
mkdir "$work/release" "$work/shop"
git archive "$release" | tar -x -C "$work/release"
# Installing also builds.
(cd "$work/release" && npm ci --include=dev --prefer-offline --no-audit --no-fund --loglevel=error > /dev/null)

cd "$work/shop"
"${settings[@]}" node "$work/release/dist/cli.js" restore "$fixture/backup.tar.gz" > /dev/null
start "$work/release"
post /account/sign-in "email=$(fact customers.ada.email)" "password=$(fact customers.ada.password)"
picture=$(visit "$address/products/felt-hat" | grep -oP 'src="\K/images/[^"]+' | sed -n '$p')
visit -o picture "$address$picture"
stop
[ -n "$(ls -A kept)" ] || fail 'The release kept nothing in DATA_DIR.'

start "$checkout"
shows / 'Sample Hatters'
shows /categories/sample-hats/filter/colour/blue 'Felt hat'
shows '/search?q=straw' 'Straw hat'
shows /products/felt-hat '12,990<'
shows "$(fact orders.completed.path)" SAMPLE-123
# Ada signed in before the upgrade.
shows /account/addresses '2 Sample Square'
visit "$address$picture" | cmp -s - picture || fail "$picture has changed."
post /admin/sign-in "email=$(fact owner.email)" "password=$(fact owner.password)"
post /admin/sign-in/code "code=$(fact 'owner.recoveryCodes[0]')"
shows "/admin/orders/$(fact orders.completed.id)" 'Ada rang about the pin.'
stop
echo "Upgraded in place from $release: pages, an order, a picture and sign-ins work."
