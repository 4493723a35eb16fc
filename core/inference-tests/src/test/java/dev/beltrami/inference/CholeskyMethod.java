package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.spi.InferenceMethod;
import dev.beltrami.inference.spi.InferenceProblem;
import dev.beltrami.inference.spi.LatentPosterior;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/** Gaussian regression with only the essentials of the public interface, sound or with a fault. */
record CholeskyMethod(Fault fault) implements InferenceMethod {
  enum Fault {
    NONE,
    NO_CONSTANT,
    NOISY_COVARIANCE,
    FIRST_NOISE,
    NO_PRIOR_MEAN,
    ABSOLUTE_JITTER,
    FIRST_PROBE,
    STALE_PRIOR_MEAN,
    ROUNDED_EVIDENCE,
    WRONG_DERIVATIVE,
    PRIOR_PATHS,
    ANY_LIKELIHOOD,
    SHORT_MEAN,
    NEGATIVE_VARIANCE,
    NO_EVIDENCE,
    UNCONVERGED
  }

  @Override
  public boolean supports(Likelihood likelihood) {
    return fault == Fault.ANY_LIKELIHOOD || InferenceMethod.super.supports(likelihood);
  }

  @Override
  public LatentPosterior condition(InferenceProblem problem) {
    return forPriorMeans(problem).apply(problem.priorMean());
  }

  @Override
  public Function<double[], LatentPosterior> forPriorMeans(InferenceProblem given) {
    InferenceProblem problem =
        fault == Fault.FIRST_PROBE
            ? given.select(IntStream.range(0, given.probes().get(0).points().size()).toArray())
            : given;
    DMatrixRMaj covariance = problem.priorCovariance();
    double[] noise = problem.noise();
    for (int row = 0; row < noise.length; row++) {
      double jitter = fault == Fault.ABSOLUTE_JITTER ? 1e-10 : 0;
      covariance.add(row, row, noise[fault == Fault.FIRST_NOISE ? 0 : row] + jitter);
    }
    DMatrixRMaj lower =
        Dense.algebra().cholesky(covariance).orElseThrow(() -> new BeltramiException("Singular."));
    return priorMean -> {
      double[] mean = fault == Fault.STALE_PRIOR_MEAN ? problem.priorMean() : priorMean;
      double[] residuals = problem.values();
      Arrays.setAll(
          residuals, row -> residuals[row] - (fault == Fault.NO_PRIOR_MEAN ? 0 : mean[row]));
      return new Result(
          fault, problem, lower, Dense.algebra().solve(lower, false, Matrices.column(residuals)));
    };
  }

  private record Result(
      Fault fault, InferenceProblem problem, DMatrixRMaj lower, DMatrixRMaj whitened)
      implements LatentPosterior {
    @Override
    public double logEvidence() {
      double constant = fault == Fault.NO_CONSTANT ? 0 : lower.numRows * Math.log(2 * Math.PI);
      double evidence =
          -(Matrices.dot(whitened.data, whitened.data) + constant) / 2
              - Arrays.stream(Matrices.diagonal(lower)).map(Math::log).sum();
      return switch (fault) {
        case ROUNDED_EVIDENCE -> Math.rint(1e5 * evidence) / 1e5;
        case NO_EVIDENCE -> Double.NaN;
        default -> evidence;
      };
    }

    private DMatrixRMaj across(Probe probe) {
      return Dense.algebra().solve(lower, false, problem.priorCovariance(probe));
    }

    @Override
    public double[] mean(Probe probe) {
      double[] mean = Dense.algebra().multiply(across(probe), true, whitened, false).data;
      return fault == Fault.SHORT_MEAN ? Arrays.copyOf(mean, 1) : mean;
    }

    @Override
    public DMatrixRMaj covariance(Probe probe) {
      DMatrixRMaj covariance = problem.kernel().matrix(probe, probe);
      CommonOps_DDRM.addEquals(
          covariance,
          fault == Fault.NEGATIVE_VARIANCE ? -100 : -1,
          Dense.algebra().gram(across(probe)));
      if (fault == Fault.NOISY_COVARIANCE) {
        CommonOps_DDRM.addEquals(
            covariance, problem.noise()[0], CommonOps_DDRM.identity(probe.rows()));
      }
      return covariance;
    }

    @Override
    public OptionalDouble logEvidenceDerivative(String parameter) {
      return fault == Fault.WRONG_DERIVATIVE ? OptionalDouble.of(0) : OptionalDouble.empty();
    }

    @Override
    public Optional<Features> paths(long[] seeds, OptionalInt features) {
      Features basis = problem.kernel().randomFeatures(64, 0);
      return Optional.of(basis.combine(Seeds.normalColumns(basis.size(), seeds, 0)))
          .filter(paths -> fault == Fault.PRIOR_PATHS);
    }

    @Override
    public Optional<String> notice() {
      return Optional.of("It gave up.").filter(sentence -> fault == Fault.UNCONVERGED);
    }
  }
}
