package dev.beltrami.inference.internal.model;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;
import java.util.Arrays;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The known part of the prior mean, without its constant: functions that the user gave, and a
 * column of offsets.
 */
public record MeanFunction(
    @Nullable Function<Points, double[]> values,
    @Nullable Function<Points, double[][]> gradients,
    @Nullable Function<Points, double[][]> vectors,
    @Nullable String offset) {
  public static final MeanFunction ZERO = new MeanFunction(null, null, null, null);

  public boolean isZero() {
    return equals(ZERO);
  }

  public MeanFunction withoutOffset() {
    return new MeanFunction(values, gradients, vectors, null);
  }

  public double[] at(Probe probe) {
    double[] mean = values == null && vectors == null ? new double[probe.rows()] : given(probe);
    if (mean.length != probe.rows() || !Arrays.stream(mean).allMatch(Double::isFinite)) {
      throw new BeltramiException(
          "The mean function must give %d finite numbers for %s, but gave %s."
              .formatted(
                  probe.rows(),
                  probe.points(),
                  mean.length == probe.rows() ? "some that are not finite" : mean.length));
    }
    if (offset != null) {
      Trend.requireComplete(probe, offset, "offset");
      double[] offsets = probe.points().column(offset);
      Arrays.setAll(mean, row -> mean[row] + offsets[row]);
    }
    return mean;
  }

  private double[] given(Probe probe) {
    Probe.Operator operator = probe.operator();
    if (operator == Probe.Operator.VALUE && values != null) {
      return values.apply(probe.points()).clone();
    }
    Function<Points, double[][]> function =
        operator == Probe.Operator.GRADIENT
            ? gradients
            : operator == Probe.Operator.VECTOR ? vectors : null;
    if (function == null) {
      throw new BeltramiException(
          operator == Probe.Operator.GRADIENT
              ? "Gradients need the gradient of the mean function too: use mean(values, gradients)."
              : "The "
                  + operator
                  + " of the mean function is not known. Subtract the mean from the data yourself, and fit a model without a mean function.");
    }
    return Vectors.components(probe.points(), function.apply(probe.points()));
  }
}
