"""Nearest-neighbour inference on public benchmarks, against published scores. Every run is a first call."""

import argparse
import tempfile
import time
from collections import namedtuple
from pathlib import Path

import numpy as np

from compare import HOME, execute
from targets import finish, target

OURS = [HOME / "scripts/bench", "--java", HOME / "kernel/src/test/java/dev/beltrami/benchmark/NeighbourBenchmarks.java"]

Run = namedtuple("Run", "seconds fitting evidence rmse mae crps interval coverage gigabytes")


def run(title, *case, **variables):
    output, gigabytes = execute([*OURS, *map(str, case)], **variables)
    result = Run(*map(float, output.split()), gigabytes)
    print(f"  {title:<28}{result.seconds:7.1f} s ({result.fitting:.1f} to fit) {gigabytes:5.2f} GB   log evidence {result.evidence:.0f}")
    print(f"  {'':<28}RMSE {result.rmse:.3f}, MAE {result.mae:.3f}, CRPS {result.crps:.3f}, interval score {result.interval:.2f}, coverage {result.coverage:.3f}", flush=True)
    return result


def unit():
    """The seconds in which NumPy factorises 100,000 matrices of 31 × 31, as the best of five."""
    roots = np.random.default_rng(0).normal(size=(5000, 31, 40))
    matrices = roots @ roots.transpose(0, 2, 1)

    def once():
        start = time.perf_counter()
        for _ in range(20):
            np.linalg.cholesky(matrices)
        return time.perf_counter() - start

    return min(once() for _ in range(5))


def heaton(folder):
    """Heaton's satellite temperatures: fit, means and variances with an exponential kernel"""
    seconds = unit()
    print(f"  The unit is {seconds:.3f} s")
    isotropic = run("Isotropic", "heaton", folder, 0.5, "isotropic")
    target("Units", isotropic.seconds / seconds, 0, 40)
    anisotropic = run("Anisotropic", "heaton", folder, 0.5, "anisotropic")
    # The choice sees the training data alone. The anisotropy has two more parameters.
    chosen = anisotropic if anisotropic.evidence - np.log(105_569) > isotropic.evidence else isotropic
    print(f"  The evidence chooses the {'an' if chosen is anisotropic else ''}isotropic model")
    target("RMSE", chosen.rmse, 0, 1.45)
    target("MAE", chosen.mae, 0, 1.08)
    target("CRPS", chosen.crps, 0, 0.80)
    target("Coverage", chosen.coverage, 0.93, 0.97)


def loading(folder):
    """Heaton's isotropic model: its fit, and loading it in a new process"""
    with tempfile.TemporaryDirectory() as scratch:
        file = Path(scratch, "heaton.beltrami")
        fit, load = ([*map(float, execute([*OURS, case, str(folder), str(file)])[0].split())] for case in ("save", "load"))
        print(f"  {fit[0]:.1f} s to fit, and {load[0]:.2f} s to load {file.stat().st_size / 1e6:.1f} MB")
    target("Change of a prediction", abs(load[1] - fit[1]), 0, 1e-9)
    target("Loading over fitting", load[0] / fit[0], 0, 0.2)


def tracks(folder):
    """Wind speeds and ocean temperatures on the sphere, against the RMSE of GpGp 0.5.1"""
    for name, peer in (("jason3", 2.771), ("argo2016", 1.617)):
        target(f"RMSE of {name}", run(name, name, folder).rmse, 0, 1.02 * peer)


def scaling(folder):
    """A rough field at 100,000 and at 1,000,000 points of the sphere, in a heap of 2.5 GB"""
    few, many = (run(f"{count:,} points", "sphere", folder, count, BELTRAMI_JAVA_OPTS="-Xmx2500m") for count in (100_000, 1_000_000))
    target("Ratio of the times", many.seconds / few.seconds, 0, 12)
    target("Gigabytes", many.gigabytes, 0, 3)


def main():
    cases = {case.__name__: case for case in (heaton, loading, tracks, scaling)}
    parser = argparse.ArgumentParser(prog="scripts/bench neighbours", description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(cases))
    parser.add_argument("--data", default=HOME.parent / "shared/public/analysis", help="the folder of the public data")
    options = parser.parse_args()
    if not set(options.cases) <= set(cases):
        parser.error("the cases are " + ", ".join(cases))
    for name in options.cases or cases:
        print(cases[name].__doc__, flush=True)
        cases[name](options.data)
    finish()


if __name__ == "__main__":
    main()
