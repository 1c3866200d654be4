"""Measures the time and the peak memory of a command.

A process starts with its parent's peak memory as its own, and the harness may hold a million rules. So
this file runs as a small program between the two, and no figure is below its own 10 MB or so.
"""
import json
import os
import signal
import subprocess
import sys
import time


class Failure(Exception):
    """A command did not start, or ended with an error."""


def measure(command, output, limit_seconds=0, folder=None):
    """Runs a command with its standard output sent to a file. A limit of 0 is no limit."""
    watch = [sys.executable, "-I", "-S", os.path.abspath(__file__), str(limit_seconds), str(output), *command]
    with subprocess.Popen(watch, cwd=folder, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        report, errors = process.communicate()
    if process.returncode:
        raise Failure("; ".join(errors.decode(errors="replace").strip().splitlines()[-3:]))
    return json.loads(report)


def watch(limit_seconds, output, command):
    start = time.monotonic()
    try:
        with open(output, "wb") as out:
            child = subprocess.Popen(command, stdout=out, start_new_session=True)
    except OSError as error:
        sys.exit(f"{command[0]}: {error.strerror}")
    signals = []

    def stop(number, _frame):
        signals.append(number)
        os.killpg(child.pid, signal.SIGKILL)

    for number in (signal.SIGALRM, signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
        signal.signal(number, stop)
    signal.setitimer(signal.ITIMER_REAL, limit_seconds)
    _, status, usage = os.wait4(child.pid, 0)
    signal.setitimer(signal.ITIMER_REAL, 0)
    seconds = time.monotonic() - start
    timed_out = signal.SIGALRM in signals
    if status and not timed_out:
        sys.exit(f"exit status {os.waitstatus_to_exitcode(status)}")
    peak = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    print(json.dumps({"seconds": seconds, "peak_bytes": peak, "timed_out": timed_out}))


if __name__ == "__main__":
    watch(float(sys.argv[1]), sys.argv[2], sys.argv[3:])
