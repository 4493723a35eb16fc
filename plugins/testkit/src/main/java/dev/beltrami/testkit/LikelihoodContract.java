package dev.beltrami.testkit;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import dev.beltrami.inference.Posterior;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import org.junit.jupiter.api.Test;

/**
 * The tests that every likelihood must pass. Extend this class, and override {@link #likelihood}.
 * The tests try latent values between −1.3 and 2. They also move each parameter away from its
 * value, since many errors vanish where a parameter is 1.
 */
public abstract class LikelihoodContract {
  private static final double[] LATENT = {-1.3, 0.4, 2};
  private static final double NOISE = 0.3;

  /**
   * The likelihood to test, with parameters that suit latent values near 1. To test a plugin's
   * entry too, return {@code Likelihood.named(name)}. Every test calls this again.
   */
  protected abstract Likelihood likelihood();

  /** A value for each column of the points that the likelihood reads. By default there are none. */
  protected Map<String, Double> columns() {
    return Map.of();
  }

  private Given given(Likelihood likelihood) {
    Map<String, Double> values = new HashMap<>(Map.of("noise", NOISE));
    for (String column : likelihood.columns()) {
      Checks.require(
          columns().containsKey(column),
          "The column " + column + " has no value",
          "Override columns() in the test.");
      values.put(column, columns().getOrDefault(column, 0.0));
    }
    likelihood.parameters().forEach(parameter -> values.put(parameter.name(), parameter.value()));
    return name -> {
      Checks.require(
          values.containsKey(name),
          "The likelihood asks for \"" + name + "\"",
          "Pass each parameter to the constructor of Likelihood, and list each column in its columns().");
      return values.getOrDefault(name, 0.0);
    };
  }

  /** With every parameter 1.7 times as large or as small, or else part of the way to a bound. */
  private Likelihood moved(int direction) {
    Likelihood moved = likelihood();
    for (Parameter parameter : moved.parameters()) {
      double room = (direction > 0 ? parameter.upper() : parameter.lower()) / parameter.value();
      double step = Math.min(Math.log(1.7), Math.abs(Math.log(room)) / 3);
      moved = moved.with(parameter.name(), parameter.value() * Math.exp(direction * step));
    }
    return moved;
  }

  private List<Likelihood> variants() {
    return likelihood().parameters().isEmpty()
        ? List.of(likelihood())
        : List.of(likelihood(), moved(1), moved(-1));
  }

  private Support support() {
    Likelihood likelihood = likelihood();
    try {
      return likelihood.support(given(likelihood));
    } catch (BeltramiException failure) {
      throw new AssertionError(failure.getMessage(), failure);
    }
  }

  private ObservationGrid grid(Likelihood likelihood, double f) {
    return new ObservationGrid(likelihood, support(), f, given(likelihood));
  }

  /** Observations from the middle and from both ends of the distribution. */
  private double[] typical(Likelihood likelihood) {
    return DoubleStream.of(0.03, 0.5, 0.97).map(grid(likelihood, LATENT[1])::quantile).toArray();
  }

  private static String at(Likelihood likelihood, double f) {
    return likelihood.parameters().stream()
        .map(parameter -> ", " + parameter.name() + " = " + Numbers.brief(parameter.value()))
        .collect(Collectors.joining("", " at f = " + Numbers.brief(f), ""));
  }

  /** The density adds up to 1 over its support, at several latent values. */
  @Test
  public void densityAddsUpToOne() {
    Likelihood likelihood = likelihood();
    for (double f : LATENT) {
      double total = grid(likelihood, f).total();
      if (!(Math.abs(total - 1) <= 1e-4)) {
        Checks.close(
            total,
            1,
            1e-4,
            "The total over " + support() + at(likelihood, f),
            advice(likelihood, f));
      }
    }
  }

  private String advice(Likelihood likelihood, double f) {
    return Arrays.stream(Support.values())
        .filter(
            other ->
                Math.abs(new ObservationGrid(likelihood, other, f, given(likelihood)).total() - 1)
                    < 1e-4)
        .findFirst()
        .map(other -> "It is 1 over " + other + ", which support should return.")
        .orElse(
            "Include every constant, and the Jacobian if the formula is that of a function of y.");
  }

  /** The density also adds up to 1 with larger and with smaller parameters. */
  @Test
  public void densityAddsUpToOneAtOtherParameters() {
    for (Likelihood likelihood : List.of(moved(1), moved(-1))) {
      Checks.close(
          grid(likelihood, LATENT[1]).total(),
          1,
          1e-4,
          "The total" + at(likelihood, LATENT[1]),
          "Look for a missing term that vanishes at the first values, such as −log(scale) at 1. Without it a fit runs to a bound.");
    }
  }

  /** {@code mean} is the mean of the density, whether you have overridden it or not. */
  @Test
  public void meanIsThatOfTheDensity() {
    for (Likelihood likelihood : variants()) {
      for (double f : LATENT) {
        ObservationGrid grid = grid(likelihood, f);
        double spread = grid.quantile(0.99) - grid.quantile(0.01);
        // Tails as heavy as Cauchy's have no mean to compare with.
        if (grid.quantile(1 - 1e-8) - grid.quantile(0.5) < 1e5 * spread) {
          Checks.close(
              likelihood.mean(f, given(likelihood)),
              grid.mean(),
              1e-4 * (Math.abs(grid.mean()) + spread),
              "The mean" + at(likelihood, f),
              "It is the mean of y, which need not be the inverse link: look for a factor from a parameter or a column.");
        }
      }
    }
  }

  /**
   * The log density is smooth in f and in each parameter, since a fit differentiates it
   * numerically.
   */
  @Test
  public void densityHasDerivatives() {
    Likelihood likelihood = moved(1);
    double[] values = typical(likelihood);
    double f = 0.83;
    requireDerivative(
        step -> sum(likelihood, values, f + step),
        "f",
        "It must change smoothly with f: do not round it, and do not compute in float.");
    for (Parameter parameter : likelihood.parameters()) {
      if (parameter.learned()) {
        requireDerivative(
            step ->
                sum(
                    likelihood.with(parameter.name(), parameter.value() * Math.exp(step)),
                    values,
                    f),
            "log " + parameter.name(),
            "Read the parameter from given in every call, never from a field, and do not round it.");
      }
    }
  }

  private double sum(Likelihood likelihood, double[] values, double f) {
    return Arrays.stream(values).map(y -> likelihood.logDensity(y, f, given(likelihood))).sum();
  }

  private static void requireDerivative(DoubleUnaryOperator function, String name, String lesson) {
    DoubleUnaryOperator difference =
        step -> (function.applyAsDouble(step) - function.applyAsDouble(-step)) / (2 * step);
    double coarse = difference.applyAsDouble(1e-4);
    Checks.require(coarse != 0, "The derivative in " + name + " is zero", lesson);
    Checks.close(
        difference.applyAsDouble(1e-6),
        coarse,
        1e-5 * (1 + Math.abs(coarse)),
        "The derivative in " + name + ", over a shorter step,",
        lesson);
  }

  /** The log density is finite at latent values far from the data, which a wide prior reaches. */
  @Test
  public void densityIsFiniteFarFromTheData() {
    Likelihood likelihood = likelihood();
    for (double y : typical(likelihood)) {
      for (double f : new double[] {-60, -10, 10, 60}) {
        double logDensity = likelihood.logDensity(y, f, given(likelihood));
        Checks.require(
            Double.isFinite(logDensity),
            "The log density of " + Numbers.brief(y) + at(likelihood, f) + " is " + logDensity,
            "Every real f must be possible. Work in logarithms throughout: log(1 − p) is −∞ once p rounds to 1, but −log1p(exp(f)) is not.");
      }
    }
  }

  /** A fit to 600 simulated observations recovers the parameters, to within six standard errors. */
  @Test
  public void fitRecoversTheParameters() {
    Likelihood truth = moved(1);
    int count = 600;
    double intercept = 0.3;
    List<ObservationGrid> grids = Arrays.stream(LATENT).mapToObj(f -> grid(truth, f)).toList();
    Random random = new Random(1);
    double[] y = new double[count];
    double[] offsets = new double[count];
    for (int row = 0; row < count; row++) {
      y[row] = grids.get(row % LATENT.length).quantile(random.nextDouble());
      offsets[row] = LATENT[row % LATENT.length] - intercept;
    }
    Points x = ConstantField.POINT.randomPoints(count, 0).with("known offset", offsets);
    for (Map.Entry<String, Double> column : columns().entrySet()) {
      x = x.with(column.getKey(), DoubleStream.generate(column::getValue).limit(count).toArray());
    }
    Likelihood start = likelihood();
    for (Parameter parameter : truth.parameters()) {
      start = parameter.learned() ? start : start.with(parameter.name(), parameter.value());
    }
    Posterior fit =
        Gp.prior(new ConstantField(1e-8))
            .likelihood(start)
            .inference(Inference.sparse(ConstantField.POINT.randomPoints(1, 0)))
            .offset("known offset")
            .trend()
            .fit(x, y);
    String lesson =
        "If the other tests pass, the data cannot tell the parameters from one another or from a shift of f. Remove one, or declare it as not learned.";
    requireNear(
        fit.coefficient("intercept"),
        intercept,
        fit.standardError("intercept"),
        1,
        "intercept",
        lesson);
    for (Parameter parameter : truth.parameters()) {
      if (parameter.learned()) {
        String name = parameter.name();
        requireNear(
            fit.parameter(name),
            parameter.value(),
            fit.standardError(name),
            parameter.value(),
            name,
            lesson);
      }
    }
  }

  private static void requireNear(
      double estimate, double truth, double error, double size, String name, String lesson) {
    Checks.require(error < size, "The standard error of " + name + " is " + error, lesson);
    Checks.close(estimate, truth, 6 * error, "The fitted " + name, lesson);
  }

  /** If the likelihood is savable, the loaded one has the same parameters, columns and density. */
  @Test
  public void survivesSaving() {
    for (Likelihood likelihood : variants()) {
      Likelihood loaded = SavingChecks.reloaded(likelihood, Likelihood.class);
      Checks.require(
          loaded.parameters().equals(likelihood.parameters())
              && loaded.columns().equals(likelihood.columns()),
          "After loading it has " + loaded.parameters() + " and the columns " + loaded.columns(),
          SavingChecks.LESSON);
      for (double y : typical(likelihood)) {
        Checks.close(
            loaded.logDensity(y, LATENT[1], given(loaded)),
            likelihood.logDensity(y, LATENT[1], given(likelihood)),
            0,
            "The log density after loading",
            SavingChecks.LESSON);
      }
    }
  }
}
