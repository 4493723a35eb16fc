"""The peer for a mesh's spectrum. Prints the seconds that eigsh takes, then the eigenvalues.

It reads the mesh and assembles the matrices by itself, so agreement checks those steps too.
Usage: spectrum.py TEXT_PLY_GZ PAIRS TOLERANCE
"""

import gzip
import sys
import time

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import connected_components
from scipy.sparse.linalg import eigsh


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


def main():
    stiffness, mass = assemble(*read(sys.argv[1]))
    _, labels = connected_components(mass)
    kept = np.flatnonzero(labels == np.bincount(labels).argmax())
    stiffness, mass = stiffness[kept][:, kept], mass[kept][:, kept]

    start = time.perf_counter()
    values, _ = eigsh(stiffness, int(sys.argv[2]), mass, sigma=-1, tol=float(sys.argv[3]))
    print(time.perf_counter() - start, *np.sort(values), sep="\n")


if __name__ == "__main__":
    main()
