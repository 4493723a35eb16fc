package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Posterior;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** What a figure draws of a scalar posterior: all of it, or the field without its trend. */
final class PosteriorLayers {
  /** A field, and the title of its panel. */
  record Layer(String title, Function<Points, double[]> field) {
    /** The same field at the images of points. */
    Layer through(UnaryOperator<Points> map) {
      return new Layer(title, field.compose(map));
    }

    Function<Points, double[]> squared() {
      return field.andThen(roots -> Arrays.stream(roots).map(root -> root * root).toArray());
    }
  }

  final Layer mean;
  final Layer deviation;
  final boolean hasTrend;

  /** Whether the observations are on the scale of the field. */
  final boolean holdsObservations;

  private final Posterior posterior;

  private PosteriorLayers(Posterior posterior, boolean hasTrend) {
    this.posterior = posterior;
    this.hasTrend = hasTrend;
    holdsObservations = LatentScale.holdsObservations(posterior);
    String ofMean = holdsObservations ? "Mean" : "Latent mean";
    String ofDeviation = holdsObservations ? "Standard deviation" : "Latent standard deviation";
    mean =
        hasTrend
            ? new Layer(ofMean, posterior::mean)
            : new Layer(ofMean + " without the trend", posterior.withoutTrend()::mean);
    deviation =
        hasTrend
            ? new Layer(ofDeviation, posterior::standardDeviation)
            : new Layer(
                ofDeviation + " at average covariates",
                posterior.withoutTrend()::standardDeviation);
  }

  /**
   * A trend is drawn too, unless it cannot be evaluated.
   *
   * @param columns those that the figure's points carry
   */
  static Figure draw(
      Posterior posterior, List<String> columns, Function<PosteriorLayers, Figure> drawing) {
    if (!columns.containsAll(posterior.requiredColumns())) {
      return drawing.apply(new PosteriorLayers(posterior, false));
    }
    try {
      return drawing.apply(new PosteriorLayers(posterior, true));
    } catch (BeltramiException failure) {
      // If the field alone can be drawn, the trend failed: a grid of heights may not cover the map.
      Figure figure = drawing.apply(new PosteriorLayers(posterior, false));
      Notices.post(
          "The figure leaves the trend out, since it cannot be evaluated everywhere in view: "
              + failure.getMessage());
      return figure;
    }
  }

  /** Some of the observations, to be drawn with the mean. None if they are on another scale. */
  double[] observed(int[] chosen) {
    if (!holdsObservations || chosen.length == 0) {
      return new double[0];
    }
    double[] all = posterior.observedValues();
    double[] values =
        hasTrend
            ? new double[chosen.length]
            : posterior.trendAt(posterior.observedPoints().select(chosen));
    Arrays.setAll(values, place -> all[chosen[place]] - values[place]);
    return values;
  }
}
