"""Generates lineitem, and finds the other tables."""
import contextlib
import gzip
import itertools
import shutil
import subprocess

from .build import TARGET, java

ALL_ROWS = 6_001_215
LINEITEM_ROWS = {"lineitem-100k": 100_000, "lineitem-500k": 500_000, "lineitem-6m": ALL_ROWS}


@contextlib.contextmanager
def creating(path):
    """Opens a file that gets its name only once it is whole."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path.with_suffix(".part"), "wb") as out:
        yield out
    path.with_suffix(".part").rename(path)


def lineitem(rows):
    """Returns the first rows of lineitem at scale factor 1, as a CSV file that is made once."""
    whole, part = TARGET / "tables" / "lineitem.csv", TARGET / "tables" / f"lineitem-{rows}.csv"
    if not whole.exists():
        generator = java("io.dowser.benchmarks.Lineitem")
        with creating(whole) as out:
            subprocess.run([*generator, "1"], check=True, stdout=out)
    if rows < ALL_ROWS and not part.exists():
        with open(whole, "rb") as lines, creating(part) as out:
            out.writelines(itertools.islice(lines, rows + 1))
    return str(whole if rows == ALL_ROWS else part)


def find(name, folder, scratch):
    """Returns a table as plain CSV, or None if it is missing. A gzipped one is unpacked into scratch."""
    if name in LINEITEM_ROWS:
        return lineitem(LINEITEM_ROWS[name])
    if folder is None:
        return None
    plain, packed = folder / f"{name}.csv", folder / f"{name}.csv.gz"
    if plain.is_file():
        return str(plain.resolve())
    if not packed.is_file():
        return None
    with gzip.open(packed) as source, creating(scratch / plain.name) as out:
        shutil.copyfileobj(source, out)
    return str(scratch / plain.name)
