package dev.beltrami.testkit;

import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;

/** A pair of matrices with all its eigenvalues in closed form. */
final class KnownProblem {
  private final SymmetricSparse.Builder stiffness;
  private final SymmetricSparse.Builder mass;
  private final double[] eigenvalues;

  private KnownProblem(int size) {
    stiffness = SymmetricSparse.builder(size);
    mass = SymmetricSparse.builder(size);
    eigenvalues = new double[size];
  }

  /** Linear elements on an interval whose ends are held, with the consistent mass. */
  static KnownProblem heldString(int size, double length) {
    KnownProblem string = new KnownProblem(size);
    double step = length / (size + 1);
    for (int node = 0; node < size; node++) {
      string.stiffness.add(node, node, 2 / step);
      string.mass.add(node, node, 4 * step / 6);
      if (node > 0) {
        string.stiffness.add(node, node - 1, -1 / step);
        string.mass.add(node, node - 1, step / 6);
      }
      double spring = wave(node + 1, 2 * (size + 1));
      string.eigenvalues[node] = 6 * spring / (6 - spring) / (step * step);
    }
    return string;
  }

  /** Separate cycles of unit springs and masses. A cycle of one node has no spring. */
  static KnownProblem rings(int... sizes) {
    KnownProblem rings = new KnownProblem(Arrays.stream(sizes).sum());
    int first = 0;
    for (int size : sizes) {
      for (int node = 0; node < size; node++) {
        if (size > 1) {
          rings.join(first + node, first + (node + 1) % size);
        }
        rings.mass.add(first + node, first + node, 1);
        rings.eigenvalues[first + node] = wave(node, size);
      }
      first += size;
    }
    return rings;
  }

  /** A periodic square grid with masses of 3, whose eigenvalues come in fours and eights. */
  static KnownProblem torus(int side) {
    KnownProblem torus = new KnownProblem(side * side);
    for (int row = 0; row < side; row++) {
      for (int column = 0; column < side; column++) {
        int node = row * side + column;
        torus.join(node, row * side + (column + 1) % side);
        torus.join(node, (node + side) % (side * side));
        torus.mass.add(node, node, 3);
        torus.eigenvalues[node] = (wave(row, side) + wave(column, side)) / 3;
      }
    }
    return torus;
  }

  private static double wave(int frequency, int period) {
    return 4 * Math.pow(Math.sin(Math.PI * frequency / period), 2);
  }

  private void join(int one, int other) {
    stiffness.add(one, one, 1);
    stiffness.add(other, other, 1);
    stiffness.add(one, other, -1);
  }

  EigenProblem lowest(int count) {
    return EigenProblem.of(stiffness.build(), mass.build(), count);
  }

  double[] eigenvalues() {
    return Arrays.stream(eigenvalues).sorted().toArray();
  }
}
