package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.Seeds;
import dev.beltrami.inference.internal.laplace.LaplacePosterior;
import dev.beltrami.inference.internal.laplace.SparseRows;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseCholesky;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** The normal law of the field at the sites, whose precision is P = UᵀU + a diagonal. */
record LatentLaw(
    LaplacePosterior posterior, InverseFactor prior, DistinctPoints sites, SparseCholesky cholesky)
    implements SiteLaw {
  /** A selected inverse of its own costs about so many factorisations. */
  private static final int INVERSE_COST = 12;

  private static final int ENTRIES_PER_BATCH = 1 << 23;

  @Override
  public Optional<DMatrixRMaj> draws(long[] seeds) {
    return Optional.of(posterior.root().draw(Seeds.normalColumns(sites.rows(), seeds, 3)));
  }

  private DMatrixRMaj asColumns(SparseRows weights) {
    return weights.asColumns(IntStream.range(0, weights.size()).toArray(), sites.rows());
  }

  /** A multiple of the width. */
  private int batch(int width) {
    return width * Math.max(4, Math.min(256, ENTRIES_PER_BATCH / sites.rows()) / width);
  }

  @Override
  public void addCovariance(SparseRows weights, DMatrixRMaj total) {
    addCrossCovariance(weights, weights, total);
    Matrices.symmetrize(total);
  }

  @Override
  public void addCrossCovariance(SparseRows many, SparseRows few, DMatrixRMaj total) {
    for (int from = 0; from < few.size(); from += batch(1)) {
      SparseRows some = few.range(from, Math.min(few.size(), from + batch(1)));
      DMatrixRMaj part = many.times(posterior.root().solve(asColumns(some)));
      for (int row = 0; row < part.numRows; row++) {
        for (int column = 0; column < part.numCols; column++) {
          total.add(row, from + column, part.get(row, column));
        }
      }
    }
  }

  @Override
  public void addBlocks(SparseRows weights, DMatrixRMaj total) {
    if (2.0 * cholesky.entries() * weights.size() > INVERSE_COST * cholesky.operations()
        && weights.size() > batch(1)) {
      addByInverse(weights, total);
      return;
    }
    int width = total.numCols;
    for (int from = 0; from < weights.size(); from += batch(width)) {
      SparseRows some = weights.range(from, Math.min(weights.size(), from + batch(width)));
      DMatrixRMaj whitened = posterior.root().whiten(asColumns(some));
      for (int start = 0; start < whitened.getNumElements(); start += some.size()) {
        for (int row = 0; row < some.size(); row++) {
          for (int column = 0; column < width; column++) {
            total.data[(from + row) * width + column] +=
                whitened.data[start + row] * whitened.data[start + row - row % width + column];
          }
        }
      }
    }
  }

  /** P is factored again with room for each point's neighbours, and inverted at those places. */
  private void addByInverse(SparseRows weights, DMatrixRMaj total) {
    GramPattern places =
        new GramPattern(SparseRows.stack(List.of(prior.rows, weights)), sites.rows());
    double[] entries = places.gram(prior.rows);
    double[] precisions = posterior.weights();
    for (int observation = 0; observation < precisions.length; observation++) {
      int row = sites.rowOfObservation[observation];
      entries[places.pattern.entry(row, row)] += precisions[observation];
    }
    double[] product =
        places.product(
            weights,
            SparseCholesky.analyse(places.pattern)
                .factor(places.pattern.withValues(entries))
                .orElseThrow(() -> JitterFloor.singular(prior.kernel))
                .selectedInverse());
    int width = total.numCols;
    for (int row = 0; row < weights.size(); row++) {
      for (int column = 0; column < width; column++) {
        // The rows of one point have the same places.
        int other = weights.starts[row - row % width + column] - weights.starts[row];
        for (int entry = weights.starts[row]; entry < weights.starts[row + 1]; entry++) {
          total.add(row, column, product[entry] * weights.values[entry + other]);
        }
      }
    }
  }
}
