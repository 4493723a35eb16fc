"""Writes the reference tables of the likelihoods beside this script, with mpmath and SciPy.

A law is a name and its numbers: the noise, trials or parameters, as in Laws.java.
"""
from pathlib import Path

import mpmath as mp
import numpy as np
from scipy import integrate, special, stats

mp.mp.dps = 50


def write(name, header, rows):
    lines = [",".join(x if isinstance(x, str) else repr(float(x)) for x in row) for row in rows]
    text = "\n".join([header] + lines).replace("inf", "Infinity")
    (Path(__file__).parent / name).write_text(text + "\n")


def parse(law):
    name, *numbers = law.split()
    return name, [float(number) for number in numbers]


def log_density(law, y):
    """The textbook formula, as a function of f."""
    name, numbers = parse(law)
    a, b = (list(map(mp.mpf, numbers)) + [None, None])[:2]
    y, lg = mp.mpf(y), mp.loggamma
    if name == "gaussian":
        return lambda f: -((y - f) ** 2 / a + mp.log(2 * mp.pi * a)) / 2
    if name == "student":
        c = lg((a + 1) / 2) - lg(a / 2) - mp.log(a * b * mp.pi) / 2
        return lambda f: c - (a + 1) / 2 * mp.log(1 + (y - f) ** 2 / (a * b))
    if name == "poisson":
        c = lg(y + 1)
        return lambda f: y * f - mp.exp(f) - c
    if name in ("bernoulli", "binomial"):
        n = 1 if a is None else a
        c = lg(n + 1) - lg(y + 1) - lg(n - y + 1)
        return lambda f: c + y * f - n * mp.log(1 + mp.exp(f))
    if name == "negativeBinomial":
        c = lg(y + a) - lg(a) - lg(y + 1) + a * mp.log(a)
        return lambda f: c + y * f - (y + a) * mp.log(a + mp.exp(f))
    if name == "gamma":
        c = a * mp.log(a * y) - mp.log(y) - lg(a)
        return lambda f: c - a * f - a * y * mp.exp(-f)
    if name == "logNormal":
        return lambda f: -((mp.log(y) - f) ** 2 / a**2 + mp.log(2 * mp.pi * (a * y) ** 2)) / 2
    shape, c = (2 - a) / (a - 1), 0
    if y > 0:
        z = shape * mp.log(y / (b * (a - 1))) - mp.log(b * (2 - a))
        top = int(y ** (2 - a) / (b * (2 - a)))
        reach = 60 + 14 * int(top**0.5)
        terms = range(max(1, top - reach), top + reach)
        c = mp.log(mp.fsum(mp.exp(j * z - lg(j + 1) - lg(j * shape)) for j in terms) / y)
    return lambda f: c - (y * mp.exp((1 - a) * f) / (a - 1) + mp.exp((2 - a) * f) / (2 - a)) / b


LEGENDRE = mp.calculus.quadrature.GaussLegendre(mp.mp).calc_nodes(3, 170)


def expectation(law, y, mean, variance, bend, width):
    """E g, and its derivatives by Stein's identities. The curve bends over a width."""
    g, mean = log_density(law, y), mp.mpf(mean)
    if variance == 0:
        step = mp.mpf(width) * 1e-10
        low, middle, high = g(mean - step), g(mean), g(mean + step)
        return middle, (high - low) / (2 * step), (high - 2 * middle + low) / (2 * step**2)
    sd = mp.sqrt(variance)
    edges = [mp.mpf(z) for z in range(-15, 16, 2)]
    edges += [(bend + side * width * 2**k - mean) / sd for k in range(40) for side in (-1, 1)
              if width * 2**k < 4 * sd]
    edges = sorted(z for z in edges if abs(z) <= 15)
    sums, base = [0, 0, 0], g(mean)
    for low, high in zip(edges, edges[1:]):
        for node, weight in LEGENDRE:
            z = (low + high + node * (high - low)) / 2
            term = weight * (high - low) / 2 * mp.npdf(z) * (g(mean + sd * z) - base)
            sums = [sums[0] + term, sums[1] + term * z, sums[2] + term * (z * z - 1)]
    return base + sums[0], sums[1] / sd, sums[2] / (2 * variance)


def expectations():
    log = np.log
    ordinary = [0, 1e-8, 0.01, 0.12, 0.13, 1, 9]
    wide = ordinary + [105, 115, 1e4]
    cases = [("gaussian 0.3", 1, 0.2, [0, 2], 1, 1), ("logNormal 0.4", 2e9, 21, [0, 2], 21, 1)]
    cases += [("bernoulli", y, m, wide, 0, 1) for y, m in [(1, 0.3), (0, 4), (0, -25)]]
    cases += [("binomial 12", y, 0.7, wide, 0, 1) for y in (0, 5, 12)]
    cases += [(f"negativeBinomial {r}", y, 1.2, wide, log(r), 1)
              for r, y in [(0.05, 0), (2.5, 0), (2.5, 7), (1e9, 3)]]
    cases += [("poisson", y, 0.5, ordinary, 0, 1) for y in (0, 3, 40)]
    for y in (1e6, 1e14):
        near = [0, 1 / y, 1e-3]
        cases += [("poisson", y, log(y) + y**-0.5, near, 0, 1),
                  ("negativeBinomial 3", y, log(y) + 0.2, [0, 0.3, 1e4], 1, 1),
                  ("negativeBinomial 1e12", y, log(y) + y**-0.5, near, 27, 1),
                  (f"binomial {4 * y}", y, -log(3) + y**-0.5, near, 0, 1),
                  (f"binomial {y}", 0, -log(y) - 8, [0, 1, 16], 0, 1),
                  (f"binomial {y}", y - 2, log(y), [0, 1], 0, 1)]
    for unit in (1e-6, 1, 1e9):
        cases += [(f"gamma {k}", 1.7 * unit, log(unit), [0, 0.5], 0, 1) for k in (0.02, 3.5)]
        cases += [("gamma 1e10", unit, log(unit) + 1e-5, [0, 1e-10], 0, 1)]
        cases += [(f"tweedie {p} {phi * unit ** (2 - p)}", y * unit, log(2 * unit), [0, 0.5], 0, 1)
                  for p, phi, y in [(1.5, 2, 0), (1.58, 12.7, 30), (1.01, 0.7, 2.4), (1.99, 0.5, 1e-3),
                                    (1.3, 0.003, 2.1), (1.7, 1, 1e-9)]]
        cases += [(f"student 4 {0.01 * unit**2}", unit, 0.9 * unit,
                   [v * unit**2 for v in (0, 1e-4, 1e-3, 0.3, 1, 1e4)], unit, 0.1 * unit)]
    cases += [(f"student {nu} 0.01", 3, 0, [0, 0.1, 0.12, 25], 3, 0.1) for nu in (0.7, 1e7)]
    cases += [("student 4 1e-12", y, 0.5, [0], y, y) for y in (1e20, 1e150, 1e300)]
    return [(law, y, m, v, *expectation(law, y, m, v, bend, width))
            for law, y, m, variances, bend, width in cases for v in variances]


def conditional(law, y, f):
    """P(Y ≤ y | f) and P(Y > y | f), for an array of f."""
    name, (a, b, *_) = parse(law + " 1 1")
    if name == "tweedie":
        j = np.arange(1, 150)[:, None]
        rate = np.exp((2 - a) * f) / (b * (2 - a))
        weights = stats.poisson.pmf(j, rate)
        x, shapes = y / (b * (a - 1) * np.exp((a - 1) * f)), j * (2 - a) / (a - 1)
        return (np.exp(-rate) + (weights * special.gammainc(shapes, x)).sum(0),
                (weights * special.gammaincc(shapes, x)).sum(0))
    law, *numbers = {
        "gaussian": lambda: (stats.norm, f, a**0.5),
        "student": lambda: (stats.t, a, f, b**0.5),
        "poisson": lambda: (stats.poisson, np.exp(f)),
        "bernoulli": lambda: (stats.binom, 1, special.expit(f)),
        "binomial": lambda: (stats.binom, int(a), special.expit(f)),
        "negativeBinomial": lambda: (stats.nbinom, a, a / (a + np.exp(f))),
        "gamma": lambda: (stats.gamma, a, 0, np.exp(f) / a),
        "logNormal": lambda: (stats.lognorm, a, 0, np.exp(f)),
    }[name]()
    return law.cdf(y, *numbers), law.sf(y, *numbers)


def predictive(law, mean, variance, y, step, scored):
    """The conditional laws, mixed by the trapezoid rule with a step in deviations."""
    z = np.arange(-13, 13, step) if variance else np.zeros(1)
    weights = np.exp(-z * z / 2) / np.exp(-z * z / 2).sum()
    f = mean + variance**0.5 * z
    tails = lambda t: [weights @ part for part in conditional(law, t, f)]
    g, name = log_density(law, y), law.split()[0]
    density = mp.log(mp.fsum(w * mp.exp(g(mp.mpf(at))) for w, at in zip(weights, f)))
    if not scored:
        return density, *tails(y), ""
    if name in ("poisson", "bernoulli", "binomial", "negativeBinomial"):
        crps, t, term = 0, 0, 1
        while t <= y or term > 1e-14:
            term = tails(t)[int(t >= y)] ** 2
            crps, t = crps + term, t + 1
    else:
        quad = lambda h, low, high: integrate.quad(h, low, high, epsabs=0, epsrel=1e-9, limit=200)[0]
        if name in ("gaussian", "student"):
            crps = sum(quad(lambda u: tails(y + side * np.sinh(u))[side > 0] ** 2 * np.cosh(u), 0, 60)
                       for side in (-1, 1))
        else:
            cut = np.log(y) if y else mean - 30
            crps = quad(lambda u: tails(np.exp(u))[1] ** 2 * np.exp(u), cut, mean + 40)
            crps += quad(lambda u: tails(np.exp(u))[0] ** 2 * np.exp(u), cut - 30, cut) if y else 0
    return density, *tails(y), crps


def predictives():
    cases = [
        ("gaussian 0.3", 1, 0.5, [0.2, 10], 0.1, True),
        ("student 4 0.01", 0.6, 1, [1, -40], 0.02, True),
        ("student 1 0.5", 0, 0.1, [0.3], 0.1, True),
        ("student 300 2", 0, 0, [0, 30], 1, True),
        ("student 4 1", 0, 0.1, [1e20, -1e60], 0.1, False),
        ("bernoulli", 0.6, 100, [0, 1], 0.02, True),
        ("bernoulli", -30, 2, [0], 0.1, True),
        ("binomial 20", -0.5, 0.6, [0, 9, 20], 0.1, True),
        ("binomial 1021", 2, 9, [3, 800, 1020], 0.005, True),
        ("poisson", 1, 0.7, [0, 5, 60], 0.05, True),
        ("poisson", 5, 0.02, [20, 150, 600], 0.1, True),
        ("poisson", 3.4, 0, [0, 31, 32, 200], 1, True),
        ("poisson", -20, 1, [0, 2], 0.1, True),
        ("poisson", 0, 100, [0, 3], 0.01, False),
        ("poisson", 11.5, 1e-5, [98000, 103000], 0.1, False),
        ("negativeBinomial 0.4", 2, 0.3, [0, 11, 400], 0.1, True),
        ("negativeBinomial 30", 4, 0.1, [10, 70], 0.1, True),
        ("negativeBinomial 3", 20, 0.5, [1000, 5e8, 1e11], 0.1, False),
        ("gamma 0.1", 0, 0.4, [1e-12, 2], 0.1, True),
        ("gamma 50", 20.7, 2, [1e9, 1e14], 0.02, True),
        ("gamma 2", -14, 16, [1e-6], 0.02, True),
        ("logNormal 0.4", 1, 0.5, [0.01, 3], 0.1, True),
        ("tweedie 1.58 12.7", 3, 0.8, [0, 0.01, 40, 9000], 0.2, True),
        ("tweedie 1.05 1", 1, 0.01, [0, 1.5, 3], 0.5, True),
        ("tweedie 1.9 0.8", 0, 0.2, [0, 1e-6, 2], 0.3, True),
        ("tweedie 1.5 2", -12, 1, [0, 0.01], 0.3, True),
    ]
    return [(law, m, v, y, *predictive(law, m, v, y, step, scored))
            for law, m, v, ys, step, scored in cases for y in ys]


write("expectations.csv", "law,y,mean,variance,value,inMean,inVariance", expectations())
write("predictives.csv", "law,mean,variance,y,logDensity,atMost,above,crps", predictives())
