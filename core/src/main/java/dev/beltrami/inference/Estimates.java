package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.internal.fit.StandardErrors;
import dev.beltrami.inference.internal.model.Coefficients;
import dev.beltrami.inference.internal.model.Design;
import dev.beltrami.inference.internal.model.Hyperparameters;
import dev.beltrami.inference.internal.model.Solution;
import dev.beltrami.linalg.Matrices;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * A posterior's coefficients and learned parameters, with standard errors when they are asked for.
 */
final class Estimates {
  private final Design design;
  private final Solution solution;
  private final Hyperparameters model;
  private final @Nullable FitOutcome fit;
  private @Nullable Map<String, Double> errors;

  /**
   * What a fit found besides the parameters. The errors are as {@link StandardErrors} gives them.
   */
  record FitOutcome(FitReport report, Supplier<Map<String, Double>> errors) {}

  Estimates(Design design, Solution solution, Hyperparameters model, @Nullable FitOutcome fit) {
    this.design = design;
    this.solution = solution;
    this.model = model;
    this.fit = fit;
  }

  Optional<FitReport> report() {
    return Optional.ofNullable(fit).map(FitOutcome::report);
  }

  private List<ParameterEstimate> coefficients() {
    if (design.size() == 0) {
      return List.of();
    }
    Coefficients own = solution.coefficients();
    DMatrixRMaj map = design.toUserUnits();
    double[] values = CommonOps_DDRM.mult(map, Matrices.column(own.mean), null).data;
    double[] errors = own.deviations(map);
    List<String> names = design.names();
    return IntStream.range(0, values.length)
        .mapToObj(term -> ParameterEstimate.normal(names.get(term), values[term], errors[term]))
        .toList();
  }

  synchronized Map<String, Double> errors() {
    if (errors == null) {
      errors = fit == null ? Map.of() : fit.errors().get();
    }
    return errors;
  }

  private List<ParameterEstimate> parameters() {
    return errors().entrySet().stream()
        .map(
            error ->
                error.getKey().equals(Hyperparameters.MEAN)
                        || model.isOfKind(error.getKey(), Parameter.Kind.ANGLE)
                    ? ParameterEstimate.normal(
                        error.getKey(), model.get(error.getKey()), error.getValue())
                    : ParameterEstimate.logNormal(
                        error.getKey(), model.get(error.getKey()), error.getValue()))
        .toList();
  }

  List<ParameterEstimate> all() {
    return Stream.concat(coefficients().stream(), parameters().stream()).toList();
  }

  ParameterEstimate coefficient(String name) {
    return find(coefficients(), name)
        .orElseThrow(
            () ->
                new BeltramiException(
                    "The model has no coefficient \"%s\". %s"
                        .formatted(
                            name,
                            design.size() == 0
                                ? "It has no trend: add one with trend(…)."
                                : "It has " + String.join(", ", design.names()) + ".")));
  }

  ParameterEstimate named(String name) {
    List<String> names =
        Stream.concat(
                design.names().stream(),
                fit == null ? Stream.empty() : fit.report().learned().stream())
            .toList();
    if (!names.contains(name)) {
      throw new BeltramiException(
          "\"%s\" has no standard error, since it is neither a coefficient nor a parameter that a fit learned. This posterior has one for %s."
              .formatted(name, names.isEmpty() ? "nothing" : String.join(", ", names)));
    }
    return find(coefficients(), name).or(() -> find(parameters(), name)).orElseThrow();
  }

  private static Optional<ParameterEstimate> find(List<ParameterEstimate> estimates, String name) {
    return estimates.stream().filter(estimate -> estimate.name().equals(name)).findFirst();
  }
}
