package dev.beltrami.inference.internal.method;

import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.lazy.Memoized;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.LatentField;
import dev.beltrami.inference.internal.model.Problem;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.inference.spi.InferenceProblem;
import dev.beltrami.inference.spi.LatentPosterior;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Supplier;
import org.ejml.data.DMatrixRMaj;

/** The solution of a built-in method, as the public interface shows it. */
final class SolvedProblem implements LatentPosterior {
  private final Problem problem;
  private final Solution solution;
  private final Supplier<LatentField> field;

  SolvedProblem(Method method, InferenceProblem given) {
    problem = FixedProblem.unwrap(given);
    solution = method.prepare(problem).solve(problem.given());
    field = new Memoized<>(solution::conditionalField);
  }

  @Override
  public double logEvidence() {
    return solution.logEvidence();
  }

  @Override
  public double[] mean(Probe probe) {
    return field.get().mean(probe);
  }

  @Override
  public DMatrixRMaj covariance(Probe probe) {
    return field.get().covariance(probe);
  }

  @Override
  public double[] variance(Probe probe) {
    return field.get().variance(probe);
  }

  /** Pseudo-observations hide how the noise and the likelihood's parameters enter. */
  @Override
  public OptionalDouble logEvidenceDerivative(String parameter) {
    boolean isKnown =
        parameter.equals(Hyperparameters.NOISE)
            ? problem.hasSharedNoise()
            : problem.given().names().contains(parameter);
    return isKnown
        ? OptionalDouble.of(solution.derivatives(List.of(parameter)).gradient[0])
        : OptionalDouble.empty();
  }

  @Override
  public Optional<Features> paths(long[] seeds, OptionalInt features) {
    return Optional.of(field.get().paths(seeds, features));
  }

  @Override
  public Optional<String> notice() {
    return solution.warning(problem).or(solution::caveat);
  }
}
