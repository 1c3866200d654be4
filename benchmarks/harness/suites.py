"""The suites that time Dowser alone, on lineitem."""
import hashlib
import itertools
import json
import os
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

from .build import DOWSER, ROOT, TARGET
from .tables import ALL_ROWS, lineitem

ALGORITHMS = ["tane", "fastfds", "hyfd"]
TEXT = ["--types", "text"]


@dataclass
class Run:
    seconds: float
    lines: int
    digest: str
    stages: list

    def total(self, field):
        """Adds a cost up over the stages after encoding."""
        return sum(stage[field] for stage in self.stages if stage["name"] not in ("parse", "rank", "recode"))


def dowser(arguments, repeats, heap="4g", costs=False, keep=None):
    """Runs a command, and returns the median time of the whole process."""
    times = []
    for _ in range(repeats):
        with tempfile.TemporaryDirectory() as folder:
            command = [DOWSER, *arguments, "--quiet", *(["--output", folder] if costs else [])]
            start = time.monotonic()
            out = subprocess.run(command, check=True, stdout=subprocess.PIPE, env={**os.environ, "DOWSER_OPTS": f"-Xmx{heap}"}).stdout
            times.append(time.monotonic() - start)
            stages = json.loads(Path(folder, "run.json").read_text())["stages"] if costs else []
    if keep:
        keep.write_bytes(out)
    return Run(statistics.median(times), out.count(b"\n"), hashlib.sha256(out).hexdigest(), stages)


def agree(runs):
    if len({run.digest for run in runs}) != 1:
        raise SystemExit("Two runs gave different answers.")


def row(*cells):
    print("| " + " | ".join(f"{cell:,}" if isinstance(cell, int) else f"{cell:,.1f}" if isinstance(cell, float) else cell for cell in cells) + " |", flush=True)


def header(*names):
    print()
    row(*names)
    row(*["---"] * len(names))


def default(repeats):
    header("Command", "Table", "Heap", "Rules", "Seconds")
    rules = TARGET / "lineitem.rules"
    tax = dowser(["fd", str(ROOT / "examples" / "tax.csv")], repeats)
    row("`fd`", "tax, 8 rows", "4g", tax.lines, tax.seconds)
    for command, rows in [(["fd", *TEXT], 500_000), (["fd"], 500_000), (["od"], 100_000), (["ucc", *TEXT], ALL_ROWS)]:
        run = dowser([*command, lineitem(rows)], repeats)
        row(f"`{' '.join(command)}`", f"lineitem, {rows:,} rows", "4g", run.lines, run.seconds)
    runs = {heap: dowser(["fd", lineitem(ALL_ROWS), *TEXT], repeats, heap, keep=rules) for heap in ["4g", "256m"]}
    agree(runs.values())
    for heap, run in runs.items():
        row("`fd --types text`", f"lineitem, {ALL_ROWS:,} rows", heap, run.lines, run.seconds)
    check = dowser(["check", str(rules), lineitem(ALL_ROWS), *TEXT], repeats)
    row("`check --types text` of those", f"lineitem, {ALL_ROWS:,} rows", "4g", runs["4g"].lines, check.seconds)


def paper(repeats):
    header("Algorithm", "Seconds")
    runs = []
    for algorithm in ["pivot", *ALGORITHMS]:
        runs.append(dowser(["fd", lineitem(500_000), *TEXT, "--algorithm", algorithm], repeats))
        agree(runs)
        row(algorithm, runs[-1].seconds)


def plans(repeats):
    header("Algorithm", "Plan", "Memory", "Jobs", "Seconds", "Shuffle, MB", "X, MB", "Y, million cells")
    runs = []
    for algorithm, plan, memory in itertools.product(ALGORITHMS, ["ldp1", "ldp2"], ["large", "small"]):
        options = ["--algorithm", algorithm, "--plan", plan, "--memory", memory, "--workers", "2"]
        # The table takes 2.8 MB in memory, so this budget is real.
        budget = ["-Ddowser.memory.budget=1m"] if memory == "small" else []
        run = dowser(["fd", lineitem(50_000), *TEXT, "--exclude", "comment,commitdate,receiptdate,shipinstruct", *options, *budget], repeats, costs=True)
        runs.append(run)
        agree(runs)
        row(algorithm, plan, memory, len(run.stages) - 3, run.total("millis") / 1e3, *(run.total(field) / 1e6 for field in ["shuffleBytes", "maxBytes", "maxWork"]))


def scaling(repeats):
    header("Rows", "Columns", "FDs", "pivot", *ALGORITHMS)
    with open(lineitem(25_000)) as table:
        names = table.readline().strip().split(",")
    for rows, columns in [(25_000, 16), (50_000, 16), (100_000, 16), (100_000, 12), (100_000, 8)]:
        options = [*TEXT, "--columns", ",".join(names[:columns])]
        runs = [dowser(["fd", lineitem(rows), *options, "--algorithm", each], repeats, costs=True) for each in ["pivot", *ALGORITHMS]]
        agree(runs)
        row(rows, columns, runs[0].lines, *(run.total("millis") / 1e3 for run in runs))


SUITES = {suite.__name__: suite for suite in [default, paper, plans, scaling]}
