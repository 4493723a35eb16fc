package dev.beltrami.eigensolvers;

import dev.beltrami.eigensolvers.internal.dense.DenseSolver;
import dev.beltrami.eigensolvers.internal.slicing.SlicingSolver;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.testkit.EigensolverContract;
import org.junit.jupiter.api.Nested;

/** Both solvers keep the contract that a third party's must. */
class ContractsTest {

  @Nested
  class OfDense extends EigensolverContract {
    @Override
    protected Eigensolver solver() {
      return new DenseSolver();
    }
  }

  @Nested
  class OfSlicing extends EigensolverContract {
    @Override
    protected Eigensolver solver() {
      return new SlicingSolver();
    }
  }
}
