package dev.beltrami.matern;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.PositiveDefinite;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.testkit.KernelFamilyContract;
import org.junit.jupiter.api.Nested;

/** Both families keep the contract that a third party's must. */
class ContractsTest {
  private static final Mesh MESH = Mesh.icosphere(2);

  @Nested
  class OnSphere extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(Sphere.of(2)).nu(2.5).lengthScale(0.7);
    }
  }

  @Nested
  class OnMesh extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(MESH).levels(16);
    }
  }

  @Nested
  class OnAllLevelsOfAMesh extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(Mesh.icosphere(1)).lengthScale(0.7).allLevels();
    }
  }

  @Nested
  class SquaredExponentialOnCylinder extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(Product.cylinder()).nu(Double.POSITIVE_INFINITY).lengthScales(0.8, 1.5);
    }
  }

  @Nested
  class OnHyperbolicFiveSpace extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(Hyperbolic.of(5)).nu(2.5);
    }
  }

  @Nested
  class OnTwoByTwoMatrices extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(PositiveDefinite.of(2)).nu(Double.POSITIVE_INFINITY).lengthScale(2);
    }
  }

  @Nested
  class OnThreeByThreeMatrices extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(PositiveDefinite.of(3)).lengthScale(3);
    }
  }

  @Nested
  class OnMatricesInTime extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(Product.of(PositiveDefinite.of(3), Euclidean.of(1)))
          .nu(Double.POSITIVE_INFINITY)
          .lengthScales(3, 0.8);
    }
  }
}
