"""Builds Dowser and the benchmarks module."""
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
TARGET = ROOT / "benchmarks" / "target"
DOWSER = str(ROOT / "bin" / "dowser")


def prepare_dowser():
    """Makes the jar and the class archive, which no timed run should pay for. Returns the version."""
    return subprocess.run([DOWSER, "--version"], check=True, stdout=subprocess.PIPE, text=True).stdout.strip()


def java(main_class):
    """Builds the benchmarks module, and returns the command that runs one of its classes."""
    maven = ["mvn", "-B", "-q", "-Pbenchmarks", "-Dmaven.test.skip", "-pl", "benchmarks", "-am", "package"]
    subprocess.run(maven, cwd=ROOT, check=True, stdout=sys.stderr)
    return ["java", "-cp", f"{TARGET}/classes:{TARGET}/dependency/*", main_class]
