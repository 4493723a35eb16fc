package dev.beltrami.fractional;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.testkit.KernelFamilyContract;
import org.junit.jupiter.api.Disabled;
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

    @Test
    @Disabled(
        "Off Euclidean space its features are kriged between landmarks, and lack the variance below their spacing")
    @Override
    public void randomFeaturesAverageToTheKernel() {
      super.randomFeaturesAverageToTheKernel();
    }
  }
}
