package dev.beltrami.mesh;

import dev.beltrami.geometry.Manifold;
import dev.beltrami.testkit.ManifoldContract;
import org.junit.jupiter.api.Nested;

/** A mesh keeps the contract of a manifold. */
class ContractsTest {
  private static final Mesh MESH = Mesh.icosphere(3);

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
