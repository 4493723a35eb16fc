package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import java.util.List;
import java.util.stream.Stream;

/** The numbers that a fit can change: the kernel's parameters, the noise and the constant mean. */
record Model(Kernel kernel, double noise, double mean) {
  static final String NOISE = "noise";
  static final String MEAN = "mean";

  List<String> names() {
    return Stream.concat(kernel.parameters().stream().map(Parameter::name), Stream.of(NOISE, MEAN))
        .toList();
  }

  /** The name, or an error that lists the names there are. */
  String require(String name) {
    if (!names().contains(name)) {
      throw new BeltramiException(
          "The model has no parameter \""
              + name
              + "\". It has "
              + String.join(", ", names())
              + ".");
    }
    return name;
  }

  double get(String name) {
    return switch (require(name)) {
      case NOISE -> noise;
      case MEAN -> mean;
      default -> kernel.parameter(name).value();
    };
  }

  Model with(String name, double value) {
    return switch (name) {
      case NOISE -> new Model(kernel, value, mean);
      case MEAN -> new Model(kernel, noise, value);
      default -> new Model(kernel.with(name, value), noise, mean);
    };
  }
}
