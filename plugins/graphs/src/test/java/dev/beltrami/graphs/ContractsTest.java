package dev.beltrami.graphs;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.matern.Matern;
import dev.beltrami.testkit.KernelFamilyContract;
import dev.beltrami.testkit.ManifoldContract;
import org.junit.jupiter.api.Nested;

/** A graph keeps the contract of a manifold, and a kernel on it that of a family. */
class ContractsTest {
  private static final Graph GRAPH = GraphTest.tangle(80);

  @Nested
  class OfGraph extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return GRAPH;
    }
  }

  @Nested
  class OfMatern extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(GRAPH).lengthScale(3);
    }
  }
}
