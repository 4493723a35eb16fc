package dev.beltrami.matern;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.RealProjective;
import dev.beltrami.manifolds.SpecialOrthogonal;
import dev.beltrami.manifolds.SpecialUnitary;
import dev.beltrami.testkit.KernelFamilyContract;
import org.junit.jupiter.api.Nested;

/** The family keeps its contract on the groups and projective spaces. */
class GroupKernelContractsTest {

  @Nested
  class OnSO3 extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(SpecialOrthogonal.of(3));
    }
  }

  @Nested
  class OnSO6 extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(SpecialOrthogonal.of(6)).lengthScale(0.5).levels(8);
    }
  }

  @Nested
  class OnSU3 extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(SpecialUnitary.of(3)).lengthScale(0.6).levels(12);
    }
  }

  @Nested
  class OnProjectiveSpace extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(RealProjective.of(4)).nu(2.5).lengthScale(0.4);
    }
  }

  @Nested
  class OnPoses extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(Product.of(SpecialOrthogonal.of(3), Euclidean.of(3)))
          .nu(2.5)
          .lengthScales(1.2, 2);
    }
  }
}
