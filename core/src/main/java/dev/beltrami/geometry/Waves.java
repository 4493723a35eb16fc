package dev.beltrami.geometry;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** Random eigenfunctions of −Δ, with the eigenvalue of each. */
public final class Waves {
  private final Features functions;
  private final double[] eigenvalues;

  /** Takes one eigenvalue for each function. */
  public Waves(Features functions, double[] eigenvalues) {
    this.functions = functions;
    this.eigenvalues = eigenvalues.clone();
  }

  /** The waves of a product, from independent waves of each factor. */
  public static Waves product(Factored product, List<Waves> factors) {
    Features functions =
        IntStream.range(0, factors.size())
            .mapToObj(factor -> product.lift(factors.get(factor).functions, factor))
            .reduce(Features::times)
            .orElseThrow();
    double[] sums = new double[functions.size()];
    Arrays.setAll(
        sums, wave -> factors.stream().mapToDouble(factor -> factor.eigenvalues[wave]).sum());
    return new Waves(functions, sums);
  }

  /** The waves. */
  public Features functions() {
    return functions;
  }

  /** The eigenvalue of each wave. */
  public double[] eigenvalues() {
    return eigenvalues.clone();
  }
}
