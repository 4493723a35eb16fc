package dev.beltrami.inference.internal.likelihood;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.inference.Likelihood.Support;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;

/** A distribution that is known by its density alone, integrated to about eight digits. */
final class DensityTable {
  /** Smaller tails are integrated by themselves, to keep their digits. */
  private static final double FAR_TAIL = 1e-4;

  private final ObservationDensity density;
  private final SupportAxis axis;
  private final List<DensityPanel> panels;

  /** The masses at the support's ends: an atom at zero, and whatever a double cannot resolve. */
  private final double lowMass;

  private final double highMass;
  private final double panelMass;
  private final double total;

  /**
   * @param order the greatest moment that will be asked for. The CRPS needs ½
   * @throws BeltramiException unless the density integrates to 1
   */
  DensityTable(ObservationDensity density, double order) {
    this.density = density;
    axis = density.axis();
    panels = density.cover(order);
    panelMass = ObservationDensity.mass(panels);
    double atom = density.atom();
    DensityPanel first = panels.get(0);
    DensityPanel last = panels.get(panels.size() - 1);
    double low =
        !axis.isDiscrete() && first.from == axis.lowest()
            ? first.heights[0] / (first.to - first.from)
            : 0;
    double high =
        axis.support() != Support.BINARY && last.to == axis.highest()
            ? last.heights[last.heights.length - 1] / (axis.isDiscrete() ? 1 : last.to - last.from)
            : 0;
    double missing = 1 - atom - panelMass;
    boolean isCut = missing > 1e-8 && low + high > 1e-6 * missing;
    lowMass = atom + (isCut ? missing * low / (low + high) : 0);
    highMass = isCut ? missing * high / (low + high) : 0;
    total = lowMass + panelMass + highMass;
    if (!(Math.abs(total - 1) < 1e-4)) {
      throw new BeltramiException(
          ("The likelihood's density around y = %s adds up to %s, and not to 1, so it gives no"
                  + " predictions of observations there. Its logDensity must include every constant,"
                  + " and stay numerically accurate at such values.")
              .formatted(Numbers.brief(axis.value(density.start())), Numbers.brief(total)));
    }
  }

  private double lowValue() {
    return axis.support() == Support.REAL ? axis.value(axis.lowest()) : 0;
  }

  double atMost(double y) {
    if (y < lowValue()) {
      return 0;
    }
    double x = axis.after(y);
    if (x >= axis.highest()) {
      return 1;
    }
    double sum = 0;
    for (DensityPanel panel : panels) {
      sum += panel.before(x);
    }
    if (sum < FAR_TAIL * panelMass && x < density.start()) {
      sum = density.tail(x, -1);
    }
    return Math.min(1, (lowMass + sum) / total);
  }

  double above(double y) {
    if (y < lowValue()) {
      return 1;
    }
    double x = axis.after(y);
    if (x >= axis.highest()) {
      return 0;
    }
    double sum = 0;
    for (DensityPanel panel : panels) {
      sum += panel.after(x);
    }
    if (sum < FAR_TAIL * panelMass && x > density.start()) {
      sum = density.tail(x, 1);
    }
    return Math.min(1, (highMass + sum) / total);
  }

  double quantile(double probability) {
    double wanted = probability * total - lowMass;
    if (wanted <= 0) {
      return lowValue();
    }
    if (Math.min(probability, 1 - probability) < 1e-7) {
      return Bisection.first(
          Math.nextDown(lowValue()),
          Double.POSITIVE_INFINITY,
          y -> probability < 0.5 ? atMost(y) >= probability : above(y) <= 1 - probability);
    }
    for (DensityPanel panel : panels) {
      if (wanted <= panel.mass) {
        double rest = wanted;
        return axis.isDiscrete()
            ? Math.floor(
                Bisection.first(
                    panel.from - 1, panel.to - 1, x -> panel.before(Math.floor(x) + 1) >= rest))
            : axis.value(Bisection.first(panel.from, panel.to, x -> panel.before(x) >= rest));
      }
      wanted -= panel.mass;
    }
    return axis.support() == Support.UNIT_INTERVAL ? 1 : Double.POSITIVE_INFINITY;
  }

  /**
   * 2 E |Y − y| T(Y), where T(t) is the probability beyond t as seen from y, with half of any at t
   * itself. No term is negative.
   */
  double crps(double y) {
    double x = axis.after(y);
    List<DensityPanel> parts = new ArrayList<>(panels);
    for (int index = 0; index < panels.size(); index++) {
      if (panels.get(index).from < x && x < panels.get(index).to) {
        density.divide(parts, index, x);
      }
    }
    double unit = axis.isDiscrete() ? 1 : 0;
    double sum =
        lowMass * Math.abs(y - lowValue()) * (y < lowValue() ? total - lowMass / 2 : lowMass / 2);
    double beyond = lowMass;
    for (DensityPanel panel : parts) {
      for (int node = 0; panel.to <= x && node < panel.nodes.length; node++) {
        double at = panel.nodes[node];
        double tail = beyond + (panel.before(at) + panel.before(at + unit)) / 2;
        sum += panel.masses[node] * (y - axis.value(at)) * tail;
      }
      beyond += panel.mass;
    }
    double highValue = axis.value(axis.highest());
    sum +=
        highMass * Math.abs(y - highValue) * (y > highValue ? total - highMass / 2 : highMass / 2);
    beyond = highMass;
    for (int index = parts.size() - 1; index >= 0 && parts.get(index).to > x; index--) {
      DensityPanel panel = parts.get(index);
      for (int node = 0; node < panel.nodes.length; node++) {
        double at = panel.nodes[node];
        double tail = beyond + (panel.after(at) + panel.after(at + unit)) / 2;
        sum += panel.masses[node] * (axis.value(at) - y) * tail;
      }
      beyond += panel.mass;
    }
    return 2 * sum / (total * total);
  }

  /** On the real line, the median stands in for a mean that does not exist. */
  double mean() {
    double start = axis.value(density.start());
    if (Double.isInfinite(average(y -> Math.abs(y - start)))) {
      return axis.support() == Support.REAL ? quantile(0.5) : Double.POSITIVE_INFINITY;
    }
    return axis.support() == Support.REAL ? start + average(y -> y - start) : average(y -> y);
  }

  double variance() {
    double mean = mean();
    return Double.isInfinite(mean) ? mean : average(y -> (y - mean) * (y - mean));
  }

  /** It is infinite if values 1e50 times as far out as the bulk still add to it. */
  private double average(DoubleUnaryOperator function) {
    double far = 1e50 * (Math.abs(axis.value(density.start())) + axis.scale());
    double sum = lowMass > 0 ? lowMass * function.applyAsDouble(lowValue()) : 0;
    sum += highMass > 0 ? highMass * function.applyAsDouble(axis.value(axis.highest())) : 0;
    double remote = 0;
    for (DensityPanel panel : panels) {
      for (int node = 0; node < panel.nodes.length; node++) {
        double y = axis.value(panel.nodes[node]);
        double term = panel.masses[node] == 0 ? 0 : panel.masses[node] * function.applyAsDouble(y);
        sum += term;
        remote += Math.abs(y) > far ? term : 0;
      }
    }
    return Math.abs(remote) <= 1e-3 * Math.abs(sum) ? sum / total : Double.POSITIVE_INFINITY;
  }
}
