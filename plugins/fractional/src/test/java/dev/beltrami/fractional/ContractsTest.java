package dev.beltrami.fractional;

import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Points;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.testkit.KernelFamilyContract;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;

/** Every family keeps the contract that a third party's must. */
class ContractsTest {

  @Nested
  class OfRiesz extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Riesz.on(Sphere.of(2)).hurst(0.3);
    }

    @Override
    protected boolean isNormalised() {
      return false;
    }
  }

  @Nested
  class OfStationaryRiesz extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return StationaryRiesz.on(Hyperbolic.of(3)).hurst(0.3);
    }

    @Override
    protected boolean isNormalised() {
      return false;
    }
  }

  @Nested
  class OfBessel extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Bessel.on(Torus.of(2)).hurst(0.6);
    }

    @Override
    protected boolean isNormalised() {
      return false;
    }
  }

  @Nested
  class OfLevyIstasOnPlane extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return LevyIstas.on(Euclidean.of(2)).hurst(0.3);
    }

    @Override
    protected boolean isNormalised() {
      return false;
    }
  }

  @Nested
  class OfLevyIstasOnSphere extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return LevyIstas.on(Sphere.of(2)).hurst(0.3);
    }

    @Override
    protected boolean isNormalised() {
      return false;
    }

    /**
     * Off Euclidean space its features are kriged between landmarks, so they miss an increment over
     * their spacing.
     */
    @Test
    @Override
    public void randomFeaturesAverageToTheKernel() {
      Kernel kernel = kernel();
      Points x = kernel.manifold().randomPoints(200, 1);
      DMatrixRMaj features = kernel.randomFeatures(1024, 1).at(x);
      DMatrixRMaj missing =
          CommonOps_DDRM.subtract(
              kernel.matrix(x, x), CommonOps_DDRM.multTransB(features, features, null), null);
      assertThat(CommonOps_DDRM.trace(missing) / x.size())
          .isBetween(
              0.0, 2 * Math.pow(kernel.smoothBelow(), 2 * kernel.parameter("hurst").value()));
    }
  }
}
