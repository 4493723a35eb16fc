"""Sparse precision matrices of unlike kinds, and the file in which both sides read them."""

import numpy as np
from scipy import sparse
from scipy.spatial import cKDTree


def write(matrix, file):
    """The order, the rows' starts and the columns as int32, and the values as float64, all big-endian."""
    matrix = sparse.csr_matrix((matrix + matrix.T) / 2)
    matrix.sort_indices()
    with open(file, "wb") as out:
        np.concatenate([[matrix.shape[0]], matrix.indptr, matrix.indices]).astype(">i4").tofile(out)
        matrix.data.astype(">f8").tofile(out)


def read(file):
    with open(file, "rb") as source:
        size = np.fromfile(source, ">i4", 1)[0]
        starts = np.fromfile(source, ">i4", size + 1)
        columns = np.fromfile(source, ">i4", starts[-1])
        return sparse.csr_matrix((np.fromfile(source, ">f8").astype(float), columns.astype(int), starts.astype(int)))


def matern(stiffness, mass, length, rings):
    """The precision on a surface at ν = rings − 1, with the mass lumped."""
    lumped = np.ravel(mass.sum(axis=1))
    operator = stiffness + sparse.diags(2 * (rings - 1) / length**2 * lumped)
    precision = operator
    for _ in range(rings - 1):
        precision = precision @ sparse.diags(1 / lumped) @ operator
    return precision


def lattice(side, steps):
    """The Laplacian of a square or cubic lattice whose vertices are joined along these steps."""
    shape = (side,) * len(steps[0])
    places = np.indices(shape).reshape(len(shape), -1)
    edges = sparse.csr_matrix((places.shape[1],) * 2)
    for step in steps:
        ends = places + np.array(step)[:, None]
        inside = np.flatnonzero((ends < side).all(axis=0))
        edges += sparse.csr_matrix((np.ones(len(inside)), (inside, np.ravel_multi_index(ends[:, inside], shape))), edges.shape)
    return sparse.csgraph.laplacian(edges + edges.T).tocsr()


def plane(side, rings):
    """A square of triangles."""
    return matern(lattice(side, [(1, 0), (0, 1), (1, 1)]), sparse.identity(side**2), 20, rings)


def cube(side):
    return lattice(side, np.identity(3, dtype=int)) + 0.01 * sparse.identity(side**3)


def vecchia(count, neighbours):
    """I + UUᵀ, where each random point of a square depends on its nearest earlier ones."""
    points = np.random.default_rng(4).uniform(size=(count, 2))
    rows, columns = [], []
    start = 1
    while start < count:
        end = min(count, start + 1 + start // 50)
        nearest = cKDTree(points[:start]).query(points[start:end], range(1, min(start, neighbours) + 1))[1]
        rows.append(nearest.ravel())
        columns.append(np.repeat(np.arange(start, end), nearest.shape[1]))
        start = end
    rows, columns = np.concatenate(rows), np.concatenate(columns)
    root = sparse.identity(count) - sparse.csr_matrix((np.full(len(rows), 1 / neighbours), (rows, columns)), (count, count))
    return sparse.identity(count) + root @ root.T
