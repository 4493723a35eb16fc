package dev.beltrami.manifolds.internal.definite;

import dev.beltrami.Notices;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;

/**
 * The random features of Azangulov et al. (2024, part II): √2 exp(ρ·H) cos(λ·H + phase). H holds
 * the logarithms of the Cholesky pivots of KᵀPK, where K is a uniformly random orthogonal matrix, P
 * is the point after the centre is taken to the identity, and ρᵢ = (2i − n − 1) / 4.
 *
 * <p>The further the shape of P is from the centre's, the fewer waves carry all its variance.
 */
final class FlagWaves implements Features {
  private static final double FEWEST_THAT_COUNT = 10;

  private final MatrixCone space;
  private final double[][] frequencies;
  private final double[] phases;

  /** The columns of each wave's K. */
  private final double[][][] flags;

  FlagWaves(MatrixCone space, double[][] frequencies, RandomGenerator random) {
    this.space = space;
    this.frequencies = frequencies;
    phases = random.doubles(frequencies.length, 0, 2 * Math.PI).toArray();
    flags = new double[frequencies.length][][];
    for (int wave = 0; wave < flags.length; wave++) {
      flags[wave] = Seeds.normal(space.order(), space.order(), random).get2DData();
      for (int column = 0; column < space.order(); column++) {
        orthonormalise(flags[wave], column);
      }
    }
  }

  /** One step of Gram and Schmidt's method. Returns the pivot, the square of what was left. */
  private static double orthonormalise(double[][] vectors, int last) {
    double[] vector = vectors[last];
    for (int earlier = 0; earlier < last; earlier++) {
      MatrixRoot.subtract(vector, Matrices.dot(vector, vectors[earlier]), vectors[earlier], 0);
    }
    double pivot = Matrices.dot(vector, vector);
    MatrixRoot.divide(vector, Math.sqrt(pivot));
    return pivot;
  }

  @Override
  public int size() {
    return frequencies.length;
  }

  @Override
  public DMatrixRMaj at(Probe probe) {
    MatrixRoot[] roots = MatrixRoot.ofEach(probe.points().requireOn(space.manifold()));
    DMatrixRMaj values = Matrices.zeros(roots.length, size());
    double[] counting = new double[roots.length];
    Work.forEach(
        roots.length,
        point -> counting[point] = setRow(space.centre().whiten(roots[point]), values, point));
    double fewest = Math.min(FEWEST_THAT_COUNT, size() / 4.0);
    if (Arrays.stream(counting).anyMatch(count -> count < fewest)
        && !space.warned().getAndSet(true)) {
      Notices.post(
          "Some matrices differ so much in shape from the centre of "
              + space.manifold()
              + " that only a few of a sample's "
              + size()
              + " random features reach them, so samples are unreliable there. Pass a typical"
              + " matrix of your data to centre(matrix), or raise sampleFeatures. Means and"
              + " variances are not affected.");
    }
    return values;
  }

  /** Returns the effective number of waves at this point, as in importance sampling. */
  private double setRow(MatrixRoot root, DMatrixRMaj values, int row) {
    int n = space.order();
    double[][] images = new double[n][n];
    double squares = 0;
    double fourths = 0;
    for (int wave = 0; wave < flags.length; wave++) {
      double logSize = 0;
      double angle = phases[wave];
      for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++) {
          images[i][j] = Matrices.dot(root.columns[j], flags[wave][i]);
        }
        double logPivot = Math.log(orthonormalise(images, i));
        logSize += (2 * i + 1 - n) / 4.0 * logPivot;
        angle += frequencies[wave][i] * (logPivot + root.logScale);
      }
      double size = Math.exp(logSize);
      values.unsafe_set(row, wave, Math.sqrt(2) * size * Math.cos(angle));
      squares += size * size;
      fourths += size * size * size * size;
    }
    return fourths > 0 ? squares * squares / fourths : 0;
  }
}
