package dev.beltrami.geometry;

import dev.beltrami.Work;
import dev.beltrami.geometry.internal.algebra.ComponentCovariance;
import dev.beltrami.geometry.internal.algebra.FeatureCovariance;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.ejml.data.DMatrixRMaj;

/** Ways to build one {@link Covariance} from others. */
public final class Covariances {
  private static final int ENTRIES_PER_TASK = 1 << 16;

  private Covariances() {}

  /** The function Σᵢ weightᵢ fᵢ(x) fᵢ(z). */
  public static Covariance ofFeatures(Features features, double[] weights) {
    return new FeatureCovariance(features, weights.clone());
  }

  /**
   * The same function as {@link #ofFeatures}, for functions that are the first eigenvectors of a
   * discretised space. It is evaluated one connected component at a time.
   *
   * @param basis lists the unknowns that each point reads, as {@link FiniteElements#basisValues}
   *     does
   */
  public static Covariance ofEigenpairs(
      Features features,
      double[] weights,
      Eigenpairs pairs,
      BiConsumer<Points, FiniteElements.BasisValue> basis) {
    return pairs.pairsAt(0).length == pairs.size()
        ? ofFeatures(features, weights)
        : new ComponentCovariance(features, weights.clone(), pairs, basis);
  }

  /** The sum of the terms. */
  public static Covariance sum(List<? extends Covariance> terms) {
    List<Covariance> kept = List.copyOf(terms);
    Covariance sum = series(kept.stream().mapToDouble(unused -> 1).toArray(), kept::get);
    return new Covariance() {
      @Override
      public DMatrixRMaj matrix(Probe first, Probe second) {
        return sum.matrix(first, second);
      }

      @Override
      public double[] diagonal(Probe probe) {
        return sum.diagonal(probe);
      }

      /** Each term may know a faster way than through its matrix. */
      @Override
      public Features combine(Probe anchors, DMatrixRMaj coefficients) {
        return Features.sum(
            coefficients.numCols,
            kept.stream().map(term -> term.combine(anchors, coefficients)).toList());
      }
    };
  }

  /**
   * The sum of weight × term, for terms whose values are alike in size. Each is made when it is
   * needed, and not kept. Between values, a term whose weight is below rounding is not needed.
   */
  public static Covariance series(double[] weights, IntFunction<Covariance> terms) {
    double[] factors = weights.clone();
    double rounding = 1e-16 * Arrays.stream(factors).map(Math::abs).sum();
    return new Covariance() {
      @Override
      public DMatrixRMaj matrix(Probe first, Probe second) {
        return total(
            first.rows(),
            second.rows(),
            first.operator() != Probe.Operator.VALUE || second.operator() != Probe.Operator.VALUE,
            term -> term.matrix(first, second));
      }

      @Override
      public double[] diagonal(Probe probe) {
        return total(
                probe.rows(),
                1,
                probe.operator() != Probe.Operator.VALUE,
                term -> Matrices.column(term.diagonal(probe)))
            .data;
      }

      private DMatrixRMaj total(
          int rows, int columns, boolean differentiated, Function<Covariance, DMatrixRMaj> part) {
        DMatrixRMaj total = Matrices.zeros(rows, columns);
        for (int term = 0; term < factors.length; term++) {
          Work.checkInterrupt();
          if (Math.abs(factors[term]) > (differentiated ? 0 : rounding)) {
            add(total.data, factors[term], part.apply(terms.apply(term)).data);
          }
        }
        return total;
      }
    };
  }

  private static void add(double[] total, double factor, double[] term) {
    Work.forRanges(
        total.length,
        ENTRIES_PER_TASK,
        (from, to) -> {
          for (int entry = from; entry < to; entry++) {
            total[entry] += factor * term[entry];
          }
        });
  }

  /** The pointwise product, with derivatives by the product rule. */
  public static Covariance product(Covariance left, Covariance right) {
    return (first, second) -> {
      DMatrixRMaj product = Matrices.zeros(first.rows(), second.rows());
      for (Probe[] rowSplit : splits(first)) {
        for (Probe[] columnSplit : splits(second)) {
          DMatrixRMaj one = left.matrix(rowSplit[0], columnSplit[0]);
          DMatrixRMaj other = right.matrix(rowSplit[1], columnSplit[1]);
          addProduct(product, one, other);
        }
      }
      return product;
    };
  }

  /** The ways in which the product rule hands a probe's derivative to one of two factors. */
  static List<Probe[]> splits(Probe probe) {
    if (!probe.isGradient()) {
      return List.<Probe[]>of(new Probe[] {probe, probe});
    }
    Probe values = Probe.values(probe.points());
    return List.of(new Probe[] {probe, values}, new Probe[] {values, probe});
  }

  /** Adds one ⊙ other, repeating the rows and columns of a factor that has only one per point. */
  static void addProduct(DMatrixRMaj total, DMatrixRMaj one, DMatrixRMaj other) {
    if (total.getNumElements() == 0) {
      return;
    }
    int oneRows = total.numRows / one.numRows;
    int oneColumns = total.numCols / one.numCols;
    int otherRows = total.numRows / other.numRows;
    int otherColumns = total.numCols / other.numCols;
    for (int row = 0; row < total.numRows; row++) {
      int start = row * total.numCols;
      int oneStart = row / oneRows * one.numCols;
      int otherStart = row / otherRows * other.numCols;
      if (oneColumns == 1 && otherColumns == 1) {
        for (int column = 0; column < total.numCols; column++) {
          total.data[start + column] +=
              one.data[oneStart + column] * other.data[otherStart + column];
        }
      } else {
        for (int column = 0; column < total.numCols; column++) {
          total.data[start + column] +=
              one.data[oneStart + column / oneColumns]
                  * other.data[otherStart + column / otherColumns];
        }
      }
    }
  }
}
