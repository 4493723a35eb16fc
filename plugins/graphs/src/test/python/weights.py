"""Writes src/test/resources/reference/weights.csv: eigenvalues of graphs with uneven weights.

The graphs are those of UnevenWeightsTest.ladder, bit for bit. Each eigenvalue is found by bisection
on the inertia of L - xI, in mpmath at 60 digits.
"""

from pathlib import Path

from mpmath import mp, mpf, sqrt

mp.dps = 60


def ladder(size, kind, bits):
    """Each vertex is joined to the next two, with weights that span 2^bits."""
    for edge, (i, j) in enumerate((i, i + step) for i in range(size) for step in (1, 2) if i + step < size):
        power = {"spread": edge * edge % 61 * bits // 60, "heavy": bits * (edge % 7 == 0),
                 "weak": -bits * (i // 9 != j // 9), "pendant": -bits * (i == 0)}[kind]
        yield i, j, (1 + edge % 11 / 7) * 2.0**power


def count_below(size, edges, shift):
    rows = [{i: -shift} for i in range(size)]
    for i, j, weight in edges:
        rows[i][i] += weight
        rows[j][j] += weight
        rows[i][j] = -mpf(weight)
    count = 0
    for k, row in enumerate(rows):
        pivot = row.pop(k)
        count += pivot < 0
        for i, left in row.items():
            for j, right in row.items():
                if j >= i:
                    rows[i][j] = rows[i].get(j, 0) - left * right / pivot
    return count


def eigenvalue(size, edges, index):
    low, high = mpf("1.23e-30"), mpf("1e30")
    while high > low * (1 + mpf("1e-11")):
        middle = sqrt(low * high)
        low, high = (low, middle) if count_below(size, edges, middle) > index else (middle, high)
    return high


lines = ["size,kind,bits,index,eigenvalue"]
for size, bits, indices in [(30, 20, (1, 15, 29)), (30, 60, (1, 3, 15, 29)), (900, 45, (1, 119))]:
    for kind in ("spread", "heavy", "weak", "pendant"):
        edges = list(ladder(size, kind, bits))
        lines += [f"{size},{kind},{bits},{k},{mp.nstr(eigenvalue(size, edges, k), 11)}" for k in indices]
(Path(__file__).parent.parent / "resources/reference/weights.csv").write_text("\n".join(lines + [""]))
