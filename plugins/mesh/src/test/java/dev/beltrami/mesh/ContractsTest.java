package dev.beltrami.mesh;

import dev.beltrami.geometry.Manifold;
import dev.beltrami.testkit.ManifoldContract;
import org.junit.jupiter.api.Nested;

/** A mesh keeps the contract of a manifold. */
class ContractsTest {
  private static final Mesh MESH = Mesh.icosphere(3);
  private static final Mesh REGION = Region.box(40, 60, 170, -160).radius(1).mesh(0.025);

  @Nested
  class OfRegion extends ManifoldContract {

    @Override
    protected Manifold manifold() {
      return REGION;
    }

    @Override
    protected double distanceTolerance() {
      return 0.05;
    }
  }

  @Nested
  class OfMesh extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return MESH;
    }

    /** Geodesics converge at first order, and an edge here is 5% of the extent. */
    @Override
    protected double distanceTolerance() {
      return 0.05;
    }
  }
}
