package dev.beltrami.vectorfields;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import dev.beltrami.testkit.KernelFamilyContract;
import org.junit.jupiter.api.Nested;

/** Every family keeps the contract that a third party's must. */
class ContractsTest {

  @Nested
  class OfProjected extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Projected.of(Matern.on(Sphere.of(2)));
    }
  }

  @Nested
  class OfHodgeMatern extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return HodgeMatern.on(Sphere.of(2));
    }
  }

  @Nested
  class OfCurlFree extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return HodgeMatern.on(Torus.of(2)).curlFree().levels(12);
    }
  }

  @Nested
  class OfDivergenceFree extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return HodgeMatern.on(Sphere.of(2)).divergenceFree().levels(12);
    }
  }

  @Nested
  class OfHarmonic extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return HodgeMatern.on(Torus.of(2)).harmonic();
    }
  }

  @Nested
  class OfCompositional extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return HodgeMatern.on(Torus.of(2)).levels(12).compositional();
    }
  }
}
