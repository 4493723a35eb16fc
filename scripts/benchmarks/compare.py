"""Runs each side in a process of its own, checks that they agree, and prints times and peak memory."""

import argparse
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parent
HOME = HERE.parent.parent
DRAGON = HOME / "notebooks/data/dragon_vrip_res2.ply.gz"
OURS = HOME / "kernel/src/test/java/dev/beltrami/benchmark/SpectrumBenchmark.java"


def measure(name, command):
    """Returns the seconds and the numbers that the command prints, in that order."""
    with tempfile.TemporaryDirectory() as empty_cache:
        process = subprocess.Popen(command, stdout=subprocess.PIPE, env={**os.environ, "BELTRAMI_CACHE": empty_cache})
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status != 0:
        sys.exit(f"{name} failed.")
    numbers = np.array(output.split(), dtype=float)
    gigabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9
    print(f"  {name:<24}{numbers[0]:7.1f} s {gigabytes:6.2f} GB", flush=True)
    return numbers[0], numbers[1:]


def main():
    parser = argparse.ArgumentParser(prog="scripts/bench spectrum", description=__doc__)
    parser.add_argument("--pairs", type=int, default=500)
    parser.add_argument("--tolerance", type=float, default=1e-8)
    options = parser.parse_args()
    case = [str(DRAGON), str(options.pairs), str(options.tolerance)]

    print(f"Dragon, {options.pairs} eigenpairs, uncached, tolerance {options.tolerance:g}, {os.cpu_count()} cores", flush=True)
    our_time, ours = measure("Beltrami", [HOME / "scripts/bench", "--java", OURS, *case])
    peer_time, peers = measure("SciPy shift-invert eigsh", [sys.executable, HERE / "spectrum.py", *case])
    # Zero has no relative error, so it is measured against the eigenvalue after it.
    gap = np.max(np.abs(ours - peers) / np.maximum(peers, peers[1]))
    print(f"  {peer_time / our_time:.1f} times as fast; eigenvalues differ by at most {gap:.0e} of themselves")
    if not gap <= options.tolerance:
        sys.exit("The two sides disagree.")


if __name__ == "__main__":
    main()
