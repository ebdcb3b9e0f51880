#!/usr/bin/python3
"""Runs the paper's three tables and prints each row beside the paper's, as Markdown.

Usage: paper.py AHB [FOLDER], where AHB is the built or installed tool. Results stay in FOLDER (default: results),
so a second call runs nothing.
"""
import csv
import subprocess
import sys
from pathlib import Path

Row = dict[str, str]


def read(path: Path) -> list[Row]:
    with open(path, newline="") as file:
        return list(csv.DictReader(file))


def key(row: Row) -> tuple[float, str, str]:
    return float(row["noise"]), row["method"], row["beta"]


def print_table(paper: list[Row], summary: list[Row]) -> None:
    ours = {key(row): row for row in summary}
    error = "relative_error" if paper[0]["error_kind"] == "relative" else "error"
    kind = paper[0]["error_kind"].capitalize()
    print(f"| Noise | Method | Iterations | Paper's | {kind} error | Paper's | Seconds | Paper's |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    for theirs in paper:
        row = ours[key(theirs)]
        method = theirs["method"] + (f" β={theirs['beta'].replace('inf', '∞')}" if theirs["beta"] else "")
        count = int(float(row["iterations_median"]) + 0.5)  # a half goes up, as in ahb's own tables
        print(f"| {float(theirs['noise']):g} | {method} | {count} | {theirs['iterations']} "
              f"| {float(row[error + '_median']):.3g} | {float(theirs['error']):.3g} "
              f"| {float(row['seconds_median']):.2g} | {float(theirs['seconds']):.3g} |")


def main(ahb: str, folder: str = "results") -> None:
    paper = read(Path(__file__).with_name("paper-tables.csv"))
    for table, study in enumerate(("fredholm", "tomography", "elliptic"), start=1):
        out = Path(folder, study)
        subprocess.run([ahb, "run", study, "--out", out, "--store", Path(folder, "ahb.db")],
                       check=True, stdout=subprocess.DEVNULL)
        print(f"\n## Table {table}: `{study}`\n")
        print_table([row for row in paper if row["problem"] == study], read(out / "summary.csv"))


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*sys.argv[1:])
