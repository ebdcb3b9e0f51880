#!/usr/bin/env bash
# Runs the studies of a new folder into a store, and records what a user gets from it: make.sh format-N
# Use it once, when a store format is first released. A released folder is never made again.
set -euo pipefail
built=$(cd "$(dirname "$0")/../../artifacts/bin" && pwd)
ahb=$built/Ahb.Cli/debug/ahb
cd "$(dirname "$0")/$1"
if [[ -e ahb.db ]]; then echo "$1 has a store already." >&2 && exit 1; fi

for file in *.toml; do
  study=${file%.toml}
  "$ahb" run "$file" --store ahb.db --out "$study" --plugin "$built/Ahb.TestPlugin/debug/Ahb.TestPlugin.dll" || [[ $study == failing ]]
  "$ahb" export "$study" --store ahb.db --table history --out "$study/history.csv"
  rm "$study/report.html"
done
rm ahb.db.lock
