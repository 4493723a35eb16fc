"""Writes positive-definite.csv: correlations between the identity and diag(exp x).

For n <= 3 they are integrals of spherical functions against the Plancherel measure, by quadrature.
For larger n they come from the Feynman-Kac formula, by Monte Carlo, to about a tenth of the error
that Beltrami reports.
"""
import numpy as np


def density(nu, kappa, dimension, eigenvalue):
    if np.isinf(nu):
        return np.exp(-kappa**2 * eigenvalue / 2)
    return (2 * nu / kappa**2 + eigenvalue) ** (-nu - dimension / 2)


def pivots(x):
    """Weights of a rule on O(n), and the logarithms of the Cholesky pivots of K' diag(exp x) K."""
    p = np.exp(x)
    angle = (np.arange(24) + 0.5) * np.pi / 24
    if len(x) == 2:
        angle = (np.arange(2000) + 0.5) * np.pi / 4000
        first = np.log(p[0] * np.cos(angle) ** 2 + p[1] * np.sin(angle) ** 2)
        return np.full(2000, 1 / 2000), np.stack([first, x.sum() - first], 1)
    height, weight = np.polynomial.legendre.leggauss(20)
    z, a, b = np.meshgrid((height + 1) / 2, angle[:12], angle, indexing="ij")
    r = np.sqrt(1 - z * z)
    u = np.stack([r * np.cos(a), r * np.sin(a), z], -1)
    east = np.stack([-np.sin(a), np.cos(a), 0 * a], -1)
    w = np.cos(b)[..., None] * east + np.sin(b)[..., None] * np.cross(u, east)
    first, last = np.log(u**2 @ p).ravel(), -np.log(w**2 @ (1 / p)).ravel()
    return np.repeat(weight, 288) / 576, np.stack([first, x.sum() - first - last, last], 1)


def quadrature(nu, kappa, x):
    n = len(x)
    step = 0.1 if kappa < 8 and n == 3 else 0.03
    reach = (9 if np.isinf(nu) else 24 if n == 3 else 40) / min(kappa, 8 if np.isinf(nu) else 2)
    line = np.arange(-round(reach / step), round(reach / step) + 1) * step
    # The frequency has a part along (1, ..., 1), and a part whose entries sum to zero.
    basis = np.linalg.svd(np.ones((1, n)))[2][1:]
    shape = np.stack(np.meshgrid(*[line] * (n - 1), indexing="ij"), -1)
    i, j = np.triu_indices(n, 1)
    gaps = (shape @ basis)[..., i] - (shape @ basis)[..., j]
    plancherel = (gaps * np.tanh(np.pi * gaps)).prod(-1)
    rho = (2 * np.arange(n) + 1 - n) / 4
    weight, h = pivots(x)
    waves = [np.exp(1j * np.outer(line, h @ axis)) for axis in basis]
    first = waves[0] * weight * np.exp(h @ rho)
    spherical = (first.sum(1) if n == 2 else first @ waves[1].T).real
    total = diagonal = 0
    for along in line:
        eigenvalue = (shape**2).sum(-1) + along**2 + rho @ rho
        mass = plancherel * density(nu, kappa, n * (n + 1) / 2, eigenvalue)
        total += np.cos(along * x.sum() / np.sqrt(n)) * (mass * spherical).sum()
        diagonal += mass.sum()
    return total / diagonal


def feynman_kac(kappa, x, steps=32):
    """The flat heat kernel over the root of the volume density, damped along Brownian bridges."""
    n, t = len(x), kappa**2 / 2
    i, j = np.triu_indices(n, 1)
    edges = (1 - np.cos(np.pi * np.arange(2 * steps + 1) / (2 * steps))) / 2
    times, widths = edges[1::2], np.diff(edges[::2])
    normal = np.random.default_rng(1).normal(size=(8000 // n**2, steps + 1, n, n))
    deviations = np.sqrt(2 * t * np.diff(np.r_[0, times, 1]))[:, None, None]
    path = np.cumsum((normal + normal.swapaxes(2, 3)) / 2 * deviations, 1)
    bridge = path[:, :-1] - times[:, None, None] * path[:, -1:]

    def survival(end):
        drift = times[:, None, None] * np.diag(end)
        values = np.linalg.eigvalsh(np.concatenate([drift + bridge, drift - bridge]))
        u = np.clip(np.abs(values[..., i] - values[..., j]) / 2, 1e-3, 200)
        return np.exp(-t / 8 * (1 / u**2 - 1 / np.sinh(u) ** 2).sum(-1) @ widths).mean()

    u = np.abs(x[i] - x[j]) / 2 + 1e-12
    flat = np.exp(-x @ x / (4 * t)) * np.sqrt(np.prod(u / np.sinh(u)))
    return flat * survival(x) / survival(0 * x)


with open("positive-definite.csv", "w") as out:
    print("nu,lengthScale,correlation,x", file=out)
    for n in (2, 3, 4, 5, 10):
        kernels = [(np.inf, kappa) for kappa in (1, 2, 4, 15)] + [(6, 1.5), (6, 5)] * (n <= 3)
        for nu, kappa in kernels:
            width = 1 / np.sqrt(1 / (2 * kappa**2) + n / 48)
            for size, direction in ((0.6, [1]), (1.1, [1, -1]), (1.5, [n - 1] + [-1] * (n - 1))):
                x = np.pad(direction, (0, n - len(direction)))
                x = np.round(size * width * x / np.linalg.norm(x), 3)
                value = quadrature(nu, kappa, x) if n <= 3 else feynman_kac(kappa, x)
                row = [str(nu).replace("inf", "Infinity"), kappa, "%.10f" % value]
                print(*row, " ".join("%g" % entry for entry in x), sep=",", file=out)
