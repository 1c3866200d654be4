"""Runs Dowser for the suites, and prints their tables."""
import hashlib
import json
import statistics
import tempfile
from dataclasses import dataclass
from pathlib import Path

from .build import DOWSER
from .stopwatch import measure

TEXT = ["--types", "text"]
ENCODING = ("parse", "rank", "recode")


@dataclass
class Run:
    seconds: float
    peak_bytes: int
    timed_out: bool
    lines: int
    digest: str
    report: dict

    @property
    def stages(self):
        return self.report["stages"]

    def total(self, field):
        """Adds a cost up over the stages after encoding."""
        return sum(stage[field] for stage in self.stages if stage["name"] not in ENCODING)


def dowser(arguments, repeats, heap="4g", costs=False, keep=None, limit_seconds=0):
    """Runs a command, and returns the median time of the whole process."""
    runs = []
    for _ in range(repeats):
        with tempfile.TemporaryDirectory() as folder:
            printed, output = Path(folder, "printed"), Path(folder, "output")
            command = ["env", f"DOWSER_OPTS=-Xmx{heap}", f"TMPDIR={folder}", DOWSER, *map(str, arguments), "--quiet"]
            runs.append(measure([*command, *(["--output", str(output)] if costs else [])], printed, limit_seconds))
            out = printed.read_bytes()
            report = json.loads((output / "run.json").read_text()) if costs else {}
    if keep:
        keep.write_bytes(out)
    seconds = statistics.median(run["seconds"] for run in runs)
    peak, timed_out = (max(run[field] for run in runs) for field in ("peak_bytes", "timed_out"))
    return Run(seconds, peak, timed_out, out.count(b"\n"), hashlib.sha256(out).hexdigest(), report)


def agree(runs):
    if len({run.digest for run in runs if not run.timed_out}) != 1:
        raise SystemExit("Two runs gave different answers.")


def row(*cells):
    print("| " + " | ".join(f"{cell:,}" if isinstance(cell, int) else f"{cell:,.1f}" if isinstance(cell, float) else cell for cell in cells) + " |", flush=True)


def header(*names):
    print()
    row(*names)
    row(*["---"] * len(names))
