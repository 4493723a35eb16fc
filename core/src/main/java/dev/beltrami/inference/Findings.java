package dev.beltrami.inference;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.inference.internal.fit.Diagnosis;
import dev.beltrami.inference.internal.fit.Fit;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.internal.precision.MeshResolution;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** What a user should know of a posterior, or act on, as the sentences of one notice. */
final class Findings {
  /**
   * Truncation or an approximate kernel is announced if its error is more of the kernel's variance
   * than this.
   */
  private static final double LARGE_LOSS = 0.01;

  private Findings() {}

  /** Of the fit, if there was one, and of these particular data. */
  static List<String> ofResult(Problem problem, Solution solution, Fit.@Nullable Fitted fit) {
    List<String> findings = new ArrayList<>(fit == null ? List.of() : Diagnosis.of(fit));
    if (findings.isEmpty()) {
      solution.warning(problem).ifPresent(findings::add);
    }
    solution.notice().ifPresent(findings::add);
    return findings;
  }

  /** Of the approximations in the model, which stay when it is given more data. */
  static List<String> ofModel(Kernel kernel, Problem problem, Solution solution) {
    List<String> findings = new ArrayList<>(solution.caveat().stream().toList());
    MeshResolution.notice(kernel, problem).ifPresent(findings::add);
    double dropped = kernel.droppedVariance();
    if (dropped > LARGE_LOSS) {
      findings.add(
          String.format(
              Locale.ROOT,
              "At these parameters, truncation drops %.1f%% of the variance of %s. Keep more levels%s.",
              100 * dropped,
              kernel,
              kernel.manifold().capability(FiniteElements.class).isPresent()
                  ? kernel.manifold().dimension() == 0
                      ? ", or use allLevels()"
                      : ", use allLevels(), or refine the mesh"
                  : ""));
    }
    double error = kernel.approximationError();
    if (error > LARGE_LOSS) {
      findings.add(
          String.format(
              Locale.ROOT,
              "At these parameters, the covariances of %s are approximate, with an error of at most %.1f%% of the variance. The kernel is still a valid covariance, so this matters only if you compare it with another implementation.",
              kernel,
              100 * error));
    }
    return findings;
  }
}
