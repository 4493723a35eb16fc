package dev.beltrami.manifolds.internal.flat;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.ScaledMixture;
import org.ejml.data.DMatrixRMaj;

/** One mixture by two methods, of which the second has a table that only a large matrix repays. */
record MixtureBySize(ScaledMixture direct, ScaledMixture tabulated) implements ScaledMixture {
  private static final int PAIRS_FOR_TABLE = 20_000;

  @Override
  public Covariance covariance() {
    return new Choice(direct.covariance(), tabulated.covariance());
  }

  @Override
  public Covariance derivative(double[] ofLogScales, double[] ofWeights) {
    return new Choice(
        direct.derivative(ofLogScales, ofWeights), tabulated.derivative(ofLogScales, ofWeights));
  }

  private record Choice(Covariance small, Covariance large) implements Covariance {
    @Override
    public DMatrixRMaj matrix(Probe first, Probe second) {
      long pairs = (long) first.points().size() * second.points().size();
      return (pairs < PAIRS_FOR_TABLE ? small : large).matrix(first, second);
    }

    @Override
    public double[] diagonal(Probe probe) {
      return small.diagonal(probe);
    }
  }
}
