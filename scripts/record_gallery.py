#!/usr/bin/env python3
"""Draws the packings in instances/records/new/, and rewrites their list and the gallery of them.

One that no longer beats its table is reported, and left out of both. A packing keeps its table's
date for as long as the table's value stays the same.
"""

import argparse
import csv
import json
from pathlib import Path

from benchmark_records import Record, circle_table, polygon_record
from measuring import OVALPACK, measure, read_table

ROOT = Path(__file__).parent.parent
FOLDER = ROOT / "instances" / "records" / "new"
PAGE = ROOT / "docs" / "reference" / "records.md"
HEADING = "## Gallery\n"
COLUMNS = 4


def published(arguments: argparse.Namespace) -> list[Record]:
    records = [polygon_record(row) for row in read_table(arguments.polygons)]
    counts = {int(path.stem.rpartition("-")[2]) for path in FOLDER.glob("*.yaml")}
    for radii, path in arguments.circles:
        records += circle_table(Path(path), radii, counts)
    return sorted(records, key=lambda it: (it.name.rpartition("-")[0], len(it.name), it.name))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("polygons", type=Path, help="friedman.csv")
    parser.add_argument(
        "--circles", nargs=2, action="append", default=[], metavar=("RADII", "TABLE")
    )
    parser.add_argument("--date", required=True, help="the date of these copies of the tables")
    parser.add_argument("--ovalpack", default=OVALPACK)
    arguments = parser.parse_args()

    listed = read_table(FOLDER / "published.csv")
    dates = {(row["packing"], row["published"]): row["date"] for row in listed}
    rows, cells = [], []
    for record in published(arguments):
        packing = FOLDER / f"{record.name}.yaml"
        if not packing.exists():
            continue
        report = json.loads(measure([arguments.ovalpack, "verify", str(packing), "--json"]).output)
        size = report["container"][record.measure]
        if size >= record.beaten_below:
            print(f"{packing.name} does not beat the table")
            continue
        picture = str(packing.with_suffix(".svg"))
        measure(
            [arguments.ovalpack, "draw", str(packing), "--size", "200", "-o", picture, "--quiet"]
        )
        printed, ours = f"{record.size / record.unit:.9g}", f"{size / record.unit:.8g}"
        date = dates.get((record.name, printed), arguments.date)
        rows.append([record.name, record.length, printed, record.credit, date])
        link = f"../../instances/records/new/{record.name}"
        cells.append(
            f"![]({link}.svg)<br>[{record.name}]({link}.yaml)<br>**{ours}** against {printed}"
            f"<br>{record.credit}<br>table of {date}"
        )

    with (FOLDER / "published.csv").open("w", encoding="utf-8") as file:
        header = ["packing", "length", "published", "credit", "date"]
        csv.writer(file, lineterminator="\n").writerows([header, *rows])
    lines = ["|" + " |" * COLUMNS, "|" + "---|" * COLUMNS]
    lines += [f"| {' | '.join(cells[k : k + COLUMNS])} |" for k in range(0, len(cells), COLUMNS)]
    text = PAGE.read_text(encoding="utf-8").partition(HEADING)[0]
    PAGE.write_text(text + HEADING + "\n" + "\n".join(lines) + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
