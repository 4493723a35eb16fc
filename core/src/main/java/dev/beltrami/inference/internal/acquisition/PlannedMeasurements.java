package dev.beltrami.inference.internal.acquisition;

import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.List;
import org.ejml.data.DMatrixRMaj;

/**
 * Measurements P that are planned and not yet made. Whatever their values, they will lower the
 * covariance C(a, b) by U(a) U(b)ᵀ, where U(a) = C(a, P) L⁻ᵀ and LLᵀ = C(P, P) + noise. Each
 * measured number adds a row to L and a column to U.
 */
final class PlannedMeasurements {
  private final Belief belief;
  private final List<Points> points = new ArrayList<>();
  private final List<double[]> lower = new ArrayList<>();

  PlannedMeasurements(Belief belief) {
    this.belief = belief;
  }

  /** Plans a measurement at one point. */
  void add(Points point) {
    Effect here = effectAt(point);
    List<double[]> earlier = here.columns();
    double[] remaining = here.remaining();
    double noise = belief.noise().apply(point)[0];
    int width = here.probe.width();
    int first = lower.size();
    for (int component = 0; component < width; component++) {
      double[] row = new double[first + component + 1];
      for (int column = 0; column < first; column++) {
        row[column] = earlier.get(column)[component];
      }
      lower.add(row);
      for (int other = 0; other <= component; other++) {
        double[] above = lower.get(first + other);
        double rest = remaining[component * width + other];
        for (int column = first; column < first + other; column++) {
          rest -= row[column] * above[column];
        }
        row[first + other] =
            other < component ? rest / above[first + other] : Math.sqrt(Math.max(0, rest) + noise);
      }
    }
    points.add(point);
  }

  Effect effectAt(Points where) {
    return new Effect(belief.probe().apply(where));
  }

  /** What the measurements do at some points. It follows those that are added later. */
  final class Effect {
    final Probe probe;
    private final List<double[]> columns = new ArrayList<>();
    private double[] remaining = new double[0];
    private int subtracted;

    private Effect(Probe probe) {
      this.probe = probe;
    }

    /** The columns of U. */
    List<double[]> columns() {
      int first = columns.size();
      if (first < lower.size()) {
        Points added =
            points.stream().skip(first / probe.width()).reduce(Points::concat).orElseThrow();
        DMatrixRMaj covariance = belief.covariance(probe, belief.probe().apply(added));
        for (int next = first; next < lower.size(); next++) {
          columns.add(substitute(Matrices.columnOf(covariance, next - first), lower.get(next)));
        }
      }
      return columns;
    }

    /** One step of forward substitution, in place. */
    private double[] substitute(double[] column, double[] rowOfLower) {
      for (int index = 0; index < columns.size(); index++) {
        double[] earlier = columns.get(index);
        for (int row = 0; row < column.length; row++) {
          column[row] -= rowOfLower[index] * earlier[row];
        }
      }
      for (int row = 0; row < column.length; row++) {
        column[row] /= rowOfLower[columns.size()];
      }
      return column;
    }

    /** The {@link Belief#blocks} that will be left. Rounding may leave a variance below zero. */
    double[] remaining() {
      if (remaining.length == 0) {
        remaining = belief.blocks(probe);
      }
      int width = probe.width();
      for (int count = columns().size(); subtracted < count; subtracted++) {
        double[] column = columns.get(subtracted);
        for (int entry = 0; entry < remaining.length; entry++) {
          int row = entry / width;
          remaining[entry] -= column[row] * column[row - row % width + entry % width];
        }
      }
      return remaining;
    }
  }
}
