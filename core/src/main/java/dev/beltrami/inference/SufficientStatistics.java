package dev.beltrami.inference;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Trend;
import dev.beltrami.inference.internal.weights.Moments;
import dev.beltrami.inference.internal.weights.WeightSpaceMethod;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * All that weight-space inference needs of any number of observations, in memory that depends only
 * on the number of features. They hold for every value of the parameters, so a fit reads the data
 * once. Made by {@link Gp#summarize}. Immutable.
 */
public final class SufficientStatistics {
  private final Moments moments;

  /** The basis and the mean function at fixed points, by which unlike statistics are told apart. */
  private final double[] fingerprint;

  /** The names of the trend's columns and of the offset, for the same purpose. */
  private final List<String> columns;

  SufficientStatistics(GpSettings settings, ObservedData prepared) {
    this(Moments.of(settings.problem(prepared)), fingerprint(settings), columns(settings));
  }

  private SufficientStatistics(Moments moments, double[] fingerprint, List<String> columns) {
    this.moments = moments;
    this.fingerprint = fingerprint;
    this.columns = columns;
  }

  private static double[] fingerprint(GpSettings settings) {
    Kernel kernel = settings.model.kernel();
    Probe probe = kernel.probe(kernel.manifold().randomPoints(2, 0));
    double[] mean;
    try {
      mean = settings.mean.withoutOffset().at(probe);
    } catch (BeltramiException undefined) {
      // It may need columns, or be known only where the data are.
      mean = new double[0];
    }
    return DoubleStream.concat(
            Arrays.stream(WeightSpaceMethod.expansionOf(kernel).basis().at(probe).data),
            Arrays.stream(mean))
        .toArray();
  }

  private static List<String> columns(GpSettings settings) {
    return Stream.concat(
            Stream.of(
                settings.trend.isPresent() ? Trend.INTERCEPT : "",
                Objects.requireNonNullElse(settings.mean.offset(), "")),
            settings.trend.names().stream())
        .toList();
  }

  /** The statistics of both sets of observations together. */
  public SufficientStatistics merge(SufficientStatistics other) {
    other.requireSame(fingerprint, columns);
    return new SufficientStatistics(moments.merge(other.moments), fingerprint, columns);
  }

  Moments momentsFor(GpSettings settings) {
    requireSame(fingerprint(settings), columns(settings));
    return moments;
  }

  private void requireSame(double[] expected, List<String> expectedColumns) {
    double tolerance = 1e-6 * Arrays.stream(expected).map(Math::abs).max().orElse(0);
    if (!columns.equals(expectedColumns)
        || expected.length != fingerprint.length
        || IntStream.range(0, expected.length)
            .anyMatch(index -> Math.abs(expected[index] - fingerprint[index]) > tolerance)) {
      throw new BeltramiException(
          "These statistics were made with another manifold, number of levels or mean function, or another trend or offset.");
    }
  }

  /** The number of observed points. */
  public long size() {
    return moments.points();
  }

  @Override
  public String toString() {
    return "Sufficient statistics of "
        + size()
        + " observations in "
        + moments.features()
        + " features";
  }
}
