#!/usr/bin/env bash
# Usage: check-on-node.sh MAJOR
# Checks the built shop on that version of Node, which micromamba provides unless it is the one that is running.
set -euo pipefail
cd "$(dirname "$0")/.."

major=${1:?Name a major version of Node, such as 24}
checkout=$PWD
work=$(mktemp -d)
# PostgreSQL's account must reach the data when this runs as root.
chmod 755 "$work"
trap 'rm -rf "$work"' EXIT

if [[ $(node --version) != "v$major".* ]]; then
  command -v micromamba > /dev/null || { echo "Install Node $major, or micromamba to fetch it." >&2; exit 1; }
  micromamba create --quiet --yes --prefix "$work/node" --channel conda-forge "nodejs=$major"
  PATH=$work/node/bin:$PATH
fi

cd "$work"
"$checkout/scripts/check-shop.sh" node "$checkout/dist/cli.js"
echo "On Node $(node --version): the demo shop is served."
