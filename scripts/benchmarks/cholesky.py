"""Sparse Cholesky factorisations beside CHOLMOD's, through R's Matrix package, on unlike matrices."""

import argparse
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

import precisions
from compare import DRAGON, HERE, HOME, check, execute

OURS = [HOME / "scripts/bench", "--java", HOME / "kernel/src/test/java/dev/beltrami/benchmark/SparseBenchmarks.java"]


def dragon(folder):
    execute([*OURS, "export", folder, DRAGON])
    return precisions.matern(precisions.read(folder / "stiffness.bin"), precisions.read(folder / "mass.bin"), 0.01, 2)


CASES = {
    "dragon": ("The dragon at ν = 1", dragon),
    "smooth": ("A square of 90,000 vertices at ν = 3", lambda _: precisions.plane(300, 4)),
    "cube": ("A cubic lattice of 125,000 nodes", lambda _: precisions.cube(50)),
    "neighbours": ("100,000 points with 30 neighbours each", lambda _: precisions.vecchia(100_000, 30)),
    "million": ("A square of 1,000,000 vertices at ν = 1", lambda _: precisions.plane(1000, 2)),
}


def measure(name, program, folder, runs, **variables):
    """Prints a side's times. Returns them with its answer, in the order that SparseBenchmarks.java gives."""
    output, gigabytes = execute([*program, "cholesky", folder, DRAGON, str(runs)], **variables)
    numbers = np.array(output.split(), dtype=float)
    first, best, _, _, entries, one, many = numbers[:7]
    inverse = f"{numbers[7]:9.3f}" if len(numbers) > 7 else " " * 9
    print(f"  {name:<10}{first:9.3f}{best:9.3f}{one:9.3f}{many:9.3f}{inverse}{entries / 1e6:9.1f}{gigabytes:9.2f}", flush=True)
    return numbers


def compare(matrix, folder, ejml=False):
    """Returns the seconds of CHOLMOD's numeric factorisation, as a unit for other work."""
    precisions.write(matrix, folder / "precision.bin")
    runs = 5 if matrix.nnz < 5e6 else 2
    print(" " * 12 + "".join(f"{title:>9}" for title in ("first", "numeric", "solve 1", "solve 32", "inverse", "millions", "GB")))
    ours = measure("Beltrami", OURS, folder, runs)
    others = [measure("on EJML", OURS, folder, 1, BELTRAMI_DENSE="ejml")] if ejml else []
    peer = measure("CHOLMOD", ["Rscript", HERE / "cholmod.R"], folder, runs)
    print(f"  The numeric factorisation is {peer[1] / ours[1]:.2f} times as fast, and the first, with its analysis, {peer[0] / ours[0]:.2f}")
    for run in [ours, *others]:
        check("Log determinants differ by", abs(run[2] / peer[2] - 1), 1e-8)
        # The smoothest matrix has a condition number of 1e11.
        check("Solutions, and the trace of A⁻¹A, differ by", max(abs(run[3] / peer[3] - 1), abs(run[8] - 1)), 1e-4)
    return peer[1]


def main():
    parser = argparse.ArgumentParser(prog="scripts/bench cholesky", description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(CASES))
    parser.add_argument("--ejml", action="store_true", help="time the fallback back end too")
    options = parser.parse_args()
    if not set(options.cases) <= set(CASES):
        parser.error("the cases are " + ", ".join(CASES))
    if not shutil.which("Rscript"):
        sys.exit("CHOLMOD's side needs R's Matrix package. On Debian: apt-get install r-cran-matrix")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.cases or CASES:
            title, matrix = CASES[name]
            print(f"{title}, in seconds", flush=True)
            compare(matrix(Path(folder)), Path(folder), options.ejml)


if __name__ == "__main__":
    main()
