package dev.beltrami.inference.internal.precision;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.internal.composite.SumKernel;
import dev.beltrami.covariance.internal.elements.AllLevelsKernel;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.inference.internal.method.Method;
import dev.beltrami.inference.internal.method.Solver;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.variational.Separation;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.List;

/** Sparse factorisations of the precision of a field on finite elements. */
public record PrecisionMethod() implements Method, Savable {
  /** Above so many observations, dense algebra costs more, and inducing points miss detail. */
  private static final int MOST_DENSE_ROWS = 500;

  /** Above so many, an exact fit with all levels must solve again at every step. */
  private static final int MOST_SHARED_ROWS = 1400;

  private static final int MOST_EXACT_ROWS = 5000;

  /** Exact inference solves for each observation: above so many entries of the solutions. */
  private static final double MOST_SOLVED_ENTRIES = 5e6;

  /**
   * Whether this method serves a problem, and at less cost than a dense one. A fractional exponent
   * costs more, and a high one may be lost in rounding, so both wait for more data.
   */
  public static boolean isCheaper(Problem problem) {
    Kernel kernel = problem.given().kernel();
    if (!SumKernel.termsOf(kernel).stream()
        .allMatch(term -> term instanceof AllLevelsKernel && PowerTerm.find(term).isPresent())) {
      return false;
    }
    List<PowerTerm> terms = PowerTerm.of(kernel);
    boolean isWhole = terms.stream().allMatch(PowerTerm::isWhole);
    double rows = (double) problem.size();
    if (terms.stream().anyMatch(term -> term.degree() > 2)) {
      return rows > MOST_EXACT_ROWS;
    } else if (isWhole && rows * elements(kernel).mass().size() > MOST_SOLVED_ENTRIES) {
      return true;
    }
    return rows
        > (isWhole || !problem.likelihood().isGaussian() ? MOST_DENSE_ROWS : MOST_SHARED_ROWS);
  }

  private static FiniteElements elements(Kernel kernel) {
    return kernel.manifold().require(FiniteElements.class, "Inference.precision()");
  }

  @Override
  public Solver prepare(Problem problem) {
    Kernel kernel = problem.given().kernel();
    PowerTerm.of(kernel);
    Separation.requireNone(problem);
    return new PrecisionSolver(problem, elements(kernel), kernel.manifold().volume());
  }

  @Override
  public boolean samplesPrior() {
    return true;
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("precision");
  }

  @Override
  public String toString() {
    return "precision";
  }
}
