"""Writes src/test/resources/reference/slivers.csv: eigenvalues of meshes with slivers, in mpmath.

The meshes are those of SliverTest.ribbon, bit for bit. Each eigenvalue is found by bisection on the
inertia of K - xM, at 60 digits.
"""

from pathlib import Path

from mpmath import mp, mpf, sqrt

mp.dps = 60


def ribbon(columns, kind, every, thinness):
    """A curved ribbon of 2 x columns cells. Every so many faces, one is split into three."""
    vertices, whole, faces = [], [], []
    for i in range(columns + 1):
        for j in range(3):
            x, y = i / columns, j / columns
            vertices.append([x + 0.3 * y, 0.9 * y + 0.1 * x * x, 0.2 * x * y])
            a = 3 * i + j
            if i < columns and j < 2:
                whole += [[a, a + 3, a + 4], [a, a + 4, a + 1]]
    t = thinness
    weights = [0.4 * (1 - t), 0.6 * (1 - t), t] if kind == "cap" else [1 - t, t / 2, t / 2]
    for number, face in enumerate(whole):
        if number % every != 6 % every:
            faces.append(face)
            continue
        a, b, c = (vertices[v] for v in face)
        vertices.append([weights[0] * a[d] + weights[1] * b[d] + weights[2] * c[d] for d in range(3)])
        faces += [[face[k], face[(k + 1) % 3], len(vertices) - 1] for k in range(3)]
    return vertices, faces


def matrices(vertices, faces, option):
    """K and M as rows of dictionaries, in an order that keeps the band narrow."""
    size = len(vertices)
    stiffness, mass, edges = [{} for _ in range(size)], [{} for _ in range(size)], {}
    dot = lambda u, v: sum(p * q for p, q in zip(u, v))
    for face in faces:
        opposite = [[mpf(p) - q for p, q in zip(vertices[face[k - 2]], vertices[face[k - 1]])] for k in range(3)]
        u, v, _ = opposite
        area = sqrt(dot(u, u) * dot(v, v) - dot(u, v) ** 2) / 2
        for k, i in enumerate(face):
            edge = frozenset((i, face[k - 1]))
            edges[edge] = edges.get(edge, 0) + 1
            for l, j in enumerate(face):
                stiffness[i][j] = stiffness[i].get(j, 0) + dot(opposite[k], opposite[l]) / (4 * area)
                part = (i == j) / mpf(3) if option == "lumped" else (1 + (i == j)) / mpf(12)
                mass[i][j] = mass[i].get(j, 0) + area * part
    held = {v for edge, count in edges.items() if count == 1 and option == "dirichlet" for v in edge}
    order = sorted(set(range(size)) - held, key=lambda v: (len(stiffness[v]) > 4, vertices[v][0]))
    return stiffness, mass, order


def count_below(stiffness, mass, order, shift):
    place = {v: k for k, v in enumerate(order)}
    rows = [{place[j]: stiffness[i][j] - shift * mass[i][j] for j in stiffness[i] if place.get(j, -1) >= place[i]} for i in order]
    count = 0
    for k, row in enumerate(rows):
        pivot = row.pop(k)
        count += pivot < 0
        for i, left in row.items():
            factor = left / pivot
            for j, right in row.items():
                if j >= i:
                    rows[i][j] = rows[i].get(j, 0) - factor * right
    return count


def eigenvalue(problem, index):
    low, high = mpf("0.0123"), mpf("1e40")
    while high > low * (1 + mpf("1e-11")):
        middle = sqrt(low * high)
        low, high = (low, middle) if count_below(*problem, middle) > index else (middle, high)
    return high


def rows():
    small = [(3, kind, every, thinness, option) for kind in ("cap", "needle") for every in (9999, 1)
             for thinness, option in [(1e-6, "plain"), (1e-9, "lumped"), (1e-11, "dirichlet"), (1e-14, "plain")]]
    large = [(180, "cap", 9999, 1e-12, "plain"), (180, "needle", 9999, 1e-12, "lumped"),
             (110, "cap", 1, 1e-10, "dirichlet"), (80, "needle", 1, 1e-10, "plain")]
    for case in small + large:
        problem = matrices(*ribbon(*case[:4]), case[4])
        size = len(problem[2])
        for index in sorted({1, size // 2, size - 1}) if case in small else (1, 39):
            yield ",".join(map(str, case + (index, mp.nstr(eigenvalue(problem, index), 11))))


target = Path(__file__).parent.parent / "resources/reference/slivers.csv"
target.write_text("\n".join(["columns,kind,every,thinness,option,index,eigenvalue", *rows(), ""]))
