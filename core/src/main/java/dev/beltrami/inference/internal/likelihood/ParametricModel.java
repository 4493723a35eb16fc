package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import dev.beltrami.inference.internal.lazy.Memoized;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Any likelihood at some values of its parameters. */
final class ParametricModel implements ObservationModel {
  /** The step of central differences in the logarithm of a parameter. */
  private static final double STEP = 2e-5;

  private final Likelihood formula;
  private final List<Parameter> parameters;
  private final Set<String> chosen;

  /** The support of a user's likelihood, which is found once for all values of the parameters. */
  private final AtomicReference<@Nullable Optional<Support>> support;

  /** The law that all rows share if there are neither columns nor noise. */
  private final Supplier<Conditional> shared = new Memoized<>(() -> row(Map.of(), 0));

  private ParametricModel(
      Likelihood formula,
      List<Parameter> parameters,
      Set<String> chosen,
      AtomicReference<@Nullable Optional<Support>> support) {
    this.formula = formula;
    this.parameters = parameters;
    this.chosen = chosen;
    this.support = support;
  }

  static ParametricModel of(Likelihood likelihood) {
    return likelihood instanceof AdjustedLikelihood adjusted
        ? new ParametricModel(
            adjusted.formula, adjusted.parameters(), adjusted.chosen, new AtomicReference<>())
        : new ParametricModel(
            likelihood, likelihood.parameters(), Set.of(), new AtomicReference<>());
  }

  Likelihood formula() {
    return formula;
  }

  @Override
  public Likelihood likelihood() {
    return chosen.isEmpty() && parameters.equals(formula.parameters())
        ? formula
        : new AdjustedLikelihood(formula, parameters, chosen);
  }

  @Override
  public List<Parameter> parameters() {
    return parameters;
  }

  Parameter parameter(String name) {
    return parameters.get(formula.parameters().indexOf(formula.parameter(name)));
  }

  @Override
  public ParametricModel with(String parameter, double value) {
    Set<String> more = new HashSet<>(chosen);
    more.add(parameter);
    return new ParametricModel(formula, suggest(parameter, value).parameters, more, support);
  }

  /** With a value that nobody chose. */
  ParametricModel suggest(String name, double value) {
    Parameter old = parameter(name);
    Parameter changed =
        new Parameter(name, value, old.kind(), old.lower(), old.upper(), old.learned());
    return new ParametricModel(
        formula,
        parameters.stream().map(each -> each.equals(old) ? changed : each).toList(),
        chosen,
        support);
  }

  @Override
  public ObservationModel startedFrom(double[] values) {
    List<String> free =
        parameters.stream()
            .filter(parameter -> parameter.learned() && !chosen.contains(parameter.name()))
            .map(Parameter::name)
            .toList();
    if (free.isEmpty() || !columns().isEmpty()) {
      return this;
    }
    if (!(formula instanceof BuiltIn builtIn)) {
      return NumericalStart.of(this, free, values);
    }
    ParametricModel started = this;
    for (String name : free) {
      double value = builtIn.start(name, values, started.given(Map.of(), 0));
      if (value > 0 && Double.isFinite(value)) {
        started = started.suggest(name, value);
      }
    }
    return started;
  }

  @Override
  public List<String> columns() {
    return formula.columns();
  }

  @Override
  public boolean isGaussian() {
    return formula instanceof GaussianLikelihood;
  }

  @Override
  public boolean hasNoise() {
    return formula instanceof BuiltIn builtIn && builtIn.hasNoise();
  }

  @Override
  public boolean sharesUnit() {
    return hasNoise() || Optional.of(Support.REAL).equals(support.get());
  }

  @Override
  public IntFunction<Conditional> at(Points points, IntToDoubleFunction noise) {
    if (formula instanceof BuiltIn builtIn && builtIn.hasNoise()) {
      return row -> builtIn.conditional(name -> noise.applyAsDouble(row));
    }
    if (columns().isEmpty()) {
      return row -> shared.get();
    }
    Map<String, double[]> columns = new HashMap<>();
    columns().forEach(name -> columns.put(name, column(points, name)));
    if (formula instanceof BuiltIn) {
      return row -> row(columns, row);
    }
    // Rows with equal columns share a law, and so the peaks that it has found.
    Map<List<Double>, Conditional> laws = new ConcurrentHashMap<>();
    return row ->
        laws.computeIfAbsent(
            columns.values().stream().map(column -> column[row]).toList(),
            key -> row(columns, row));
  }

  private double[] column(Points points, String name) {
    if (parameters.stream().anyMatch(parameter -> parameter.name().equals(name))) {
      throw new BeltramiException(
          "The %s likelihood has both a parameter and a column named \"%s\". Rename one of them."
              .formatted(formula, name));
    }
    double[] column = points.column(name);
    for (int row = 0; row < column.length; row++) {
      if (!Double.isFinite(column[row])) {
        throw new BeltramiException(
            "The %s likelihood needs the column \"%s\", which is %s in row %d."
                .formatted(formula, name, Double.isNaN(column[row]) ? "missing" : "infinite", row));
      }
      if (formula instanceof BuiltIn builtIn) {
        builtIn.check(name, row, column[row]);
      }
    }
    return column;
  }

  Given given(Map<String, double[]> columns, int row) {
    Parameter[] own = parameters.toArray(Parameter[]::new);
    return name -> {
      for (Parameter parameter : own) {
        if (parameter.name().equals(name)) {
          return parameter.value();
        }
      }
      double[] column = columns.get(name);
      if (column == null) {
        throw new BeltramiException(
            ("The %s likelihood asks for \"%s\", which it has not declared. Pass a parameter to its"
                    + " constructor, or list a column in columns().")
                .formatted(formula, name));
      }
      return column[row];
    };
  }

  private Conditional row(Map<String, double[]> columns, int row) {
    Conditional plain = plain(columns, row);
    return parameters.isEmpty()
        ? plain
        : new DifferentiatedConditional(
            plain,
            parameters.stream()
                .<Supplier<DifferentiatedConditional.Neighbours>>map(
                    parameter -> new Memoized<>(() -> neighbours(parameter, columns, row)))
                .toList());
  }

  /** They stay within the bounds, beyond which a formula may not hold. */
  private DifferentiatedConditional.Neighbours neighbours(
      Parameter parameter, Map<String, double[]> columns, int row) {
    double value = parameter.value();
    double low = Math.max(value * Math.exp(-STEP), Math.min(value, parameter.lower()));
    double high = Math.min(value * Math.exp(STEP), Math.max(value, parameter.upper()));
    return new DifferentiatedConditional.Neighbours(
        suggest(parameter.name(), low).plain(columns, row),
        suggest(parameter.name(), high).plain(columns, row),
        Math.log(high / low));
  }

  private Conditional plain(Map<String, double[]> columns, int row) {
    Given given = given(columns, row);
    return formula instanceof BuiltIn builtIn
        ? builtIn.conditional(given)
        : new NumericalConditional(formula, given, () -> support(given));
  }

  private Optional<Support> support(Given given) {
    Optional<Support> known = support.get();
    if (known == null) {
      try {
        known = Optional.of(formula.support(given));
      } catch (BeltramiException notNormalised) {
        // Any other cause is met again as soon as the density is used.
        known = Optional.empty();
      }
      support.set(known);
    }
    return known;
  }
}
