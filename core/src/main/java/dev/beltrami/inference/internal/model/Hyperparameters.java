package dev.beltrami.inference.internal.model;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.internal.likelihood.ObservationModel;
import java.util.List;
import java.util.stream.Stream;

/**
 * The numbers that a fit can change: the kernel's parameters, the noise, the constant mean and the
 * likelihood's parameters.
 */
public record Hyperparameters(
    Kernel kernel, ObservationModel likelihood, double noise, double mean) {
  public static final String NOISE = "noise";
  public static final String MEAN = "mean";

  public List<String> names() {
    return Stream.of(
            names(kernel.parameters()), List.of(NOISE, MEAN), names(likelihood.parameters()))
        .flatMap(List::stream)
        .toList();
  }

  private static List<String> names(List<Parameter> parameters) {
    return parameters.stream().map(Parameter::name).toList();
  }

  /** The name, or an error that lists the names there are. */
  public String require(String name) {
    if (!names().contains(name)) {
      throw new BeltramiException(
          "The model has no parameter \"%s\". It has %s."
              .formatted(name, String.join(", ", names())));
    }
    return name;
  }

  public boolean isOfKernel(String name) {
    return names(kernel.parameters()).contains(name);
  }

  public boolean isOfKind(String name, Parameter.Kind kind) {
    return isOfKernel(name) && kernel.parameter(name).kind() == kind;
  }

  /** The name of the ratio that goes with an angle. */
  public String ratioOf(String angle) {
    return names().get(names().indexOf(angle) - 1);
  }

  /** The place of a parameter among the likelihood's, or −1. */
  public int indexInLikelihood(String name) {
    return names(likelihood.parameters()).indexOf(name);
  }

  /** A parameter of the kernel or of the likelihood. */
  public Parameter parameter(String name) {
    int index = indexInLikelihood(name);
    return index < 0 ? kernel.parameter(name) : likelihood.parameters().get(index);
  }

  public double get(String name) {
    return switch (require(name)) {
      case NOISE -> noise;
      case MEAN -> mean;
      default -> parameter(name).value();
    };
  }

  public Hyperparameters with(String name, double value) {
    return switch (name) {
      case NOISE -> new Hyperparameters(kernel, likelihood, value, mean);
      case MEAN -> new Hyperparameters(kernel, likelihood, noise, value);
      default ->
          indexInLikelihood(name) < 0
              ? new Hyperparameters(kernel.with(name, value), likelihood, noise, mean)
              : with(likelihood.with(name, value));
    };
  }

  public Hyperparameters with(ObservationModel other) {
    return new Hyperparameters(kernel, other, noise, mean);
  }
}
