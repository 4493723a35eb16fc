package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Eigenpairs;
import org.ejml.data.DMatrixRMaj;

/**
 * A mesh's eigenvectors as functions. At vertices, combinations are read straight off the vectors.
 */
final class Eigenfunctions implements Features {
  private final HatFunctions hats;
  private final Eigenpairs pairs;
  private final Features functions;

  Eigenfunctions(HatFunctions hats, Eigenpairs pairs, int levels) {
    this.hats = hats;
    this.pairs = pairs;
    functions =
        hats.functions(
            levels, (unknown, target, offset) -> pairs.copyRow(unknown, levels, target, offset));
  }

  @Override
  public int size() {
    return functions.size();
  }

  @Override
  public DMatrixRMaj at(Probe probe) {
    return functions.at(probe);
  }

  @Override
  public Features combine(DMatrixRMaj coefficients) {
    return new Combinations(coefficients.copy());
  }

  private final class Combinations implements Features {
    private final DMatrixRMaj coefficients;

    Combinations(DMatrixRMaj coefficients) {
      if (coefficients.numRows != functions.size()) {
        throw new BeltramiException(
            functions.size()
                + " functions need as many rows of coefficients, not "
                + coefficients.numRows
                + ".");
      }
      this.coefficients = coefficients;
    }

    @Override
    public int size() {
      return coefficients.numCols;
    }

    @Override
    public DMatrixRMaj at(Probe probe) {
      return probe.inBatches(
          functions.size(),
          batch ->
              hats.unknownsAt(batch)
                  .map(unknowns -> pairs.combine(unknowns, coefficients))
                  .orElseGet(() -> Dense.algebra().multiply(functions.at(batch), coefficients)));
    }

    @Override
    public Features combine(DMatrixRMaj more) {
      return new Combinations(Dense.algebra().multiply(coefficients, more));
    }
  }
}
