"""Matérn Gram matrices of 2000 points on SO(3), SO(5) and SU(3), against sums of characters in NumPy.

The NumPy side needs no eigenvalues: it takes traces from matrix products and characters from
recurrences, fills one triangle only, and works in blocks that stay in the cache.
"""

import argparse
import itertools
import tempfile
import time
from pathlib import Path

import numpy as np

from compare import HOME, execute, largest
from targets import finish, target

OURS = [HOME / "scripts/bench", "--java", HOME / "kernel/src/test/java/dev/beltrami/benchmark/GroupBenchmarks.java"]
POINTS, NU, LENGTH = 2000, 1.5, 0.5
BLOCK = 128


def haar(n, unitary):
    random = np.random.default_rng(n)
    normal = random.normal(size=(POINTS, n, n)) + (1j * random.normal(size=(POINTS, n, n)) if unitary else 0)
    q, r = np.linalg.qr(normal)
    q = q * np.exp(1j * np.angle(np.einsum("pii->pi", r)))[:, None] if unitary else q * np.sign(np.einsum("pii->pi", r))[:, None]
    q[:, 0] /= np.linalg.det(q)[:, None]
    return q


def weights(dimension, eigenvalues, sizes, copies=1):
    """The coefficient of each character, in a kernel whose variance is 1."""
    terms = copies * sizes * (2 * NU / LENGTH**2 + eigenvalues) ** (-NU - dimension / 2)
    return terms / (terms @ sizes)


def gram(block):
    matrix = np.empty((POINTS, POINTS))
    for top in range(0, POINTS, BLOCK):
        for left in range(0, top + 1, BLOCK):
            rows, columns = slice(top, top + BLOCK), slice(left, left + BLOCK)
            matrix[rows, columns] = block(rows, columns)
            matrix[columns, rows] = matrix[rows, columns].T
    return matrix


def complete(elementary, count):
    """The polynomials h₀, h₁, …, given e₁ to eₙ₋₁. The zeros at the end serve for negative indices."""
    n = len(elementary) + 1
    h = [np.ones_like(elementary[0])] + [0] * (count + n)
    for k in range(1, count):
        h[k] = elementary[0] * h[k - 1]
        for i in range(2, min(k, n) + 1):
            term = h[k - i] if i == n else elementary[i - 1] * h[k - i]
            (np.add if i % 2 else np.subtract)(h[k], term, out=h[k])
    return h


def so3(x, highest):
    degrees = np.arange(round(np.sqrt(highest + 0.25) + 0.5))
    coefficients = weights(3, degrees * (degrees + 1.0), 2 * degrees + 1.0)
    flat = x.reshape(POINTS, -1)

    def block(rows, columns):
        twice_cosine = flat[rows] @ flat[columns].T - 1
        # Clenshaw's sum, since χₗ₊₁ = 2 cos θ χₗ − χₗ₋₁ with χ₀ = 1 and χ₋₁ = −1.
        now, before, spare = (np.zeros_like(twice_cosine) for _ in range(3))
        for coefficient in coefficients[::-1]:
            np.multiply(twice_cosine, now, out=spare)
            spare -= before
            spare += coefficient
            now, before, spare = spare, now, before
        return now + before

    return gram(block)


def so5(x, highest):
    a, b = np.array([(a, b) for a in range(99) for b in range(a + 1) if a * (a + 3) + b * (b + 1) <= highest]).T
    coefficients = weights(10, a * (a + 3.0) + b * (b + 1), (2 * a + 3) * (2 * b + 1) * (a + b + 2) * (a - b + 1) / 6)
    i, j = np.array([*itertools.combinations(range(5), 2)]).T
    flat = x.reshape(POINTS, -1)
    minors = (x[:, i][:, :, i] * x[:, j][:, :, j] - x[:, i][:, :, j] * x[:, j][:, :, i]).reshape(POINTS, -1)

    def block(rows, columns):
        e1, e2 = flat[rows] @ flat[columns].T, minors[rows] @ minors[columns].T
        h = complete([e1, e2, e2, e1], a.max() + 2)
        first = [h[m - 1] - h[m - 3] for m in range(a.max() + 2)]
        second = [h[m] - h[m - 4] for m in range(a.max() + 2)]
        total = np.zeros_like(e1)
        for p, q, coefficient in zip(a, b, coefficients):
            total += coefficient * (first[p + 1] * second[q] - second[p + 1] * first[q])
        return total

    return gram(block)


def su3(x, highest):
    def eigenvalue(p, q):
        return 4 * (p * p + q * q + p * q + 3 * p + 3 * q) / 3

    p, q = np.array([(p, q) for p in range(99) for q in range(p + 1) if eigenvalue(p, q) <= highest + 1e-9]).T
    coefficients = weights(8, eigenvalue(p, q), (p + 1) * (q + 1) * (p + q + 2) / 2, np.where(p == q, 1, 2))
    flat = x.reshape(POINTS, -1)

    def block(rows, columns):
        trace = flat[rows].conj() @ flat[columns].T
        h = complete([trace, trace.conj()], (p + q).max() + 2)
        total = np.zeros(trace.shape)
        for a, b, coefficient in zip(p + q, q, coefficients):
            total += coefficient * (h[a] * h[b] - h[a + 1] * h[b - 1]).real
        return total

    return gram(block)


def compare(title, peer, x, levels, tolerance, least, clock):
    """With no levels, ours is untruncated, and NumPy takes the 200 that the tolerance needs."""
    print(title, flush=True)
    with tempfile.TemporaryDirectory() as folder:
        np.save(Path(folder, "points.npy"), x.reshape(POINTS, -1).view(float))
        output, _ = execute([*OURS, peer.__name__, Path(folder, "points.npy"), *map(str, (NU, LENGTH, levels, clock))])
    first, best, highest, *entries = map(float, output.split())
    now = time.process_time if clock == "cpu" else time.perf_counter
    seconds = []
    for _ in range(4):
        start = now()
        matrix = peer(x, highest if levels else 199 * 200)
        seconds.append(now() - start)
    print(f"  Beltrami {best:.3f} s, first call {first:.3f} s; NumPy {min(seconds):.3f} s, first call {seconds[0]:.3f} s")
    print(f"  The first call is {seconds[0] / first:.2f} times as fast")
    target("Difference of the entries", largest(matrix.ravel()[::1999] - entries), 0, tolerance)
    target("Speed-up", min(seconds) / best, least, np.inf)


def main():
    parser = argparse.ArgumentParser(prog="scripts/bench groups", description=__doc__)
    parser.add_argument("--clock", choices=["wall", "cpu"], default="wall", help="cpu suits a busy machine")
    clock = parser.parse_args().clock
    compare("SO(3), untruncated, against the 200 levels that agree with it to 1e-5", so3, haar(3, False), 0, 1e-5, 10, clock)
    compare("SO(3), with only 32 levels on both sides", so3, haar(3, False), 32, 1e-10, 1, clock)
    compare("SO(5), at its default of 115 levels", so5, haar(5, False), 115, 1e-10, 3, clock)
    compare("SU(3), at its default of 134 levels", su3, haar(3, True), 134, 1e-10, 3, clock)
    finish()


if __name__ == "__main__":
    main()
