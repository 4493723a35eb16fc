package dev.beltrami.vectorfields.internal.projection;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.vectorfields.internal.hodge.HodgeSpectra;
import java.util.Locale;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * Splits vector fields that are not built from eigenfields. No local formula gives their parts, so
 * each field is fitted by the lowest eigenfields, by least squares at random points. That is exact
 * once the eigenfields span the field. Otherwise a notice says how much belongs to no part.
 */
public final class Helmholtz {
  private static final int FEWEST_FIELDS = 160;
  private static final int MOST_FIELDS = 1280;
  private static final int ROWS_PER_FIELD = 4;
  private static final double EXACT = 1e-14;

  private final Manifold manifold;

  /** Gives functions whose fit shows whether the eigenfields are enough. */
  private final Supplier<Features> typical;

  private @Nullable Regression regression;

  /** The coefficients of the eigenfields are the weights times a field's vectors at the nodes. */
  private record Regression(Features fields, Probe nodes, DMatrixRMaj weights, double missed) {
    DMatrixRMaj coefficients(DMatrixRMaj atNodes) {
      return Dense.algebra().multiply(weights, atNodes);
    }
  }

  public Helmholtz(Manifold manifold, Supplier<Features> typical) {
    this.manifold = manifold;
    this.typical = typical;
  }

  private synchronized Regression regression() {
    if (regression == null) {
      HodgeSpectra spectra = HodgeSpectra.all(manifold);
      Regression best = regress(spectra, FEWEST_FIELDS);
      for (int count = 2 * FEWEST_FIELDS;
          count <= MOST_FIELDS && best.missed() > EXACT;
          count *= 2) {
        best = regress(spectra, count);
      }
      if (best.missed() > EXACT) {
        Notices.post(
            String.format(
                Locale.ROOT,
                "The parts of a projected field are fitted by %d eigenfields, which miss %.2g%% of the prior's variance. For exact parts, use a HodgeMatern kernel.",
                best.fields().size(),
                100 * best.missed()));
      }
      regression = best;
    }
    return regression;
  }

  private Regression regress(HodgeSpectra spectra, int count) {
    DenseAlgebra algebra = Dense.algebra();
    Features fields =
        spectra
            .spectrum(spectra.zeroLevels() + spectra.levelsAboveZeroWithin(count))
            .eigenfunctions();
    Probe nodes =
        Probe.vectors(
            manifold.randomPoints(
                ROWS_PER_FIELD * Math.max(count, fields.size()) / manifold.dimension(), 0));
    DMatrixRMaj basis = fields.at(nodes);
    DMatrixRMaj lower =
        algebra
            .cholesky(algebra.gram(basis))
            .orElseThrow(
                () ->
                    new BeltramiException(
                        "A projected field on "
                            + manifold
                            + " cannot be split: random points do not tell its eigenfields apart. Use a Hodge–Matérn kernel."));
    DMatrixRMaj weights =
        algebra.solve(lower, true, algebra.solve(lower, false, Matrices.transpose(basis)));
    DMatrixRMaj trial = typical.get().at(nodes);
    DMatrixRMaj misses =
        CommonOps_DDRM.subtract(
            trial, algebra.multiply(basis, algebra.multiply(weights, trial)), null);
    // The fit has used up some of the rows' freedom.
    double free = 1 - fields.size() / (double) nodes.rows();
    return new Regression(
        fields,
        nodes,
        weights,
        Matrices.dot(misses.data, misses.data) / Matrices.dot(trial.data, trial.data) / free);
  }

  /** The same fields, which now answer for their parts too. */
  public Features features(Features whole) {
    return new Features() {
      private @Nullable Features fitted;

      private synchronized Features fitted() {
        if (fitted == null) {
          fitted =
              regression()
                  .fields()
                  .combine(regression().coefficients(whole.at(regression().nodes())));
        }
        return fitted;
      }

      @Override
      public int size() {
        return whole.size();
      }

      @Override
      public DMatrixRMaj at(Probe probe) {
        return (probe.operator().isPart() ? fitted() : whole).at(probe);
      }

      @Override
      public Features combine(DMatrixRMaj coefficients) {
        return features(whole.combine(coefficients));
      }
    };
  }

  /** The same covariance, which now answers for the parts too. */
  public Covariance covariance(Covariance whole) {
    return new Covariance() {
      /** The covariance of the eigenfields' coefficients. */
      private @Nullable DMatrixRMaj among;

      private synchronized DMatrixRMaj among() {
        if (among == null) {
          among = with(regression().nodes(), true);
        }
        return among;
      }

      private DMatrixRMaj with(Probe other, boolean fitted) {
        DMatrixRMaj cross = regression().coefficients(whole.matrix(regression().nodes(), other));
        return fitted ? regression().coefficients(Matrices.transpose(cross)) : cross;
      }

      @Override
      public DMatrixRMaj matrix(Probe first, Probe second) {
        if (!first.operator().isPart()) {
          return second.operator().isPart()
              ? Matrices.transpose(matrix(second, first))
              : whole.matrix(first, second);
        }
        DenseAlgebra algebra = Dense.algebra();
        return algebra.multiply(
            regression().fields().at(first),
            second.operator().isPart()
                ? algebra.multiply(among(), false, regression().fields().at(second), true)
                : with(second, false));
      }

      @Override
      public double[] diagonal(Probe probe) {
        if (!probe.operator().isPart()) {
          return whole.diagonal(probe);
        }
        return probe.inBatches(
                among().numRows,
                batch -> {
                  DMatrixRMaj values = regression().fields().at(batch);
                  CommonOps_DDRM.elementMult(values, Dense.algebra().multiply(values, among()));
                  return CommonOps_DDRM.sumRows(values, null);
                })
            .data;
      }

      @Override
      public Features combine(Probe anchors, DMatrixRMaj coefficients) {
        return anchors.operator().isPart()
            ? Covariance.super.combine(anchors, coefficients)
            : features(whole.combine(anchors, coefficients));
      }
    };
  }
}
