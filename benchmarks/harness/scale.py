"""The suites on tables larger than memory, and on many workers."""
import tempfile
from pathlib import Path

from . import contract
from .runs import TEXT, agree, dowser, header, row
from .tables import ALL_ROWS, events, lineitem, scaled_lineitem

HEAPS = ["4g", "256m"]


def memory(repeats):
    header("Table", "Command", "Rules", "4 GB, s", "256 MB, s", "With encoding, times as long")
    for name, table, options, kinds in [("lineitem", lineitem(ALL_ROWS), TEXT, ["ucc", "fd"]), ("events", events(), [], ["ucc", "fd", "od", "dc"])]:
        with tempfile.TemporaryDirectory() as folder:
            encoded, found, rules = (Path(folder, part) for part in ("table", "found", "rules"))
            encoding = [dowser(["encode", table, *options, "--output", encoded, "--overwrite"], repeats, heap).seconds for heap in HEAPS]
            row(name, "`encode`", "", *encoding, encoding[1] / encoding[0])
            rules.touch()
            for command in [*([kind] for kind in kinds), ["check", rules]]:
                runs = [dowser([*command, encoded], repeats, heap, keep=found) for heap in HEAPS]
                agree(runs)
                large, small = (run.seconds + before for run, before in zip(runs, encoding))
                rules.write_bytes(rules.read_bytes() + found.read_bytes())
                # A check ends with two lines of summary.
                row(name, f"`{command[0]}`", runs[0].lines - 2 * (len(command) - 1), *(run.seconds for run in runs), small / large)


def tall(repeats):
    header("Rows", "CSV, GB", "FDs", "Memory plan", "Encoding, s", "Search, s", "Whole run, s", "Per million rows", "Peak memory, GB")
    for scale in [1, 10]:
        table = scaled_lineitem(scale)
        run = dowser(["fd", table, *TEXT, "--memory", "small"], repeats, "2g", costs=True)
        rows, search = run.report["rows"], run.total("millis") / 1e3
        encoding = sum(stage["millis"] for stage in run.stages) / 1e3 - search
        row(rows, table.stat().st_size / 1e9, run.lines, run.report["memory"], encoding, search, run.seconds, run.seconds / rows * 1e6, run.peak_bytes / 1e9)


def flat(repeats):
    """The larger table is a folder with ten hard links to lineitem."""
    header("Rows", "CSV, GB", "Row rules", "256 MB, s", "Per million rows", "Peak memory, MB")
    lines, table = contract.row_rules(contract.suggested()), Path(lineitem(ALL_ROWS)).resolve()
    for copies in [1, 10]:
        with tempfile.TemporaryDirectory(dir=table.parent.parent) as folder:
            rules, parts, found = (Path(folder, name) for name in ("rules", "parts", "found"))
            rules.write_text("\n".join(lines))
            parts.mkdir()
            for copy in range(copies):
                (parts / f"{copy}.csv").hardlink_to(table)
            run, rows = dowser(["check", rules, parts], repeats, "256m", keep=found), copies * ALL_ROWS
            if f"on {rows:,} rows" not in found.read_text():
                raise SystemExit(f"The check did not count {rows:,} rows.")
            row(rows, copies * table.stat().st_size / 1e9, sum(line.startswith("check") for line in lines), run.seconds, run.seconds / rows * 1e6, round(run.peak_bytes / 1e6))


def workers(_repeats):
    """Counters, unlike times, do not change from run to run."""
    header("Memory", "Workers k", "X, MB", "Y, million cells", "Busiest share of the work", "1/k", "All work, million cells", "Shuffle, MB")
    runs = []
    for plan in ["small", "large"]:
        for count in [1, 2, 5, 10, 20, 55]:
            runs.append(dowser(["fd", lineitem(2_000_000), *TEXT, "--algorithm", "pivot", "--memory", plan, "--workers", count], 1, costs=True))
            agree(runs)
            x, y, work, shuffle = (sum(stage[field] for stage in runs[-1].stages) / 1e6 for field in ["maxBytes", "maxWork", "totalWork", "shuffleBytes"])
            row(plan, count, x, y, f"{y / work:.3f}", f"{1 / count:.3f}", work, shuffle)


SUITES = {suite.__name__: suite for suite in [memory, tall, flat, workers]}
