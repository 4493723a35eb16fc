package dev.beltrami.geometry;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.internal.algebra.DerivedFeatures;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A finite list of functions on a manifold that are evaluated together: eigenfunctions, Fourier
 * features or sample paths. Immutable and thread-safe. Returned matrices are the caller's to
 * change.
 */
public interface Features {
  /** The number of functions. */
  int size();

  /** A row for each measurement of the probe, a column for each function. */
  DMatrixRMaj at(Probe probe);

  /** A row for each point, a column for each function. */
  default DMatrixRMaj at(Points points) {
    return at(Probe.values(points));
  }

  /** The values of one of the functions. */
  default double[] at(Points points, int function) {
    if (function < 0 || function >= size()) {
      throw new BeltramiException("There is no function " + function + " among " + size() + ".");
    }
    return Probe.values(points)
        .inBatches(size(), batch -> Matrices.column(Matrices.columnOf(at(batch), function)))
        .data;
  }

  /** Linear combinations of these functions, one for each column of the coefficients. */
  default Features combine(DMatrixRMaj coefficients) {
    DMatrixRMaj kept = coefficients.copy();
    return new DerivedFeatures(
        kept.numCols,
        probe -> probe.inBatches(size(), batch -> Dense.algebra().multiply(at(batch), kept)),
        more -> combine(Dense.algebra().multiply(kept, more)));
  }

  /** The first {@code factors.length} functions, each times its factor. */
  default Features scale(double[] factors) {
    double[] kept = factors.clone();
    return new DerivedFeatures(
        kept.length,
        probe -> Matrices.scaleColumns(at(probe), kept),
        coefficients -> {
          DMatrixRMaj all = Matrices.zeros(size(), coefficients.numCols);
          for (int entry = 0; entry < coefficients.getNumElements(); entry++) {
            all.data[entry] = kept[entry / all.numCols] * coefficients.data[entry];
          }
          return combine(all);
        });
  }

  /** The functions at these places, which may repeat. */
  default Features select(int... functions) {
    int[] kept = functions.clone();
    return new DerivedFeatures(
        kept.length,
        probe -> {
          DMatrixRMaj all = at(probe);
          DMatrixRMaj chosen = Matrices.zeros(all.numRows, kept.length);
          for (int row = 0; row < all.numRows; row++) {
            for (int column = 0; column < kept.length; column++) {
              chosen.unsafe_set(row, column, all.get(row, kept[column]));
            }
          }
          return chosen;
        },
        coefficients -> {
          DMatrixRMaj all = Matrices.zeros(size(), coefficients.numCols);
          for (int entry = 0; entry < coefficients.getNumElements(); entry++) {
            all.add(kept[entry / all.numCols], entry % all.numCols, coefficients.data[entry]);
          }
          return combine(all);
        });
  }

  /** Each function times the one at the same place among the others. */
  default Features times(Features others) {
    return of(
        size(),
        probe -> {
          DMatrixRMaj product = Matrices.zeros(probe.rows(), size());
          for (Probe[] split : Covariances.splits(probe)) {
            Covariances.addProduct(product, at(split[0]), others.at(split[1]));
          }
          return product;
        });
  }

  /** Each function times each of the others, whose place runs fastest. */
  default Features tensor(Features others) {
    int count = Math.multiplyExact(size(), others.size());
    return select(IntStream.range(0, count).map(place -> place / others.size()).toArray())
        .times(
            others.select(IntStream.range(0, count).map(place -> place % others.size()).toArray()));
  }

  /** Functions given by a lambda. */
  static Features of(int size, Function<Probe, DMatrixRMaj> evaluation) {
    return new Features() {
      @Override
      public int size() {
        return size;
      }

      @Override
      public DMatrixRMaj at(Probe probe) {
        return evaluation.apply(probe);
      }
    };
  }

  /** No functions. */
  static Features none() {
    return of(0, probe -> Matrices.zeros(probe.rows(), 0));
  }

  /** The functions of each part in turn. */
  static Features concat(List<Features> parts) {
    List<Features> kept = List.copyOf(parts);
    return new DerivedFeatures(
        kept.stream().mapToInt(Features::size).sum(),
        probe -> Matrices.beside(kept.stream().map(part -> part.at(probe)).toList()),
        coefficients -> {
          List<Features> terms = new ArrayList<>();
          int next = 0;
          for (Features part : kept) {
            terms.add(part.combine(Matrices.rowsOf(coefficients, next, next + part.size())));
            next += part.size();
          }
          return sum(coefficients.numCols, terms);
        });
  }

  /** The sum of the functions at each place, over terms that each have so many. */
  static Features sum(int size, List<Features> terms) {
    List<Features> kept = List.copyOf(terms);
    return new DerivedFeatures(
        size,
        probe -> {
          DMatrixRMaj sum = Matrices.zeros(probe.rows(), size);
          kept.forEach(term -> CommonOps_DDRM.addEquals(sum, term.at(probe)));
          return sum;
        },
        coefficients ->
            sum(
                coefficients.numCols,
                kept.stream().map(term -> term.combine(coefficients)).toList()));
  }
}
