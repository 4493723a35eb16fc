"""Prints reference/hamming.csv: Matérn correlations on long words, summed over levels in 700 digits."""
from mpmath import exp, inf, mp, mpf, nstr

mp.dps = 700


def krawtchouk(length, letters, distance):
    """The coefficients of (1 + (q - 1) z)^(n - m) (1 - z)^m."""
    values = [1]
    for factor in [letters - 1] * (length - distance) + [-1] * distance:
        values = [a + factor * b for a, b in zip(values + [0], [0] + values)]
    return values


print("length,letters,nu,lengthScale,levels,distance,correlation")
for length, letters in [(1000, 2), (1000, 4), (60, 20)]:
    distances = [0, 1, 7, length // 2, length]
    sums = {m: krawtchouk(length, letters, m) for m in distances}
    for nu, scale, levels in [
        (0.1, 1, 0), (1.5, 1, 0), (1.5, 1e25, 0), (10, 100, 0), (40, 1e4, 0), (40, 1e8, 0),
        (300, 5, 0), (1000, 3, 0), (1e6, 2, 0), (inf, 0.3, 0), (inf, 2, 0),
        (1.5, 1, 3), (300, 5, length // 2), (inf, 2, length + 1),
    ]:
        rates = [mpf(scale) ** 2 * letters * j / 2 for j in range(levels or length + 1)]
        density = [exp(-rate) if nu == inf else (1 + rate / nu) ** -mpf(nu) for rate in rates]
        kernel = {m: sum(w * k for w, k in zip(density, sums[m])) for m in distances}
        for m in distances[1:]:
            name = "Infinity" if nu == inf else nu
            print(length, letters, name, scale, levels, m, float(nstr(kernel[m] / kernel[0], 17)), sep=",")
