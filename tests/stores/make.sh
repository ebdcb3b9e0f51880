#!/usr/bin/env bash
# Runs the studies of a folder into a new store, and records what a user gets from it: make.sh format-N
# Use it when a store format is first released, after dotnet build. A released folder is never made again.
set -euo pipefail
built=$(cd "$(dirname "$0")/../../artifacts/bin" && pwd)
ahb=$built/Ahb.Cli/debug/ahb
cd "$(dirname "$0")/${1:?Name the folder, such as format-2}"
if [[ -e ahb.db ]]; then echo "$1 has a store already. If its format is not released yet, remove ahb.db first." >&2 && exit 1; fi

for file in *.toml; do
  study=${file%.toml}
  rm -rf "./$study"

  # A study may have an earlier form, so that the store holds what a change of a study writes.
  if [[ -e $study.earlier ]]; then "$ahb" run "$study.earlier" --store ahb.db --out "$study"; fi
  if [[ $study == raced ]]; then command=tune; else command=run; fi
  "$ahb" "$command" "$file" --store ahb.db --out "$study" --plugin "$built/Ahb.TestPlugin/debug/Ahb.TestPlugin.dll" || [[ $study == failing ]]
  "$ahb" export "$study" --store ahb.db --table history --out "$study/history.csv"

  # The tests compare the tables and the solutions.
  find "$study" -maxdepth 1 -type f ! -name runs.csv ! -name summary.csv ! -name history.csv -delete
done
