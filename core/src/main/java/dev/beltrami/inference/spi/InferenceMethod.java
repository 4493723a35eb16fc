package dev.beltrami.inference.spi;

import dev.beltrami.BeltramiException;
import dev.beltrami.inference.Likelihood;
import java.util.function.Function;

/**
 * A way to compute the posterior of a Gaussian process at fixed parameters. Beltrami builds fits,
 * trends, scores, cross-validation, samples and figures on it. This one uses only the first 500
 * observed points:
 *
 * <pre>{@code
 * InferenceMethod subset = problem -> {
 *   int[] first = IntStream.range(0, Math.min(500, problem.pointCount())).toArray();
 *   return Inference.exact().method().condition(problem.select(first));
 * };
 * Gp.prior(kernel).inference(Inference.of(subset)).fit(x, y);
 * }</pre>
 *
 * <p>A method must be immutable and thread-safe. Its {@code toString} names it in a printed
 * posterior. If it implements {@link dev.beltrami.saving.Savable}, models that use it can be saved,
 * and loading conditions on the saved data again.
 */
@FunctionalInterface
public interface InferenceMethod {
  /**
   * Conditions the field on the data. A fit calls this many times, at different parameters and also
   * on subsets of the data.
   *
   * <p>The same problem must always give the same result, and the log evidence must change smoothly
   * with the parameters. A method that uses random numbers should therefore fix their seed.
   *
   * @param problem has at least one observation, and a likelihood that the method supports
   * @throws BeltramiException if the problem cannot be solved. A fit then avoids these parameters,
   *     and shows the message if it finds no others
   */
  LatentPosterior condition(InferenceProblem problem);

  /**
   * Whether the method can handle a likelihood. By default it handles only Gaussian noise, and a
   * model with any other likelihood is refused with an error.
   */
  default boolean supports(Likelihood likelihood) {
    return likelihood.equals(Likelihood.gaussian());
  }

  /**
   * The posterior as a function of the {@linkplain InferenceProblem#priorMean prior mean}, with the
   * rest of the problem held fixed. A trend is estimated from many such posteriors, and some
   * samples are drawn from them. By default each is computed anew. Override this if they can share
   * work, such as one factorisation.
   */
  default Function<double[], LatentPosterior> forPriorMeans(InferenceProblem problem) {
    return priorMean -> condition(problem.withPriorMean(priorMean));
  }
}
