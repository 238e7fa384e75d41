#!/usr/bin/env bash
# Installs the package into empty folders, from `npm pack` and from a git URL of the last commit, and checks
# that each serves the demo shop with its pages, styles, scripts and pictures.
set -euo pipefail
cd "$(dirname "$0")/.."

checkout=$PWD
work=$(mktemp -d)
# PostgreSQL's account must reach the data when this runs as root.
chmod 755 "$work"
trap 'rm -rf "$work"' EXIT

check() {
  local name=$1 source=$2
  mkdir "$work/$name" && cd "$work/$name"
  echo '{}' > package.json
  npm install --prefer-offline --no-audit --no-fund --loglevel=error "$source"
  "$checkout/scripts/check-shop.sh" node_modules/.bin/haberdash
  echo "Installed from $name: the demo shop is served."
}

check git "git+file://$checkout#$(git rev-parse HEAD)" &
from_git=$!
{
  # Packing builds dist/ afresh. In a copy, that disturbs no test that is running.
  mkdir "$work/copy"
  git ls-files -z --cached --others --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C "$work/copy"
  ln -s "$checkout/node_modules" "$work/copy/node_modules"
  cd "$work/copy"
  npm pack --silent --pack-destination "$work" > /dev/null
  check pack "$work"/haberdash-*.tgz
} &
from_pack=$!

status=0
wait "$from_pack" || status=1
wait "$from_git" || status=1
exit "$status"
