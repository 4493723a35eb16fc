package dev.beltrami.manifolds;

import dev.beltrami.geometry.Manifold;
import dev.beltrami.testkit.ManifoldContract;
import org.junit.jupiter.api.Nested;

/** The groups and projective spaces keep the contract of a manifold. */
class GroupContractsTest {

  @Nested
  class OfSO3 extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return SpecialOrthogonal.of(3);
    }
  }

  @Nested
  class OfSU2 extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return SpecialUnitary.of(2);
    }
  }

  @Nested
  class OfProjectivePlane extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return RealProjective.of(2);
    }
  }

  @Nested
  class OfSU3 extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return SpecialUnitary.of(3);
    }
  }
}
