package dev.beltrami.testkit;

import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Likelihood.Given;
import dev.beltrami.inference.Likelihood.Support;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A likelihood's distribution at one latent value, on a fine fixed grid. It shares no code with the
 * adaptive integration that predictions use.
 */
final class ObservationGrid {
  private static final double STEP = 0.002;
  private static final int MOST_COUNTS = 1_000_000;

  private final double[] values;

  /** The probability up to and including each value. */
  private final double[] cumulative;

  ObservationGrid(Likelihood likelihood, Support support, double f, Given given) {
    DoubleUnaryOperator density =
        y -> {
          double logDensity = likelihood.logDensity(y, f, given);
          return Double.isNaN(logDensity) ? 0 : Math.exp(logDensity);
        };
    DoubleStream.Builder places = DoubleStream.builder();
    DoubleStream.Builder masses = DoubleStream.builder();
    if (support == Support.BINARY || support == Support.COUNTS) {
      double sum = 0;
      for (int y = 0; y < (support == Support.BINARY ? 2 : MOST_COUNTS) && sum < 2; y++) {
        double mass = density.applyAsDouble(y);
        places.add(y);
        masses.add(mass);
        sum += mass;
        if (y > 100 && mass < 1e-15 * sum) {
          break;
        }
      }
    } else {
      if (support == Support.ZERO_OR_POSITIVE) {
        places.add(0);
        masses.add(density.applyAsDouble(0));
      }
      double end = support == Support.UNIT_INTERVAL ? 4.2 : 5;
      for (int node = (int) (-(support == Support.REAL ? end : 7) / STEP);
          node * STEP < end;
          node++) {
        double y = value(support, f, node * STEP);
        places.add(y);
        masses.add(density.applyAsDouble(y) * derivative(support, node * STEP) * STEP);
      }
    }
    values = places.build().toArray();
    cumulative = masses.build().toArray();
    Arrays.parallelPrefix(cumulative, Double::sum);
  }

  /** Maps that grow doubly exponentially, so that one grid serves light and heavy tails. */
  private static double value(Support support, double f, double t) {
    double x = Math.sinh(t);
    return switch (support) {
      case REAL -> f + 0.1 * Math.sinh(x);
      case UNIT_INTERVAL -> 1 / (1 + Math.exp(-x));
      default -> Math.exp(x);
    };
  }

  private static double derivative(Support support, double t) {
    double x = Math.sinh(t);
    return Math.cosh(t)
        * switch (support) {
          case REAL -> 0.1 * Math.cosh(x);
          case UNIT_INTERVAL -> 1 / (2 + 2 * Math.cosh(x));
          default -> Math.exp(x);
        };
  }

  double total() {
    return cumulative[cumulative.length - 1];
  }

  double mean() {
    return IntStream.range(0, values.length)
            .mapToDouble(
                node -> values[node] * (cumulative[node] - (node == 0 ? 0 : cumulative[node - 1])))
            .sum()
        / total();
  }

  double quantile(double probability) {
    int place = Arrays.binarySearch(cumulative, probability * total());
    return values[Math.min(values.length - 1, place < 0 ? -place - 1 : place)];
  }
}
