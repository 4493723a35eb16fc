package dev.beltrami.geometry;

import dev.beltrami.BeltramiException;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Locale;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;

/**
 * A block of linear measurements of a field: one operator, applied at each of a batch of points. A
 * matrix over a probe has {@link #width} rows for each point in turn.
 */
public record Probe(Points points, Operator operator) {
  /** What is measured. Later releases may add operators: a kernel lists those that it supports. */
  public enum Operator {
    /** The value of a scalar field. */
    VALUE,
    /** The gradient of a scalar field, in the manifold's {@link TangentFrames}. */
    GRADIENT,
    /** The value of a vector field, in the same frames. */
    VECTOR,
    /** The part of a vector field that is a gradient. */
    CURL_FREE,
    /** The part without divergence, less the harmonic part. */
    DIVERGENCE_FREE,
    /** The part with neither divergence nor curl. */
    HARMONIC,
    /** The divergence of a vector field. */
    DIVERGENCE,
    /** The curl of a vector field on a surface, from the first frame vector towards the second. */
    VORTICITY;

    /** Whether it gives one of the three parts that sum to a vector field. */
    public boolean isPart() {
      return this == CURL_FREE || this == DIVERGENCE_FREE || this == HARMONIC;
    }

    /** Whether it applies to vector fields, and not to scalar ones. */
    public boolean isForVectors() {
      return this != VALUE && this != GRADIENT;
    }

    /** As in a sentence: "curl-free part". */
    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT).replace('_', '-') + (isPart() ? " part" : "");
    }
  }

  /** The values of a scalar field. */
  public static Probe values(Points points) {
    return new Probe(points, Operator.VALUE);
  }

  /** The gradients of a scalar field. The manifold must have frames. */
  public static Probe gradients(Points points) {
    points.manifold().require(TangentFrames.class, "A gradient");
    return new Probe(points, Operator.GRADIENT);
  }

  /** The values of a vector field. The manifold must have frames. */
  public static Probe vectors(Points points) {
    points.manifold().require(TangentFrames.class, "A vector");
    return new Probe(points, Operator.VECTOR);
  }

  /**
   * For the code of scalar fields: whether this is their gradient, and not their value.
   *
   * @throws BeltramiException if it is neither
   */
  public boolean isGradient() {
    if (operator.isForVectors()) {
      throw new BeltramiException("A scalar field has no " + operator + ".");
    }
    return operator == Operator.GRADIENT;
  }

  /** The number of measurements at each point. */
  public int width() {
    // On the edges of a graph, which have the dimension 0, a part of a flow is one number.
    return operator == Operator.GRADIENT || operator == Operator.VECTOR || operator.isPart()
        ? Math.max(1, points.manifold().dimension())
        : 1;
  }

  /** The number of measurements. */
  public int rows() {
    return points.size() * width();
  }

  /** The same operator at other points. */
  public Probe at(Points others) {
    return new Probe(others, operator);
  }

  /** The same operator at the points {@code from <= index < to}. */
  public Probe range(int from, int to) {
    return at(points.range(from, to));
  }

  /**
   * Evaluates batches of points, on every core, and stacks the results, so that intermediate
   * matrices stay small however many points there are.
   *
   * @param columns the number of columns of the widest intermediate matrix
   */
  public DMatrixRMaj inBatches(int columns, Function<Probe, DMatrixRMaj> evaluation) {
    int step = batchSize(columns);
    if (points.size() <= step) {
      return evaluation.apply(this);
    }
    // One point goes first and alone, so that whatever is set up on first use has every core.
    DMatrixRMaj all = Matrices.zeros(rows(), evaluation.apply(range(0, 1)).numCols);
    Dense.onAllCores(
        points.size(),
        step,
        (from, to) -> {
          DMatrixRMaj part = evaluation.apply(range(from, to));
          System.arraycopy(
              part.data, 0, all.data, from * width() * all.numCols, part.getNumElements());
        });
    return all;
  }

  /**
   * The number of points whose matrix with this many columns takes about 2 MB, and stays in a
   * cache.
   */
  public int batchSize(int columns) {
    return Math.max(1, (1 << 18) / Math.max(1, columns) / width());
  }
}
