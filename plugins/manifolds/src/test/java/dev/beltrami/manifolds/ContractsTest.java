package dev.beltrami.manifolds;

import dev.beltrami.geometry.Manifold;
import dev.beltrami.testkit.ManifoldContract;
import org.junit.jupiter.api.Nested;

/** Every manifold keeps the contract that a third party's must. */
class ContractsTest {

  @Nested
  class OfCircle extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return Circle.unit().radius(3);
    }
  }

  @Nested
  class OfSphere extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return Sphere.of(2).radius(6371);
    }
  }

  @Nested
  class OfThreeSphere extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return Sphere.of(3);
    }
  }

  @Nested
  class OfTorus extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return Torus.of(2);
    }
  }

  @Nested
  class OfEuclidean extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return Euclidean.of(3);
    }
  }

  @Nested
  class OfCylinder extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return Product.cylinder();
    }
  }

  @Nested
  class OfProduct extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return Product.of(Sphere.of(2), Circle.unit());
    }
  }

  @Nested
  class OfKleinBottle extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return KleinBottle.unit();
    }
  }

  @Nested
  class OfDisk extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return Disk.unit();
    }
  }

  @Nested
  class OfHyperbolicPlane extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return Hyperbolic.of(2);
    }
  }

  @Nested
  class OfHyperbolicSpace extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return Hyperbolic.of(3);
    }
  }

  @Nested
  class OfHyperbolicSixSpace extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return Hyperbolic.of(6);
    }
  }

  @Nested
  class OfTwoByTwoMatrices extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return PositiveDefinite.of(2).centre(4e6, 1, 1, 1e-3);
    }
  }

  @Nested
  class OfFiveByFiveMatrices extends ManifoldContract {
    @Override
    protected Manifold manifold() {
      return PositiveDefinite.of(5);
    }
  }
}
