package dev.beltrami.matern;

import dev.beltrami.covariance.Kernel;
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
}
