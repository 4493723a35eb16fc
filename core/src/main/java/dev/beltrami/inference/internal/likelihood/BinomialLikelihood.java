package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.BeltramiException;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import dev.beltrami.saving.SavedForm;
import java.util.List;

/** y counts the successes in some trials, each with probability 1 / (1 + e⁻ᶠ). */
public final class BinomialLikelihood extends BuiltIn {
  public static final Likelihood BERNOULLI =
      new BinomialLikelihood("Bernoulli", Support.BINARY, List.of());

  private static final LikelihoodCurve SUCCESS = LogisticCurve.ofOneOutcome(1, 0, -1);

  /** The column of trials, or none if there is always one trial. */
  private final List<String> columns;

  public BinomialLikelihood(String trials) {
    this("binomial", Support.COUNTS, List.of(trials));
  }

  private BinomialLikelihood(String name, Support support, List<String> columns) {
    super(name, support);
    this.columns = columns;
  }

  @Override
  public List<String> columns() {
    return columns;
  }

  @Override
  void check(String column, int row, double value) {
    if (!Deviances.isCount(value)) {
      throw new BeltramiException(
          "The column \"%s\" is %s in row %d, but a number of trials must be whole and not negative."
              .formatted(column, value, row));
    }
  }

  @Override
  Conditional conditional(Given given) {
    return new Trials(support(given), columns.isEmpty() ? 1 : given.get(columns.get(0)));
  }

  private static final class Trials extends CurveConditional {
    private final Support support;
    private final double trials;

    Trials(Support support, double trials) {
      this.support = support;
      this.trials = trials;
    }

    @Override
    Support support() {
      return support;
    }

    @Override
    public boolean admits(double y) {
      return Deviances.isCount(y) && y <= trials;
    }

    @Override
    public double link(double y) {
      return Math.log((y + 0.5) / (trials - y + 0.5));
    }

    @Override
    LikelihoodCurve curve(double y) {
      return y == 0 || y == trials
          ? LogisticCurve.ofOneOutcome(trials, 0, y == 0 ? 1 : -1)
          : new LogisticCurve(y, trials - y, y / (trials - y), 0);
    }

    @Override
    double mean(double mean, double variance) {
      if (variance == 0) {
        return trials * Deviances.logistic(mean);
      }
      double rarer = Math.exp(SUCCESS.logAverage(-Math.abs(mean), variance));
      return trials * (mean < 0 ? rarer : 1 - rarer);
    }

    /** From the rarer outcome, whose probability keeps its digits. */
    @Override
    double variance(double mean, double variance) {
      NormalRule rule = LogisticCurve.rule(-Math.abs(mean), variance, 0, 1e14);
      double average = rule.average(Deviances::logistic);
      return trials
          * rule.average(
              f -> {
                double p = Deviances.logistic(f);
                return p * (1 - p) + trials * (p - average) * (p - average);
              });
    }

    @Override
    ObservationDensity density(double mean, double variance) {
      double scatter = trials * Deviances.logistic(mean) * Deviances.logistic(-mean);
      return density(
          mean, variance, mean(mean), Math.sqrt(scatter * (1 + scatter * Math.min(variance, 1))));
    }
  }

  @Override
  public SavedForm savedForm() {
    return columns.isEmpty()
        ? SavedForm.of("bernoulli")
        : SavedForm.of("binomial").with("trials", columns.get(0));
  }
}
