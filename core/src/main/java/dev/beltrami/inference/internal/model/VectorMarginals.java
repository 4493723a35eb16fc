package dev.beltrami.inference.internal.model;

import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.likelihood.Conditional;
import dev.beltrami.inference.internal.likelihood.Expectation;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.simple.SimpleMatrix;

/** The latent mean and covariance of each observed vector by itself. */
public final class VectorMarginals {
  public final List<SimpleMatrix> means = new ArrayList<>();
  public final List<SimpleMatrix> covariances = new ArrayList<>();

  /** The components of one point's vector, from an array that has each point's in turn. */
  public static SimpleMatrix vector(double[] flat, int point, int width) {
    return new SimpleMatrix(Arrays.copyOfRange(flat, point * width, (point + 1) * width));
  }

  public void add(SimpleMatrix mean, SimpleMatrix covariance) {
    means.add(mean);
    covariances.add(covariance);
  }

  /**
   * As {@link Marginals#leftOut}, with each vector left out whole.
   *
   * @param precisions gives the diagonal block of P that begins at a row
   */
  public static VectorMarginals leftOut(
      ObservedData data, double sharedNoise, double[] alpha, IntFunction<SimpleMatrix> precisions) {
    double[] observed = data.values();
    double[] noise = data.noise(sharedNoise);
    int width = data.rows() / Math.max(1, data.size());
    VectorMarginals marginals = new VectorMarginals();
    for (int point = 0, row = 0; point < data.size(); point++, row += width) {
      SimpleMatrix covariance = precisions.apply(row).invert();
      marginals.add(
          vector(observed, point, width).minus(covariance.mult(vector(alpha, point, width))),
          covariance.minus(SimpleMatrix.identity(width).scale(noise[row])));
    }
    return marginals;
  }

  /** The cavities of a field all of whose variance the observations can change. */
  public static VectorMarginals cavities(
      LatentField field, ObservedData data, Function<Block, IntFunction<Conditional>> lawsOf) {
    return cavities(
        field,
        probe ->
            Collections.nCopies(
                probe.points().size(), Matrices.zeros(probe.width(), probe.width())),
        data,
        lawsOf);
  }

  /**
   * As {@link Marginals#cavities}, with the factors of all a vector's components taken out
   * together.
   */
  public static VectorMarginals cavities(
      LatentField field,
      Function<Probe, List<DMatrixRMaj>> untouched,
      ObservedData data,
      Function<Block, IntFunction<Conditional>> lawsOf) {
    VectorMarginals marginals = new VectorMarginals();
    for (Block block : data.list()) {
      IntFunction<Conditional> laws = lawsOf.apply(block);
      int width = block.probe.width();
      double[] means = field.mean(block.probe);
      Arrays.setAll(means, row -> means[row] + block.mean(row, 0));
      List<DMatrixRMaj> covariances = field.blocks(block.probe);
      List<DMatrixRMaj> fixed = untouched.apply(block.probe);
      for (int point = 0; point < covariances.size(); point++) {
        SimpleMatrix covariance = SimpleMatrix.wrap(covariances.get(point));
        SimpleMatrix pull = new SimpleMatrix(width, 1);
        SimpleMatrix precision = new SimpleMatrix(width, width);
        for (int axis = 0, row = point * width; axis < width; axis++, row++) {
          Expectation site =
              laws.apply(row)
                  .expectation(block.values[row], means[row], covariance.get(axis, axis));
          pull.set(axis, site.inMean());
          precision.set(axis, axis, -2 * site.inVariance());
        }
        SimpleMatrix kept = SimpleMatrix.wrap(fixed.get(point));
        SimpleMatrix free = covariance.minus(kept);
        SimpleMatrix widened =
            SimpleMatrix.identity(width).minus(free.mult(precision)).pseudoInverse().mult(free);
        marginals.add(vector(means, point, width).minus(widened.mult(pull)), widened.plus(kept));
      }
    }
    return marginals;
  }
}
