"""Runs each side in a process of its own, checks that they agree, and prints times and peak memory."""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from collections import namedtuple
from pathlib import Path

import numpy as np

HERE = Path(__file__).resolve().parent
HOME = HERE.parent.parent
DRAGON = HOME / "notebooks/data/dragon_vrip_res2.ply.gz"
OURS = [HOME / "scripts/bench", "--java", HOME / "kernel/src/test/java/dev/beltrami/benchmark/Benchmarks.java"]

Run = namedtuple("Run", "first seconds answer")


class Bench:
    """The cases. Each is a method whose first line is its title."""

    def __init__(self, folder, ejml):
        self.folder = folder
        self.ejml = ejml
        random = np.random.default_rng(1)
        x = random.normal(size=(4000, 3))
        x /= np.linalg.norm(x, axis=1, keepdims=True)
        # A rough field: random plane waves with the spectrum of Matérn-3/2 at length scale 0.5.
        waves = random.normal(size=(3, 2000)) / np.sqrt(random.chisquare(3, 2000) / 3) / 0.5
        field = np.cos(x[:2000] @ waves + random.uniform(0, 2 * np.pi, 2000)).sum(axis=1) / np.sqrt(1000)
        np.save(folder / "points.npy", x)
        np.save(folder / "values.npy", field + 0.1 * random.normal(size=2000))

    def measure(self, name, program, case, *numbers, **variables):
        output, gigabytes = execute([*program, case, self.folder, DRAGON, *map(str, numbers)], **variables)
        first, best, *answer = np.array(output.split(), dtype=float)
        print(f"  {name:<32}{best:9.3f} s {gigabytes:6.2f} GB" + (f"   first run {first:.3f} s" if first != best else ""), flush=True)
        return Run(first, best, np.array(answer))

    def ours(self, *case, name="Beltrami", **variables):
        run = self.measure(name, OURS, *case, **variables)
        if self.ejml:
            other = self.measure("  on EJML", OURS, *case, BELTRAMI_DENSE="ejml", **variables)
            check("  The back ends differ by", largest(other.answer - run.answer) / largest(run.answer), 1e-5)
        return run

    def peer(self, name, *case):
        return self.measure(name, [sys.executable, HERE / "peers.py"], *case)

    def spectrum(self):
        """The dragon's 500 eigenpairs, uncached, tolerance 1e-8"""
        ours, peer = self.ours("spectrum", 500, 1), self.peer("SciPy shift-invert eigsh", "spectrum", 500)
        report(ours, peer, "eigenvalues differ by", relative(ours.answer, peer.answer), 1e-8)

    def growth(self):
        """The dragon's spectrum, with more pairs and with each face cut into nine"""
        few, many = (self.ours("spectrum", pairs, 1, name=f"{pairs} pairs") for pairs in (500, 2000))
        check(f"2000 pairs cost {many.seconds / few.seconds:.2f} times 500; shared eigenvalues differ by", relative(many.answer[:500], few.answer), 1e-8)
        coarse, fine = (self.ours("spectrum", 100, cuts, name=f"100 pairs, {cuts**2} times the faces") for cuts in (1, 3))
        # Refining nested elements can only lower an eigenvalue.
        check(f"The finer mesh costs {fine.seconds / coarse.seconds:.1f} times as much; eigenvalues rise by", max(0, np.max(fine.answer[1:] / coarse.answer[1:] - 1)), 1e-8)

    def gram(self):
        """Matérn Gram matrix of 4000 points on the sphere, at 30 levels and at 1000"""
        ours, peer = self.ours("gram", 30), self.peer("NumPy recurrence", "gram", 30)
        report(ours, peer, "entries differ by", largest(ours.answer - peer.answer), 1e-10)
        many, peer = self.ours("gram", 1000, name="Beltrami, 1000 levels"), self.peer("NumPy, 1000 levels", "gram", 1000)
        check(f"1000 levels cost {many.seconds / ours.seconds:.2f} times 30; entries differ by", largest(many.answer - peer.answer), 1e-10)

    def vectors(self):
        """Divergence-free Gram matrix of 2000 points, 35 levels"""
        ours, peer = self.ours("vectors"), self.peer("NumPy, Legendre derivatives", "vectors")
        report(ours, peer, "entries differ by", largest(ours.answer - peer.answer), 1e-10)

    def fit(self):
        """Exact fits of 2000 points from default starts, on five unlike data sets"""
        random = np.random.default_rng(2)
        sphere = np.load(self.folder / "points.npy")[:2500]
        days = np.r_[np.arange(2000.0), 0.5 + 4 * np.arange(500)][:, None]
        towns = random.uniform(size=(40, 2))[random.integers(40, size=2500)] + 0.03 * random.normal(size=(2500, 2))
        covariance = np.exp(-np.linalg.norm(towns[:2000, None] - towns[None, :2000], axis=2) / 0.2)
        cube = random.uniform(size=(2500, 3))

        def noise(deviation):
            return deviation * random.normal(size=2000)

        cases = [
            ("A rough field on the sphere", sphere, np.load(self.folder / "values.npy"), True, 1.5),
            ("sin(5x) y on the sphere", sphere, (np.sin(5 * sphere[:, 0]) * sphere[:, 1])[:2000] + noise(0.1), True, 1.5),
            ("Weekly and yearly cycles", days, np.sin(2 * np.pi * days[:2000] / [7, 365]) @ [0.5, 2] + noise(0.05), False, 2.5),
            ("Clustered stations on the plane", towns, np.linalg.cholesky(covariance) @ noise(1) + noise(0.2), False, 0.5),
            ("A faint signal in a cube", cube, np.prod(np.sin(4 * cube[:2000]), axis=1) + noise(1), False, 2.5),
        ]
        print(f"  The least speed-up of a first call is {min(self.one_fit(*case) for case in cases):.2f}")

    def axes(self):
        """Exact fits with a length scale for each of five axes"""
        for count in (150, 500, 2000):
            random = np.random.default_rng(3)
            x = random.uniform(size=(count + 500, 5))
            self.one_fit(f"{count} points", x, np.sin(6 * x[:count, 0]) + 0.05 * random.normal(size=count), False, 2.5, each_axis=True)
            if count < 1000:
                self.peer("scikit-learn, four starts", "fit", 0, 5, 1, 3)

    def one_fit(self, title, x, y, on_sphere, nu, each_axis=False):
        """Returns the speed-up of the first call. The peer makes one run, and ours four."""
        print(f" {title}")
        np.save(self.folder / "fit-points.npy", x)
        np.save(self.folder / "fit-values.npy", y)
        case = "fit", int(on_sphere), int(2 * nu), int(each_axis)
        ours, peer = self.ours(*case), self.peer("scikit-learn", *case)
        print(f"  First call {peer.first / ours.first:.2f} times as fast; log evidence {ours.answer[0]:.3f} against {peer.answer[0]:.3f}")
        if not on_sphere:
            check("Our log evidence falls short by", max(0, peer.answer[0] - ours.answer[0]), 1e-2)
        # On the sphere the peer's kernel is of chords, so the means agree only to a fraction of the noise.
        if on_sphere or ours.answer[0] < peer.answer[0] + 0.1:
            report(ours, peer, "predictions differ by", largest(ours.answer[1:] - peer.answer[1:]), 0.02)
        return peer.first / ours.first

    def trend(self):
        """Exact fit of 2000 points, without and with a trend of three covariates"""
        plain, trend = self.ours("trend", 0, name="No trend"), self.ours("trend", 1, name="Trend")
        ratios = f"{trend.seconds / plain.seconds:.2f} times as long, and at first {trend.first / plain.first:.2f}"
        check(f"A trend takes {ratios}; its coefficients are off by", largest(trend.answer - 1), 0.05)

    def million(self):
        """Fit of 1,000,000 observations with 900 harmonics"""
        ours, peer = self.large_fit(1_000_000), self.peer("BLAS rank-k update", "million", 1_000_000)
        print(f"  Ours takes {ours.seconds / peer.seconds:.2f} times as long")

    def ten_million(self):
        """Fits of 1,000,000 and 10,000,000 observations"""
        few, many = self.large_fit(1_000_000), self.large_fit(10_000_000)
        print(f"  Ten times the data cost {many.seconds / few.seconds:.1f} times as much")

    def large_fit(self, observations):
        """The peer has no answer, so ours is held to the truth: least squares is off by √(900 / n) noises."""
        run = self.ours("million", observations)
        check("The learned noise is off by", abs(run.answer[0] - 1), 0.01)
        check("The mean is off, in noises, by", run.answer[1], 1.2 * np.sqrt(900 / observations))
        return run

    def samples(self):
        """100 posterior samples on the whole dragon, with the spectrum in memory"""
        cache = self.folder / "cache"
        execute([*OURS, "export", self.folder, DRAGON], BELTRAMI_CACHE=cache)
        ours, peer = self.ours("samples", BELTRAMI_CACHE=cache), self.peer("NumPy", "samples")
        report(ours, peer, "means differ by", largest(ours.answer[1:] - peer.answer[1:]), 1e-8)
        check("The samples' variances differ by", abs(ours.answer[0] / peer.answer[0] - 1), 0.1)

    def reproduce(self):
        """Every notebook, with an empty cache, checked against its committed results"""
        start = time.perf_counter()
        _, gigabytes = execute([HOME / "scripts/beltrami", "reproduce", "--check", "--out", self.folder / "out"])
        print(f"  {'Beltrami':<32}{time.perf_counter() - start:9.3f} s {gigabytes:6.2f} GB")


def execute(command, **variables):
    """Its output and its peak memory in GB. What it says besides is shown only if it fails."""
    with tempfile.TemporaryDirectory() as empty_cache, tempfile.TemporaryFile("w+") as errors:
        environment = {**os.environ, "BELTRAMI_CACHE": empty_cache, **variables}
        process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=errors, env=environment)
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
        errors.seek(0)
        remarks = errors.read()
    if status != 0 or "cannot load" in remarks:
        sys.exit(f"{remarks}{' '.join(map(str, command))} failed.")
    return output, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e9


def largest(gaps):
    return np.max(np.abs(gaps))


def relative(values, expected):
    """Zero has no relative error, so it is measured against the eigenvalue after it."""
    return largest((values - expected) / np.maximum(expected, expected[1]))


def check(sentence, gap, most):
    print(f"  {sentence} {gap:.1e}", flush=True)
    if not gap <= most:
        sys.exit(f"That is more than {most:g}: the answer is wrong.")


def report(ours, peer, sentence, gap, most):
    check(f"{peer.seconds / ours.seconds:.2f} times as fast; {sentence}", gap, most)


def main():
    names = ["spectrum", "growth", "gram", "vectors", "fit", "axes", "trend", "million", "ten-million", "samples", "reproduce"]
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument("cases", nargs="*", metavar="CASE", help=", ".join(names))
    parser.add_argument("--ejml", action="store_true", help="time the fallback back end too")
    options = parser.parse_args()
    cases = options.cases or names
    if not set(cases) <= set(names):
        parser.error("the cases are " + ", ".join(names))
    print(f"{os.cpu_count()} cores; OpenBLAS's kernels on both sides: {os.environ.get('OPENBLAS_CORETYPE', 'its own choice')}")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder), options.ejml)
        for name in cases:
            case = getattr(bench, name.replace("-", "_"))
            print(case.__doc__, flush=True)
            case()


if __name__ == "__main__":
    main()
