package dev.beltrami.geometry;

import dev.beltrami.Work;
import dev.beltrami.geometry.internal.algebra.DerivedFeatures;
import dev.beltrami.linalg.Matrices;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** The two ways in which a scalar field φ makes a vector field. */
public enum Potential {
  /** The curl-free field ∇φ, whose divergence is Δφ. */
  GRADIENT(Probe.Operator.CURL_FREE, Probe.Operator.DIVERGENCE),

  /** On an oriented surface, ∇φ turned a quarter anticlockwise. Its vorticity is Δφ. */
  ROTATED_GRADIENT(Probe.Operator.DIVERGENCE_FREE, Probe.Operator.VORTICITY);

  private static final int ENTRIES_PER_TASK = 1 << 17;

  private final Probe.Operator part;
  private final Probe.Operator laplacian;

  Potential(Probe.Operator part, Probe.Operator laplacian) {
    this.part = part;
    this.laplacian = laplacian;
  }

  /** The fields of eigenfunctions with these eigenvalues. */
  public Features fields(Features potentials, double[] eigenvalues) {
    double[] kept = eigenvalues.clone();
    return fields(potentials, potentials.scale(kept));
  }

  /** The fields of potentials, given −Δ of each. */
  private Features fields(Features potentials, Features laplacians) {
    return new DerivedFeatures(
        potentials.size(),
        probe ->
            sees(probe)
                ? rows(
                    probe, (power(probe) == 0 ? potentials : laplacians).at(scalar(probe)), false)
                : Matrices.zeros(probe.rows(), potentials.size()),
        coefficients -> fields(potentials.combine(coefficients), laplacians.combine(coefficients)));
  }

  /**
   * The covariance of the field.
   *
   * @param potential gives the covariance of φ with −Δ applied 0, 1 or 2 times, when first needed
   */
  public Covariance covariance(IntFunction<Covariance> potential) {
    Map<Integer, Covariance> known = new ConcurrentHashMap<>();
    IntFunction<Covariance> scalars = power -> known.computeIfAbsent(power, potential::apply);
    return new Covariance() {
      @Override
      public DMatrixRMaj matrix(Probe first, Probe second) {
        if (!sees(first) || !sees(second)) {
          return Matrices.zeros(first.rows(), second.rows());
        }
        DMatrixRMaj matrix =
            scalars.apply(power(first) + power(second)).matrix(scalar(first), scalar(second));
        return columns(second, rows(first, matrix, false));
      }

      @Override
      public double[] diagonal(Probe probe) {
        if (!sees(probe)) {
          return new double[probe.rows()];
        }
        double[] own = scalars.apply(2 * power(probe)).diagonal(scalar(probe));
        return turns(probe)
            ? IntStream.range(0, own.length).mapToDouble(row -> own[row ^ 1]).toArray()
            : own;
      }

      @Override
      public Features combine(Probe anchors, DMatrixRMaj coefficients) {
        int count = coefficients.numCols;
        if (!sees(anchors)) {
          return Features.of(count, probe -> Matrices.zeros(probe.rows(), count));
        }
        DMatrixRMaj turned = rows(anchors, coefficients.copy(), true);
        IntFunction<Features> sums =
            power -> scalars.apply(power + power(anchors)).combine(scalar(anchors), turned);
        return fields(sums.apply(0), Features.of(count, probe -> sums.apply(1).at(probe)));
      }
    };
  }

  /** Whether the probe measures anything but zero. */
  private boolean sees(Probe probe) {
    return probe.operator() == Probe.Operator.VECTOR
        || probe.operator() == part
        || probe.operator() == laplacian;
  }

  private int power(Probe probe) {
    return probe.operator() == laplacian ? 1 : 0;
  }

  private boolean turns(Probe probe) {
    return this == ROTATED_GRADIENT && power(probe) == 0;
  }

  private Probe scalar(Probe probe) {
    return new Probe(
        probe.points(), power(probe) == 0 ? Probe.Operator.GRADIENT : Probe.Operator.VALUE);
  }

  /** Takes rows of ∇φ or −Δφ to the probe's, or back, in place: (a, b) turns to (−b, a). */
  private DMatrixRMaj rows(Probe probe, DMatrixRMaj matrix, boolean back) {
    if (power(probe) == 1) {
      CommonOps_DDRM.changeSign(matrix);
    }
    double sign = back ? -1 : 1;
    int width = matrix.numCols;
    Work.forRanges(
        turns(probe) ? matrix.numRows / 2 : 0,
        ENTRIES_PER_TASK / Math.max(1, width),
        (from, to) -> {
          for (int start = 2 * from * width; start < 2 * to * width; start += 2 * width) {
            for (int entry = start; entry < start + width; entry++) {
              double first = matrix.data[entry];
              matrix.data[entry] = -sign * matrix.data[entry + width];
              matrix.data[entry + width] = sign * first;
            }
          }
        });
    return matrix;
  }

  /** The same for columns. */
  private DMatrixRMaj columns(Probe probe, DMatrixRMaj matrix) {
    if (power(probe) == 1) {
      CommonOps_DDRM.changeSign(matrix);
    }
    Work.forRanges(
        turns(probe) ? matrix.getNumElements() / 2 : 0,
        ENTRIES_PER_TASK,
        (from, to) -> {
          for (int entry = 2 * from; entry < 2 * to; entry += 2) {
            double first = matrix.data[entry];
            matrix.data[entry] = -matrix.data[entry + 1];
            matrix.data[entry + 1] = first;
          }
        });
    return matrix;
  }
}
