package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Posterior;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.DoubleStream;

/** A posterior in space and time, as a picture of the space at each of some times. */
final class TimeSlices {
  private final Posterior posterior;
  private final Timeline timeline;
  private final PosteriorViews views;

  /** The function gives the view of the data's places. */
  TimeSlices(Posterior posterior, boolean areDates, Function<Points, PosteriorViews> view) {
    this.posterior = posterior;
    timeline = new Timeline(posterior.observedPoints(), areDates);
    views = view.apply(timeline.places);
  }

  Figure atTypicalTimes() {
    return at(timeline.typicalTimes());
  }

  Figure at(double[] times) {
    if (times.length == 0 || !Arrays.stream(times).allMatch(Double::isFinite)) {
      throw new BeltramiException(
          "A figure needs one or more finite times, not " + Arrays.toString(times) + ".");
    }
    return PosteriorLayers.draw(posterior, timeline.timeColumns, layers -> draw(layers, times));
  }

  private Figure draw(PosteriorLayers layers, double[] times) {
    List<Figure> means = new ArrayList<>();
    List<Figure> deviations = new ArrayList<>();
    for (double time : times) {
      UnaryOperator<Points> then =
          places ->
              timeline.join(
                  places, DoubleStream.generate(() -> time).limit(places.size()).toArray());
      String label = timeline.label(time);
      Figure slice =
          views
              .marking(timeline.observedAround(time), times.length > 2)
              .scalar(layers, layers.mean.through(then), layers.deviation.through(then));
      if (views.hasColours() && slice instanceof Panels pair) {
        means.add(pair.figures.get(0).title(label));
        deviations.add(pair.figures.get(1).title(label));
      } else {
        means.add(slice.title(label));
      }
    }
    if (deviations.isEmpty()) {
      return Plot.grid(means.get(0) instanceof Panels ? 1 : 2, means);
    }
    int columns = times.length == 4 ? 2 : 3;
    List<Panels> both =
        List.of(
            Plot.grid(columns, means).sharedScale().title(layers.mean.title()),
            Plot.grid(columns, deviations).sharedScale().title(layers.deviation.title()));
    return Plot.grid(times.length == 1 ? 2 : 1, both);
  }
}
