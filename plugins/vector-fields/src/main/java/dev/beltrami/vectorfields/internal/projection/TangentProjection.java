package dev.beltrami.vectorfields.internal.projection;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The linear map from m independent scalar fields f to the tangent field v = P A f / √d, where A is
 * the mixing matrix and P projects onto the tangent space.
 *
 * <p>With x the ambient coordinates, v = Σₐ (Af)ₐ ∇xₐ. Its divergence is therefore Σₐ ∇(Af)ₐ · ∇xₐ
 * + (Af) · Δx, and its vorticity Σₐ ∇(Af)ₐ × ∇xₐ.
 */
public final class TangentProjection {
  private final Embedded space;

  /** A / √d. */
  private final DMatrixRMaj mixing;

  public TangentProjection(Manifold manifold, DMatrixRMaj mixing) {
    space = manifold.require(Embedded.class, "A projected kernel");
    this.mixing = mixing.copy();
    CommonOps_DDRM.divide(this.mixing, Math.sqrt(manifold.dimension()));
  }

  /**
   * Part of a measurement. Row i of the weights takes the m fields' measurement i / shared, and
   * adds to the result's row i / summed.
   */
  private record ScalarPart(Probe scalar, DMatrixRMaj weights, int shared, int summed) {}

  private List<ScalarPart> terms(Probe probe) {
    Points points = probe.points();
    int dimension = points.manifold().dimension();
    DMatrixRMaj frames = mixed(space.frames(points));
    return switch (probe.operator()) {
      case VECTOR -> List.of(new ScalarPart(Probe.values(points), frames, dimension, 1));
      case DIVERGENCE ->
          List.of(
              new ScalarPart(Probe.gradients(points), frames, 1, dimension),
              new ScalarPart(Probe.values(points), mixed(space.meanCurvature(points)), 1, 1));
      case VORTICITY ->
          List.of(new ScalarPart(Probe.gradients(points), crossed(frames), 1, dimension));
      default -> throw new BeltramiException("A projected field has no " + probe.operator() + ".");
    };
  }

  private DMatrixRMaj mixed(DMatrixRMaj ambient) {
    return CommonOps_DDRM.mult(ambient, mixing, null);
  }

  /** The curl is ∂₁v₂ − ∂₂v₁. */
  private static DMatrixRMaj crossed(DMatrixRMaj frames) {
    DMatrixRMaj crossed = frames.createLike();
    Arrays.setAll(
        crossed.data,
        entry ->
            entry / frames.numCols % 2 == 0
                ? frames.data[entry + frames.numCols]
                : -frames.data[entry - frames.numCols]);
    return crossed;
  }

  /** The number of scalar fields. */
  public int size() {
    return mixing.numCols;
  }

  /** The covariance of v, if each scalar field has the given one. */
  public Covariance covariance(Covariance scalar) {
    return new Covariance() {
      @Override
      public DMatrixRMaj matrix(Probe first, Probe second) {
        DMatrixRMaj matrix = Matrices.zeros(first.rows(), second.rows());
        for (ScalarPart left : terms(first)) {
          for (ScalarPart right : terms(second)) {
            accumulate(matrix, left, right, scalar.matrix(left.scalar(), right.scalar()));
          }
        }
        return matrix;
      }

      @Override
      public double[] diagonal(Probe probe) {
        if (probe.operator() != Probe.Operator.VECTOR) {
          return Covariance.super.diagonal(probe);
        }
        ScalarPart term = terms(probe).get(0);
        double[] variances = scalar.diagonal(term.scalar());
        return IntStream.range(0, probe.rows())
            .mapToDouble(row -> variances[row / term.shared()] * product(term, row, term, row))
            .toArray();
      }

      @Override
      public Features combine(Probe anchors, DMatrixRMaj coefficients) {
        int count = coefficients.numCols;
        return fields(
            Features.sum(
                size() * count,
                terms(anchors).stream()
                    .map(term -> scalar.combine(term.scalar(), spread(term, coefficients)))
                    .toList()));
      }
    };
  }

  private double product(ScalarPart left, int row, ScalarPart right, int column) {
    double sum = 0;
    for (int field = 0; field < size(); field++) {
      sum += left.weights().unsafe_get(row, field) * right.weights().unsafe_get(column, field);
    }
    return sum;
  }

  private void accumulate(
      DMatrixRMaj matrix, ScalarPart left, ScalarPart right, DMatrixRMaj scalar) {
    int columns = right.weights().numRows;
    int[] sources = IntStream.range(0, columns).map(column -> column / right.shared()).toArray();
    int[] targets = IntStream.range(0, columns).map(column -> column / right.summed()).toArray();
    Work.forRanges(
        matrix.numRows,
        (1 << 15) / Math.max(1, columns),
        (from, to) -> {
          for (int row = from * left.summed(); row < to * left.summed(); row++) {
            int source = row / left.shared() * scalar.numCols;
            int target = row / left.summed() * matrix.numCols;
            for (int column = 0; column < columns; column++) {
              matrix.data[target + targets[column]] +=
                  scalar.data[source + sources[column]] * product(left, row, right, column);
            }
          }
        });
  }

  /** Coefficients of a term's results as those of the scalar measurements, field after field. */
  private DMatrixRMaj spread(ScalarPart term, DMatrixRMaj coefficients) {
    int count = coefficients.numCols;
    DMatrixRMaj spread = Matrices.zeros(term.scalar().rows(), size() * count);
    for (int row = 0; row < term.weights().numRows; row++) {
      for (int column = 0; column < spread.numCols; column++) {
        spread.add(
            row / term.shared(),
            column,
            term.weights().get(row, column / count)
                * coefficients.get(row / term.summed(), column % count));
      }
    }
    return spread;
  }

  /**
   * Vector fields from the functions of the first scalar field, then those of the second, and so
   * on.
   */
  private Features fields(Features scalars) {
    int count = scalars.size() / size();
    return Features.of(count, probe -> apply(probe, scalars, count, count, 0));
  }

  /** Each function in the place of each scalar field in turn: m times as many vector fields. */
  public Features features(Features scalars) {
    int count = scalars.size();
    return new Features() {
      @Override
      public int size() {
        return TangentProjection.this.size() * count;
      }

      @Override
      public DMatrixRMaj at(Probe probe) {
        return apply(probe, scalars, count, 0, count);
      }

      /** Combines the scalar functions first, which are m times fewer and have one row a point. */
      @Override
      public Features combine(DMatrixRMaj coefficients) {
        return fields(
            scalars.combine(
                Matrices.beside(
                    IntStream.range(0, TangentProjection.this.size())
                        .mapToObj(
                            field ->
                                Matrices.rowsOf(coefficients, field * count, (field + 1) * count))
                        .toList())));
      }
    };
  }

  /**
   * Each scalar field reads so many columns, and writes as many, a stride further on than the one
   * before.
   */
  private DMatrixRMaj apply(
      Probe probe, Features scalars, int count, int readStride, int writeStride) {
    DMatrixRMaj result = Matrices.zeros(probe.rows(), count + (size() - 1) * writeStride);
    for (ScalarPart term : terms(probe)) {
      DMatrixRMaj values = scalars.at(term.scalar());
      for (int row = 0; row < term.weights().numRows; row++) {
        for (int field = 0; field < size(); field++) {
          double weight = term.weights().unsafe_get(row, field);
          int source = row / term.shared() * values.numCols + field * readStride;
          int target = row / term.summed() * result.numCols + field * writeStride;
          for (int column = 0; column < count; column++) {
            result.data[target + column] += weight * values.data[source + column];
          }
        }
      }
    }
    return result;
  }
}
