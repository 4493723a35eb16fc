package dev.beltrami.inference.internal.model;

import dev.beltrami.Seeds;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * A field g plus a trend hᵀβ, as in universal kriging. With b the mean of β, and r the functions
 * that the field absorbs, g + hᵀβ = (g given b) + hᵀb + (h − r)ᵀ(β − b), whose random terms are
 * independent (Rasmussen and Williams, 2006, §2.7).
 */
record TrendedField(LatentField given, Coefficients coefficients, Features trend)
    implements LatentField {
  private DMatrixRMaj unabsorbed(Probe probe) {
    return CommonOps_DDRM.subtract(trend.at(probe), coefficients.absorbed.at(probe), null);
  }

  @Override
  public double[] mean(Probe probe) {
    return Columns.plus(
        given.mean(probe), 1, trend.combine(Matrices.column(coefficients.mean)).at(probe).data);
  }

  @Override
  public double[] variance(Probe probe) {
    return Columns.plus(
        given.variance(probe), 1, Columns.squares(coefficients.whiten(unabsorbed(probe))));
  }

  @Override
  public double varianceOfSum(Probe probe, double[] weights) {
    DMatrixRMaj sum =
        Dense.algebra().multiply(Matrices.column(weights), true, unabsorbed(probe), false);
    return given.varianceOfSum(probe, weights) + Columns.squares(coefficients.whiten(sum))[0];
  }

  @Override
  public DMatrixRMaj covariance(Probe probe) {
    DMatrixRMaj covariance = given.covariance(probe);
    CommonOps_DDRM.addEquals(
        covariance, Dense.algebra().gram(coefficients.whiten(unabsorbed(probe))));
    return covariance;
  }

  @Override
  public DMatrixRMaj crossCovariance(Probe many, Probe few) {
    DMatrixRMaj covariance = given.crossCovariance(many, few);
    CommonOps_DDRM.addEquals(
        covariance,
        Dense.algebra()
            .multiply(
                coefficients.whiten(unabsorbed(many)),
                true,
                coefficients.whiten(unabsorbed(few)),
                false));
    return covariance;
  }

  @Override
  public Features paths(long[] seeds, OptionalInt features) {
    DMatrixRMaj errors =
        Dense.algebra()
            .solve(coefficients.lower, true, Seeds.normalColumns(trend.size(), seeds, 4));
    DMatrixRMaj draws = errors.copy();
    Arrays.setAll(
        draws.data, entry -> errors.data[entry] + coefficients.mean[entry / seeds.length]);
    CommonOps_DDRM.changeSign(errors);
    return Features.sum(
        seeds.length,
        List.of(
            given.paths(seeds, features),
            trend.combine(draws),
            coefficients.absorbed.combine(errors)));
  }
}
