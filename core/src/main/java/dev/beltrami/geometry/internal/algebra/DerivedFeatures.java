package dev.beltrami.geometry.internal.algebra;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;

/**
 * Features that are linear in others. Their combinations are handed down to those others, so that a
 * sample made of a thousand functions is never held as a thousand columns at every step.
 */
public record DerivedFeatures(
    int size, Function<Probe, DMatrixRMaj> evaluation, Function<DMatrixRMaj, Features> combination)
    implements Features {
  @Override
  public DMatrixRMaj at(Probe probe) {
    return evaluation.apply(probe);
  }

  @Override
  public Features combine(DMatrixRMaj coefficients) {
    if (coefficients.numRows != size) {
      throw new BeltramiException(
          size + " functions need as many rows of coefficients, not " + coefficients.numRows + ".");
    }
    return combination.apply(coefficients);
  }
}
