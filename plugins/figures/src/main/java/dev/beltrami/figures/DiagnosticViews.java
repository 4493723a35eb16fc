package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.Style;
import dev.beltrami.figures.internal.variogram.BinnedVariogram;
import dev.beltrami.figures.internal.variogram.BinnedVariogram.Bin;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.Scores;
import java.awt.Color;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.hipparchus.distribution.continuous.BetaDistribution;
import org.hipparchus.distribution.continuous.NormalDistribution;

/** The panels that check a model against observations that it did not see. */
final class DiagnosticViews {
  static final String VECTORS = "the data are vectors";

  /** More dots would only make a blot, and a large file. */
  private static final int MOST_DOTS = 3000;

  /** So many of the most extreme residuals on each side are always drawn. */
  private static final int EXTREMES = 30;

  private static final String RESIDUAL = "standardised residual";
  private static final Color DATA = Style.SERIES.get(0);
  private static final Color MODEL = Style.SERIES.get(1);
  private static final NormalDistribution NORMAL = new NormalDistribution();
  private static final double TWO_SIDED = NORMAL.inverseCumulativeProbability(0.975);

  private final Scores scores;
  private final double[] residuals;
  private final double[] sorted;

  DiagnosticViews(Scores scores) {
    this.scores = scores;
    residuals = scores.standardizedResiduals();
    sorted = Arrays.stream(residuals).sorted().toArray();
    long undefined = Arrays.stream(residuals).filter(value -> !Double.isFinite(value)).count();
    if (undefined > 0) {
      throw new BeltramiException(
          undefined
              + " of the "
              + residuals.length
              + " predictions have no variance, so their residuals cannot be standardised. Give the model some noise.");
    }
  }

  static DiagnosticViews leavingOneOut(Supplier<Scores> leaveOneOut) {
    Scores scores;
    try {
      scores = leaveOneOut.get();
    } catch (BeltramiException failure) {
      throw new BeltramiException(
          "This posterior has no leave-one-out scores to draw. "
              + failure.getMessage()
              + " For held-out data, use Plot.diagnostics(posterior, posterior.score(z, y)).",
          failure);
    }
    return new DiagnosticViews(scores);
  }

  /** With the posterior's variograms, or else a histogram that says why there is none. */
  Panels with(Posterior posterior) {
    Points data = posterior.observedPoints();
    if (posterior.kernel().isForVectors()) {
      return withoutVariogram(VECTORS);
    } else if (data.size() == 0) {
      return withoutVariogram("the posterior keeps no values");
    } else if (!LatentScale.holdsObservations(posterior)) {
      return withoutVariogram("the data are not on the field's scale");
    }
    Optional<double[]> noise = LatentScale.noiseVariances(posterior);
    if (noise.isEmpty()) {
      return withoutVariogram("the noise has no known, finite variance");
    }
    double[] values = posterior.observedValues();
    double[] trend = posterior.trendAt(data);
    Arrays.setAll(values, point -> values[point] - trend[point]);
    double nugget = Arrays.stream(noise.get()).average().orElseThrow();
    List<BinnedVariogram> variograms =
        BinnedVariogram.of(posterior.kernel(), data, values, noise.get());
    return variograms.isEmpty()
        ? withoutVariogram("there are no pairs of points")
        : panels(variograms.stream().map(one -> variogram(one, nugget)).toList());
  }

  Panels withoutVariogram(String reason) {
    return panels(List.of(histogram().title("No variogram: " + reason)));
  }

  Panels alone() {
    return panels(List.of(histogram().title("Distribution of the residuals")));
  }

  private Panels panels(List<Chart> last) {
    List<Chart> all = new ArrayList<>(List.of(scatter(), quantiles(), calibration()));
    all.addAll(last);
    return Plot.grid(
        all.size() > 4 ? 3 : 2, all.stream().map(chart -> chart.size(380, 290)).toList());
  }

  private boolean isForVectors() {
    return scores.size() < residuals.length;
  }

  /** The step at which no more than about {@link #MOST_DOTS} of the residuals are taken. */
  private int stride() {
    return (residuals.length + MOST_DOTS - 1) / MOST_DOTS;
  }

  private Chart scatter() {
    double[] predicted = scores.predicted();
    int extremes = Math.min(EXTREMES, sorted.length - 1);
    Range usual = new Range(sorted[extremes], sorted[sorted.length - 1 - extremes]);
    int[] drawn =
        IntStream.range(0, residuals.length)
            .filter(
                row ->
                    row % stride() == 0
                        || residuals[row] < usual.low()
                        || residuals[row] > usual.high())
            .filter(row -> Double.isFinite(predicted[row]))
            .toArray();
    if (drawn.length == 0) {
      return Plot.chart("prediction", RESIDUAL).title("The predictions have no finite mean");
    }
    double[] x = Arrays.stream(drawn).mapToDouble(row -> predicted[row]).toArray();
    Range across = Range.of(x);
    double[] ends = {across.low(), across.high()};
    Chart chart =
        Plot.chart(isForVectors() ? "predicted component" : "prediction", RESIDUAL)
            .dots("", x, Arrays.stream(drawn).mapToDouble(row -> residuals[row]).toArray())
            .colour(drawn.length > 300 ? Style.translucent(DATA) : DATA)
            .line("", ends, new double[2])
            .dashed("95% limits", ends, new double[] {TWO_SIDED, TWO_SIDED})
            .dashed("95% limits", ends, new double[] {-TWO_SIDED, -TWO_SIDED})
            .colour(MODEL)
            .title(
                drawn.length == residuals.length
                    ? "Residuals"
                    : "Residuals: "
                        + drawn.length
                        + " of "
                        + residuals.length
                        + ", with the largest");
    // A few large rates would push all the others against the axis.
    double median = Arrays.stream(x).sorted().toArray()[x.length / 2];
    return across.low() > 0 && across.high() > 10 * median ? chart.logX() : chart;
  }

  /** The k-th smallest of n uniform numbers is Beta(k, n + 1 − k), which gives the band. */
  private Chart quantiles() {
    int count = sorted.length;
    int[] ranks =
        IntStream.range(0, count)
            .filter(
                rank -> rank % stride() == 0 || Math.min(rank, count - 1 - rank) < MOST_DOTS / 10)
            .toArray();
    double[] expected =
        Arrays.stream(ranks)
            .mapToDouble(rank -> NORMAL.inverseCumulativeProbability((rank + 0.5) / count))
            .toArray();
    double[] line = Numbers.linspace(expected[0], expected[ranks.length - 1], 41);
    return Plot.chart("normal quantile", RESIDUAL)
        .band(
            "normal, with 95% band", line, orderQuantiles(line, 0.025), orderQuantiles(line, 0.975))
        .line("normal, with 95% band", line, line)
        .colour(MODEL)
        .dots("", expected, Arrays.stream(ranks).mapToDouble(rank -> sorted[rank]).toArray())
        .colour(DATA)
        .title("QQ plot");
  }

  private double[] orderQuantiles(double[] expected, double probability) {
    int count = sorted.length;
    return map(
        expected,
        quantile -> {
          double rank = count * NORMAL.cumulativeProbability(quantile) + 0.5;
          return NORMAL.inverseCumulativeProbability(
              new BetaDistribution(rank, count + 1 - rank, 1e-4 / count)
                  .inverseCumulativeProbability(probability));
        });
  }

  /** By the randomised residuals, since an interval of whole counts holds more than its level. */
  private double coverage(double level) {
    if (isForVectors()) {
      return scores.coverage(level);
    }
    double limit = NORMAL.inverseCumulativeProbability((1 + level) / 2);
    return Arrays.stream(residuals).filter(value -> Math.abs(value) <= limit).count()
        / (double) residuals.length;
  }

  private Chart calibration() {
    double[] levels =
        DoubleStream.concat(Arrays.stream(Numbers.linspace(0.05, 0.95, 19)), DoubleStream.of(0.99))
            .toArray();
    double[] line = Numbers.linspace(0, 1, 101);
    DoubleUnaryOperator error = level -> TWO_SIDED * Math.sqrt(level * (1 - level) / scores.size());
    return Plot.chart(
            "level of the " + (isForVectors() ? "prediction region" : "central interval"),
            "coverage")
        .band(
            "calibrated, with 95% band",
            line,
            map(line, level -> Math.max(0, level - error.applyAsDouble(level))),
            map(line, level -> Math.min(1, level + error.applyAsDouble(level))))
        .line("calibrated, with 95% band", line, line)
        .colour(MODEL)
        .dots("", levels, map(levels, this::coverage))
        .colour(DATA)
        .title("Calibration");
  }

  private Chart histogram() {
    double[] x = Numbers.linspace(-4, 4, 161);
    return Plot.chart(RESIDUAL, "density")
        .histogram("", residuals)
        .densities()
        .line("standard normal", x, map(x, NORMAL::density))
        .colour(MODEL);
  }

  private static Chart variogram(BinnedVariogram variogram, double nugget) {
    double[] distances = column(variogram, Bin::distance);
    double[] empirical = column(variogram, Bin::empirical);
    double[] fitted = column(variogram, Bin::fitted);
    double furthest = Range.of(distances).high();
    double[] upper = column(variogram, bin -> bin.likely().high());
    double highest = Range.of(empirical).with(Range.of(fitted)).with(Range.of(upper)).high();
    String label = Double.isNaN(upper[0]) ? "fitted" : "fitted, with 95% band";
    String length = variogram.length();
    Chart chart =
        Plot.chart(length.isEmpty() ? "distance" : "distance along that axis", "semivariance")
            .band(label, distances, column(variogram, bin -> bin.likely().low()), upper)
            .line(label, distances, fitted)
            .colour(MODEL)
            .dots("empirical", distances, empirical)
            .colour(DATA)
            .dashed("nugget", new double[] {0, furthest}, new double[] {nugget, nugget})
            .colour(Color.GRAY)
            .title(length.isEmpty() ? "Variogram" : "Variogram for " + length);
    return highest > 0 ? chart.yRange(0, 1.08 * Math.max(highest, nugget)) : chart;
  }

  private static double[] column(BinnedVariogram variogram, ToDoubleFunction<Bin> value) {
    return variogram.bins().stream().mapToDouble(value).toArray();
  }

  private static double[] map(double[] values, DoubleUnaryOperator function) {
    return Arrays.stream(values).map(function).toArray();
  }
}
