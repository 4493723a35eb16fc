package dev.beltrami.inference.internal.precision;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.SpectralKernel;
import dev.beltrami.covariance.internal.composite.SumKernel;
import dev.beltrami.covariance.internal.elements.AllLevelsKernel;
import dev.beltrami.geometry.FiniteElements;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * One term of a kernel: a field whose density is proportional to x^(−α), where x = 1 + λ / shift.
 *
 * @param exponent α, which is ν + d/2 for a Matérn kernel
 */
record PowerTerm(double variance, double shift, double exponent) {
  /** An exponent this near a whole number is taken as that. The kernel changes by about as much. */
  static final double NEARLY_WHOLE = 1e-4;

  /** Higher powers of the Laplacian are neither sparse, nor within reach of double precision. */
  private static final int MOST_DEGREE = 5;

  /** The step of central differences in a parameter's logarithm. */
  private static final double STEP = 1e-5;

  /** The derivatives of log variance, log shift and α in the logarithm of a parameter. */
  record Rates(double variance, double shift, double exponent) {}

  /** The terms of a kernel, or an error that says why it has no sparse precision. */
  static List<PowerTerm> of(Kernel kernel) {
    return SumKernel.termsOf(kernel).stream()
        .map(
            term ->
                find(term)
                    .orElseThrow(
                        () ->
                            new BeltramiException(
                                "Inference.precision() needs a Matérn kernel with allLevels() and ν + d/2 below %d, on a mesh or a graph, or a sum of such kernels. %s is not one."
                                    .formatted(MOST_DEGREE + 1, term))))
        .toList();
  }

  static Optional<PowerTerm> find(Kernel term) {
    return family(term)
        .flatMap(family -> family.spectralDensity().inversePower())
        .map(
            power ->
                new PowerTerm(term.parameter("variance").value(), power.shift(), power.exponent()))
        .filter(found -> found.degree() <= MOST_DEGREE);
  }

  /** On a small graph, a family is by itself the sum over all levels. */
  private static Optional<SpectralKernel> family(Kernel term) {
    if (term instanceof AllLevelsKernel whole) {
      return Optional.of(whole.family());
    }
    return term instanceof SpectralKernel family
            && family.manifold().capability(FiniteElements.class).isPresent()
            && family.levels().isEmpty()
            && !family.isForVectors()
            && family.allLevels().equals(family)
        ? Optional.of(family)
        : Optional.empty();
  }

  /** What a parameter of the kernel does to each term. */
  static List<Rates> rates(Kernel kernel, String parameter) {
    double value = kernel.parameter(parameter).value();
    List<PowerTerm> above = of(kernel.with(parameter, value * Math.exp(STEP)));
    List<PowerTerm> below = of(kernel.with(parameter, value * Math.exp(-STEP)));
    return IntStream.range(0, above.size())
        .mapToObj(
            term ->
                new Rates(
                    Math.log(above.get(term).variance / below.get(term).variance) / (2 * STEP),
                    Math.log(above.get(term).shift / below.get(term).shift) / (2 * STEP),
                    (above.get(term).exponent - below.get(term).exponent) / (2 * STEP)))
        .toList();
  }

  /** The whole part of α. */
  int degree() {
    return (int) (exponent + NEARLY_WHOLE);
  }

  boolean isWhole() {
    return exponent - degree() < NEARLY_WHOLE;
  }

  /** The rest of α. */
  double fraction() {
    return isWhole() ? 0 : exponent - degree();
  }
}
