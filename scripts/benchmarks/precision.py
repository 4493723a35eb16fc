"""Fits by sparse precision to a sample at every vertex of a mesh. Every run is a first call."""

import argparse
import tempfile
from pathlib import Path

import cholesky
from compare import DRAGON, HOME, execute
from targets import finish, target

OURS = [HOME / "scripts/bench", "--java", HOME / "kernel/src/test/java/dev/beltrami/benchmark/PrecisionBenchmarks.java"]


def run(*case, **variables):
    """Returns the seconds and the gigabytes, once the estimates have been held to the truth."""
    output, gigabytes = execute([*OURS, *map(str, case)], **variables)
    seconds, _, *ratios = map(float, output.split())
    print(f"  The fit takes {seconds:.1f} s and {gigabytes:.2f} GB")
    nu, length, _, noise = ratios
    learned = {"κ": length, "The noise": noise, **({"ν": nu} if case[0] == "smoothness" else {})}
    for name, ratio in learned.items():
        target(f"{name}, over its true value,", ratio, 0.85, 1.15)
    return seconds, gigabytes


def dragon():
    """The dragon at ν = 1, in units of CHOLMOD's numeric factorisation"""
    with tempfile.TemporaryDirectory() as folder:
        unit = cholesky.compare(cholesky.dragon(Path(folder)), Path(folder))
    target("Factorisations", run("dragon", DRAGON)[0] / unit, 0, 40)


def smoothness():
    """The dragon, with ν learned from 3/2"""
    run("smoothness", DRAGON)


def million():
    """A square of 1,000,000 vertices at ν = 1, in a heap of 6.5 GB"""
    target("Gigabytes", run("sheet", 1000, BELTRAMI_JAVA_OPTS="-Xmx6500m")[1], 0, 8)


def main():
    cases = {case.__name__: case for case in (dragon, smoothness, million)}
    parser = argparse.ArgumentParser(prog="scripts/bench precision", description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(cases))
    names = parser.parse_args().cases or cases
    if not set(names) <= set(cases):
        parser.error("the cases are " + ", ".join(cases))
    for name in names:
        print(cases[name].__doc__, flush=True)
        cases[name]()
    finish()


if __name__ == "__main__":
    main()
