"""The Python side of scripts/bench, with the arguments and output of Benchmarks.java."""

import gzip
import sys
import time
from pathlib import Path

import numpy as np
from scipy import linalg, sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import eigsh

FOLDER, DRAGON = Path(sys.argv[2]), sys.argv[3]


def timed(runs, work, answer):
    seconds = []
    for _ in range(runs):
        result = None
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
    print(seconds[0], min(seconds), *answer(result), sep="\n")


def load(name):
    return np.load(FOLDER / f"{name}.npy")


def read(name):
    counts = {}
    with gzip.open(name, "rt") as file:
        for words in iter(lambda: file.readline().split(), ["end_header"]):
            if words[0] == "element":
                counts[words[1]] = int(words[2])
        lines = file.readlines()
    return np.loadtxt(lines[: counts["vertex"]]), np.loadtxt(lines[counts["vertex"] :], dtype=int)[:, 1:]


def assemble(vertices, faces):
    opposite = vertices[np.roll(faces, -2, axis=1)] - vertices[np.roll(faces, -1, axis=1)]
    areas = np.linalg.norm(np.cross(opposite[:, 0], opposite[:, 1]), axis=1)[:, None, None] / 2
    stiffness = np.einsum("fik,fjk->fij", opposite, opposite) / (4 * areas)
    mass = areas * (1 + np.eye(3)) / 12
    places = np.repeat(faces, 3, axis=1).ravel(), np.tile(faces, 3).ravel()
    return [sparse.csc_matrix((local.ravel(), places), shape=(len(vertices),) * 2) for local in (stiffness, mass)]


def spectrum(pairs):
    """Reads the mesh and assembles the matrices by itself, so agreement checks those steps too."""
    stiffness, mass = assemble(*read(DRAGON))
    _, labels = connected_components(mass)
    kept = np.flatnonzero(labels == np.bincount(labels).argmax())
    stiffness, mass = stiffness[kept][:, kept], mass[kept][:, kept]
    timed(1, lambda: eigsh(stiffness, pairs, mass, sigma=-1, tol=1e-8), lambda found: np.sort(found[0]))


def shares(degrees):
    weights = (2 * degrees + 1) * (3 / 0.3**2 + degrees * (degrees + 1.0)) ** -2.5
    return weights / weights.sum()


def entries(matrix):
    return matrix.ravel()[7919 * np.arange(2000)]


def legendre_sum(cosines, weights):
    """Clenshaw's recurrence, in place: numpy.polynomial's allocates at every step, and is slower."""
    later, latest, scratch = np.zeros_like(cosines), np.zeros_like(cosines), np.empty_like(cosines)
    for degree in reversed(range(len(weights))):
        np.multiply(cosines, later, out=scratch)
        scratch *= (2 * degree + 1) / (degree + 1)
        latest *= -(degree + 1) / (degree + 2)
        latest += scratch
        latest += weights[degree]
        later, latest = latest, later
    return later


def gram(levels):
    x = load("points")
    timed(3 if levels < 100 else 1, lambda: legendre_sum(x @ x.T, shares(np.arange(levels))), entries)


def vectors():
    x = load("points")[:2000]

    def work():
        degrees = np.arange(1, 36)
        potential = np.r_[0, shares(degrees) / (degrees * (degrees + 1))]
        cosines = x @ x.T
        first, second = (legendre_sum(cosines, np.polynomial.legendre.legder(potential, order)) for order in (1, 2))
        east = np.cross([0, 0, 1], x)
        east /= np.linalg.norm(east, axis=1, keepdims=True)
        turned = [-np.cross(x, east), east]
        matrix = np.empty((2 * len(x), 2 * len(x)))
        for row, left in enumerate(turned):
            along = second * (left @ x.T)
            for column, right in enumerate(turned):
                matrix[row::2, column::2] = along * (x @ right.T) + first * (left @ right.T)
        return matrix

    timed(3, work, entries)


def fit(_on_sphere, twice_nu, each_axis, restarts=0):
    from sklearn.gaussian_process import GaussianProcessRegressor
    from sklearn.gaussian_process.kernels import ConstantKernel, Matern, WhiteKernel

    x, y = load("fit-points"), load("fit-values")
    kernel = ConstantKernel() * Matern(np.ones(x.shape[1]) if each_axis else 1.0, nu=twice_nu / 2) + WhiteKernel(0.1)
    timed(
        2 if len(y) < 1000 else 1,
        lambda: GaussianProcessRegressor(kernel, n_restarts_optimizer=restarts, random_state=0).fit(x[: len(y)], y),
        lambda model: [model.log_marginal_likelihood_value_, *model.predict(x[len(y) :])],
    )


def million(observations):
    """The whole matrix would take 7 GB a million rows, so one block of it is used again and again."""
    block = np.asfortranarray(np.random.default_rng(1).normal(size=(900, 20_000)))

    def work():
        total = np.zeros((900, 900), order="F")
        for _ in range(observations // 20_000):
            linalg.blas.dsyrk(1, block, 1, total, overwrite_c=True)

    timed(1, work, lambda _: [])


def samples():
    eigenvalues, basis, y = load("eigenvalues"), load("eigenvectors"), load("values")[:52]
    variances = (3 / 0.05**2 + eigenvalues) ** -2.5
    variances *= load("area") / variances.sum()

    def work():
        random = np.random.default_rng(1)
        seen = basis[1900 * np.arange(52)]
        gain = linalg.solve(seen * variances @ seen.T + 0.01 * np.eye(52), seen * variances, assume_a="pos")
        weights = random.normal(size=(100, 500)) * np.sqrt(variances)
        weights += (y - weights @ seen.T - 0.1 * random.normal(size=(100, 52))) @ gain
        return weights @ basis.T, y @ gain

    def answer(result):
        draws, weights = result
        mean = basis @ weights
        return [np.mean((draws - mean) ** 2), *mean[100 * np.arange(1000)]]

    timed(8, work, answer)


if __name__ == "__main__":
    {case.__name__: case for case in (spectrum, gram, vectors, fit, million, samples)}[sys.argv[1]](*map(int, sys.argv[4:]))
