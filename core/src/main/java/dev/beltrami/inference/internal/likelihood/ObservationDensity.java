package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.inference.Likelihood.Support;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/**
 * A density on a support, and the panels that cover it.
 *
 * @param logDensity of y. On {@link Support#ZERO_OR_POSITIVE} its value at zero is a log
 *     probability
 * @param start a coordinate in its bulk
 * @param width roughly its spread in that coordinate
 */
record ObservationDensity(
    SupportAxis axis, DoubleUnaryOperator logDensity, double start, double width) {
  private static final int MOST_SPLITS = 300;

  /** Where y grows as eˣ, longer panels would not integrate its powers. */
  private static final double LONGEST = 4;

  /**
   * @param typical a value in its bulk
   * @param spread roughly its standard deviation: of y, or of log y or logit y if y is continuous
   *     and bounded
   */
  static ObservationDensity of(
      Support support, DoubleUnaryOperator logDensity, double typical, double spread) {
    return switch (support) {
      case REAL ->
          new ObservationDensity(new SupportAxis(support, typical, 2 * spread), logDensity, 0, 0.5);
      case POSITIVE, ZERO_OR_POSITIVE ->
          new ObservationDensity(
              new SupportAxis(support, Math.max(1e-290, Math.min(typical, 1e290)), 1),
              logDensity,
              0,
              Math.min(spread, 1));
      case UNIT_INTERVAL -> {
        SupportAxis axis = new SupportAxis(support, 0, 1);
        double start =
            Math.max(axis.lowest() + 1, Math.min(axis.after(typical), axis.highest() - 1));
        yield new ObservationDensity(axis, logDensity, start, Math.min(spread, 1));
      }
      case COUNTS, BINARY -> {
        double start = typical < 32 ? 1 : Math.rint(Math.min(typical, 1e290));
        double width = spread < start / 2 ? spread : start / 2;
        yield new ObservationDensity(
            new SupportAxis(support, 0, 1),
            logDensity,
            start,
            DensityPanel.powerOfTwoUpTo(Math.max(Math.max(8, Math.ulp(start)), 1.4 * width)));
      }
    };
  }

  /** The probability of zero, which no panel holds. */
  double atom() {
    return axis.isDiscrete() || axis.support() == Support.ZERO_OR_POSITIVE
        ? Math.exp(logDensity.applyAsDouble(0))
        : 0;
  }

  DensityPanel panel(double from, double to) {
    return new DensityPanel(
        from,
        to,
        axis.isDiscrete(),
        x -> {
          double y = axis.value(x);
          return logDensity.applyAsDouble(y) + axis.logJacobian(y);
        });
  }

  /**
   * Panels in ascending order that cover all of it.
   *
   * @param order the power of y whose integral they must cover too
   */
  List<DensityPanel> cover(double order) {
    List<DensityPanel> panels = march(start, -1, order);
    panels.addAll(march(start, 1, order));
    return refine(panels);
  }

  /** The mass beyond a coordinate, downwards (−1) or upwards (1), however small it is. */
  double tail(double from, int direction) {
    return mass(refine(march(from, direction, 0)));
  }

  static double mass(List<DensityPanel> panels) {
    double sum = 0;
    for (DensityPanel panel : panels) {
      sum += panel.mass;
    }
    return sum;
  }

  /** Ever longer panels, until the density has died away or the support ends. */
  private List<DensityPanel> march(double from, int direction, double order) {
    List<DensityPanel> panels = new ArrayList<>();
    double end = direction < 0 ? axis.lowest() : axis.highest();
    boolean grows =
        !axis.isDiscrete() && order > 0 && (direction > 0 || axis.support() == Support.REAL);
    double length = Math.max(2 * width, 64 * Math.ulp(from));
    double greatest = 0;
    double greatestMoment = 0;
    for (double near = from; direction * (end - near) > 0; ) {
      double far = direction < 0 ? Math.max(end, near - length) : Math.min(end, near + length);
      DensityPanel panel = panel(Math.min(near, far), Math.max(near, far));
      panels.add(panel);
      double power = Math.pow(Math.abs(axis.value(far) - axis.value(from)), order);
      double highest = Arrays.stream(panel.heights).max().orElseThrow();
      double outer = panel.heights[direction < 0 ? 0 : panel.heights.length - 1];
      greatest = Math.max(greatest, highest);
      greatestMoment = Math.max(greatestMoment, highest * power);
      if (!(outer > 1e-14 * greatest || outer * power > 1e-9 * greatestMoment)
          || Double.isInfinite(greatest)) {
        break;
      }
      near = far;
      if (!axis.isDiscrete() || panels.size() > 1) {
        length = grows ? Math.min(2 * length, LONGEST) : 2 * length;
      }
    }
    if (direction < 0) {
      Collections.reverse(panels);
    }
    return panels;
  }

  /** Halves the worst panel until each errs by less than 1e-8 √(its mass × the whole mass). */
  private List<DensityPanel> refine(List<DensityPanel> panels) {
    for (int split = 0; split < MOST_SPLITS; split++) {
      double root = Math.sqrt(Math.abs(mass(panels)));
      int worst = -1;
      double worstError = 1e-8;
      for (int index = 0; index < panels.size(); index++) {
        DensityPanel panel = panels.get(index);
        double error = panel.error() / root / Math.sqrt(Math.abs(panel.mass) + panel.error());
        if (error > worstError && panel.middle() > panel.from && panel.middle() < panel.to) {
          worst = index;
          worstError = error;
        }
      }
      if (worst < 0) {
        break;
      }
      divide(panels, worst, panels.get(worst).middle());
    }
    return panels;
  }

  void divide(List<DensityPanel> panels, int index, double at) {
    DensityPanel whole = panels.get(index);
    panels.set(index, panel(whole.from, at));
    panels.add(index + 1, panel(at, whole.to));
  }
}
