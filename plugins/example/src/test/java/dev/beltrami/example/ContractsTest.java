package dev.beltrami.example;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.testkit.EigensolverContract;
import dev.beltrami.testkit.InferenceContract;
import dev.beltrami.testkit.KernelFamilyContract;
import dev.beltrami.testkit.LikelihoodContract;
import dev.beltrami.testkit.ManifoldContract;
import dev.beltrami.vectorfields.Hodge;
import org.junit.jupiter.api.Nested;

/** Each contribution inherits the tests of its kind. */
class ContractsTest {
  private static final Mesh MESH = Mesh.icosphere(2);

  @Nested
  class OfRotations extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return new Rotations();
    }
  }

  @Nested
  class OfLobpcg extends EigensolverContract {
    @Override
    protected Eigensolver solver() {
      return new Lobpcg();
    }
  }

  @Nested
  class OfDenseLaplace extends InferenceContract {
    @Override
    protected Inference inference() {
      return Inference.named("dense-laplace");
    }

    @Override
    protected Kernel kernel() {
      return Matern.on(Sphere.of(2)).nu(2.5).lengthScale(0.5);
    }
  }

  @Nested
  class OfGumbel extends LikelihoodContract {
    @Override
    protected Likelihood likelihood() {
      return Likelihood.named("gumbel");
    }
  }

  @Nested
  class OfRationalQuadraticOnSphere extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return RationalQuadratic.on(Sphere.of(2));
    }
  }

  @Nested
  class OfDivergenceFreeRationalQuadratic extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Hodge.of(RationalQuadratic.on(Sphere.of(2)).with("lengthScale", 0.3)).divergenceFree();
    }
  }

  @Nested
  class OfRationalQuadraticOnAllLevels extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return RationalQuadratic.on(Mesh.icosphere(1)).allLevels();
    }
  }

  @Nested
  class OfRationalQuadraticOnMesh extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return RationalQuadratic.on(MESH).levels(16);
    }
  }
}
