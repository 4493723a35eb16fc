package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;

/** Solves K φ = b on a mesh by conjugate gradients, scaled by K's diagonal. */
final class Poisson {
  private static final double TOLERANCE = 1e-12;

  private Poisson() {}

  /** One solution for each column of loads, which sum to zero over each connected part. */
  static DMatrixRMaj solve(Triangles triangles, DMatrixRMaj loads) {
    SymmetricSparse stiffness = Elements.of(triangles, true).stiffness();
    double[][] solutions = new double[loads.numCols][];
    Work.forEach(
        loads.numCols,
        column -> solutions[column] = solve(stiffness, Matrices.columnOf(loads, column)));
    return Matrices.transpose(new DMatrixRMaj(solutions));
  }

  private static double[] solve(SymmetricSparse stiffness, double[] residual) {
    double[] scales =
        Arrays.stream(stiffness.diagonal()).map(entry -> entry > 0 ? 1 / entry : 0).toArray();
    double[] solution = new double[residual.length];
    double[] direction = new double[residual.length];
    double first = 0;
    double before = 1;
    for (int iteration = 0; iteration < 1000 + 10 * residual.length; iteration++) {
      Work.checkInterrupt();
      double size = 0;
      for (int row = 0; row < residual.length; row++) {
        size += scales[row] * residual[row] * residual[row];
      }
      first = Math.max(first, size);
      if (size <= TOLERANCE * TOLERANCE * first) {
        return solution;
      }
      for (int row = 0; row < residual.length; row++) {
        direction[row] = scales[row] * residual[row] + size / before * direction[row];
      }
      double[] image = stiffness.multiply(Matrices.column(direction)).data;
      double step = size / Matrices.dot(direction, image);
      for (int row = 0; row < residual.length; row++) {
        solution[row] += step * direction[row];
        residual[row] -= step * image[row];
      }
      before = size;
    }
    throw new BeltramiException(
        "The mesh's harmonic fields did not converge. Its triangles are too thin.");
  }
}
