#!/usr/bin/env bash
# Usage: check-shop.sh COMMAND...
# Starts the demo shop in the current folder with the given `haberdash` command. Checks its pages, styles and
# scripts, and the two parts that are native code: an admin signs in, and uploads a picture.
set -euo pipefail
unset DATABASE_URL DATA_DIR IMAGES_DIR BASE_URL

fail() { echo "$1" >&2; exit 1; }
visit() { curl -fsS -b cookies -c cookies "${@:2}" "$address$1" || fail "$1 is not served"; }
first_match() { grep -oP "$1" | sed -n 1p || fail "Nothing on the page matches $1"; }
token_on() { visit "$1" | first_match 'name="_csrf" value="\K[^"]+'; }

: > log
PORT=0 "$@" start --demo > log 2>&1 &
shop=$!
trap 'kill "$shop" && wait "$shop"' EXIT
until address=$(grep -oP -m 1 'open at \Khttp://\S+' log); do
  kill -0 "$shop" 2> /dev/null && ((SECONDS < 600)) || fail "$(cat log)"
  sleep 0.2
done

page=$(visit /products)
for pattern in 'href="\K/products/[^"/]+(?=")' 'href="\K/[^"]+\.css[^"]*' 'src="\K/[^"]+\.js[^"]*'; do
  link=$(first_match "$pattern" <<< "$page")
  visit "$link" -o /dev/null
done
link=$(first_match 'src="\K/images/[^"]+' <<< "$page")
visit "$link" -o picture.webp

email=owner@example.com
password=$(node -p 'crypto.randomUUID()')
"$@" admin create --email "$email" <<< "$password" > /dev/null
token=$(token_on /admin/sign-in)
visit /admin/sign-in -o /dev/null --data-urlencode "_csrf=$token" -d "email=$email" -d "password=$password"

gallery=/admin/products/1/pictures
token=$(token_on "$gallery")
visit "$gallery/upload" -o /dev/null -F "_csrf=$token" -F 'pictures=@picture.webp;type=image/webp'
link=$(visit "$gallery" | first_match 'src="\K/images/(?!demo-)[^"]+')
visit "$link" -o /dev/null

trap - EXIT
kill "$shop"
wait "$shop"
