package dev.beltrami.graphs;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.matern.Matern;
import dev.beltrami.testkit.KernelFamilyContract;
import dev.beltrami.testkit.ManifoldContract;
import dev.beltrami.vectorfields.HodgeMatern;
import org.junit.jupiter.api.Nested;

/** Each space keeps the contract of a manifold, and a kernel on it that of a family. */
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
  class OfNormalisedGraph extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return GRAPH.normalised();
    }
  }

  @Nested
  class OfEdges extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return GraphEdgesTest.SPACE;
    }
  }

  @Nested
  class OfHypercube extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return Hamming.of(6, 2);
    }
  }

  @Nested
  class OfWords extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return Hamming.of(4, "ACG");
    }
  }

  @Nested
  class OfLongWords extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return Hamming.of(170, 4);
    }
  }

  @Nested
  class OfMaternOnNormalisedGraph extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(GRAPH.normalised()).lengthScale(3);
    }
  }

  @Nested
  class OfMaternOnWords extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(Hamming.of(5, 3)).nu(4).lengthScale(2);
    }
  }

  @Nested
  class OfHeatOnLongWords extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return Matern.on(Hamming.of(1000, 4)).nu(Double.POSITIVE_INFINITY).lengthScale(2.1);
    }
  }

  @Nested
  class OfFlows extends KernelFamilyContract {
    @Override
    protected Kernel kernel() {
      return HodgeMatern.on(GraphEdgesTest.SPACE).compositional();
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
