"""Writes the three precise-*.csv tables of Matérn correlations. No heat kernel is involved.

Run it in this folder, with mpmath, NumPy and SciPy.
"""
import itertools
import math

import mpmath as mp
import numpy as np
from scipy import special

mp.mp.dps = 260
TAIL_TERMS = 20


def multiplicities(d, count):
    return [1] + [(2 * l + d - 1) * math.comb(l + d - 2, d - 1) // l for l in range(1, count)]


def zonal_sum(d, coefficients, x):
    """Σ cₗ Pₗ(x), for Gegenbauer polynomials scaled to Pₗ(1) = 1."""
    before, value, total = 1, x, coefficients[0]
    for l in range(1, len(coefficients)):
        total += coefficients[l] * value
        before, value = value, ((2 * l + d - 1) * x * value - l * before) / (l + d - 1)
    return total


def power_coefficient(d, b, l):
    """(1 − x)^b is the sum over l of this, times the multiplicity, times Pₗ(x)."""
    h = mp.mpf(d) / 2
    return 2**b * mp.beta(h + b, h) / mp.beta(h, h) * mp.rf(-b, l) / mp.rf(b + d, l)


def sphere(d, nu, length):
    """The unnormalised kernel on Sᵈ as a function of the angle, by Kummer's method.

    Twenty powers (1 − cos θ)^(ν + j), fitted to the density at high degrees, are summed in closed
    form. What they leave beyond the last degree that is added is below 1e-17 of the whole.
    """
    length = mp.mpf(length)
    if math.isinf(nu):
        count = int((15 + 2 * math.sqrt(d)) / length) + 20
        terms = [m * mp.exp(-length**2 * l * (l + d - 1) / 2) for l, m in enumerate(multiplicities(d, count))]
        return lambda angle: zonal_sum(d, terms, mp.cos(angle))
    nu = mp.mpf(nu) + mp.mpf("1e-30")  # At a whole ν the powers would be polynomials.
    density = lambda l: (1 + length**2 * l * (l + d - 1) / (2 * nu)) ** (-nu - mp.mpf(d) / 2)
    count = int(4 * mp.sqrt(2 * nu) / length + 4 * d + 4 * nu) + 120
    powers = [nu + j for j in range(TAIL_TERMS)]
    far = [count * (j + 2) for j in range(TAIL_TERMS)]
    unit = [density(far[0]) / power_coefficient(d, b, far[0]) for b in powers]
    system = mp.matrix([[u * power_coefficient(d, b, l) / density(l) for b, u in zip(powers, unit)] for l in far])
    amounts = [u * a for u, a in zip(unit, mp.lu_solve(system, mp.ones(TAIL_TERMS, 1)))]
    taken = [a * power_coefficient(d, b, 0) for a, b in zip(amounts, powers)]
    terms = []
    for l, m in enumerate(multiplicities(d, count)):
        terms.append(m * (density(l) - mp.fsum(taken)))
        taken = [t * (l - b) / (l + b + d) for t, b in zip(taken, powers)]
    kernel = lambda angle: zonal_sum(d, terms, mp.cos(angle)) + mp.fsum(
        a * (1 - mp.cos(angle)) ** b for a, b in zip(amounts, powers))
    assert count * abs(terms[-1]) < 1e-17 * kernel(0)
    assert max(map(abs, terms)) * mp.eps < 1e-40 * kernel(0), "Too few digits survive cancellation"
    return kernel


def classical(nu, r):
    """The Euclidean correlation at r = √(2ν) × distance / κ."""
    positive = np.where(r > 0, r, 1)
    return np.where(r > 0, 2 ** (1 - nu) / math.gamma(nu) * positive**nu * special.kv(nu, positive), 1)


def sphere_line(d, nu, length, angle, gap):
    """Each degree's integral over the line is a classical kernel. The gap is in the line's lengths."""
    degrees = np.arange(int((50 + 3 * nu) / (length * gap)) + 10.0)
    rates = np.sqrt(2 * nu + length**2 * degrees * (degrees + d - 1))
    terms = (rates**2 / (2 * nu)) ** (-nu - d / 2) * classical(nu + d / 2, rates * gap)
    with mp.workdps(30):
        return zonal_sum(d, [m * mp.mpf(t) for m, t in zip(multiplicities(d, len(terms)), terms)], mp.cos(angle))


def torus(nu, lengths, gaps):
    """The classical kernel, summed over periodic images (Poisson's formula)."""
    squares = 0
    for length, gap in zip(lengths, gaps):
        turns = int((40 + 2 * nu) * length / math.sqrt(2 * nu) / (2 * math.pi)) + 1
        squares = np.add.outer(squares, ((gap + 2 * math.pi * np.arange(-turns, turns + 1)) / length) ** 2)
    return math.fsum(classical(nu, np.sqrt(2 * nu * squares)).ravel())


def write(name, header, rows):
    with open(f"precise-{name}.csv", "w") as file:
        print(header, file=file)
        for row in rows:
            print(",".join(repr(float(value)).replace("inf", "Infinity") for value in row), file=file)


def sphere_rows():
    cases = itertools.chain(
        itertools.product([2], [0.1, 0.5, 1, 1.5, 2.5, 10, math.inf], [0.004, 0.03, 0.14, 0.6, 3, 100]),
        itertools.product([1, 3, 4, 9, 30], [0.5, 2.2], [0.015, 0.2, 2]))
    for d, nu, length in cases:
        kernel = sphere(d, nu, length)
        whole = kernel(mp.mpf(0))
        near = min(length, 0.7)
        for angle in [0, 1e-12, 1e-6, near / 50, near / 2, near * 1.5, near * 4, 1.3, 1.6, 3.1, math.pi]:
            yield d, nu, length, angle, kernel(mp.mpf(angle)) / whole


def sphere_line_rows():
    for d, nu, length in itertools.product([1, 2], [0.5, 1.5, 4], [0.05, 0.5, 5]):
        kernel = sphere(d, nu, length)
        whole = kernel(mp.mpf(0))
        for angle in [0, 1e-7, min(length, 1) / 3, min(2 * length, 1.5), math.pi]:
            yield d, nu, length, angle, 0, kernel(mp.mpf(angle)) / whole
            for gap in [0.1, 0.7, 3]:
                yield d, nu, length, angle, gap, sphere_line(d, nu, length, angle, gap) / whole


def torus_rows():
    """A third length of zero marks the torus of two dimensions."""
    pairs = [(0.01, 0.01), (0.3, 0.3), (1, 1), (12, 12), (0.05, 3), (40, 0.5)]
    for nu, lengths in itertools.product([0.5, 1.5, 4], pairs + [(0.2, 0.2, 0.2), (2, 2, 2), (0.1, 1, 20)]):
        whole = torus(nu, lengths, [0] * 3)
        near = [min(length, 1.5) for length in lengths]
        for gaps in [(1e-9, 0, 0), [n / 5 for n in near], [2 * n for n in near], (0, 2, 1), (math.pi,) * 3]:
            yield nu, *(*lengths, 0)[:3], *(*gaps, 0)[:3], torus(nu, lengths, gaps) / whole


write("sphere", "dimension,nu,lengthScale,angle,correlation", sphere_rows())
write("sphere-line", "dimension,nu,lengthScale,angle,gap,correlation", sphere_line_rows())
write("torus", "nu,length1,length2,length3,gap1,gap2,gap3,correlation", torus_rows())
