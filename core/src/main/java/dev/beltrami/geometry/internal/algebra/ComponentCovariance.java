package dev.beltrami.geometry.internal.algebra;

import dev.beltrami.Work;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.ejml.data.DMatrixRMaj;

/**
 * The covariance Φ diag(weights) Φᵀ of eigenfunctions that each live on one connected component.
 * Values are multiplied component by component, so the cost does not grow with their number.
 */
public final class ComponentCovariance implements Covariance {
  private final Features features;
  private final double[] weights;
  private final Eigenpairs pairs;
  private final BiConsumer<Points, FiniteElements.BasisValue> basis;

  /** For gradients, which at a held vertex may reach into several components. */
  private final Covariance dense;

  public ComponentCovariance(
      Features features,
      double[] weights,
      Eigenpairs pairs,
      BiConsumer<Points, FiniteElements.BasisValue> basis) {
    this.features = features;
    this.weights = weights;
    this.pairs = pairs;
    this.basis = basis;
    dense = new FeatureCovariance(features, weights);
  }

  private record Term(int point, int unknown, double value) {}

  /** The points of a batch that lie in one component. */
  private final class Group {
    /** The component's eigenfunctions. */
    final int[] functions;

    final List<Integer> points = new ArrayList<>();
    private final List<Term> terms = new ArrayList<>();

    Group(int[] all) {
      functions = Arrays.stream(all).filter(pair -> pair < weights.length).toArray();
    }

    void add(int point, int unknown, double value) {
      if (points.isEmpty() || points.get(points.size() - 1) != point) {
        points.add(point);
      }
      terms.add(new Term(points.size() - 1, unknown, value));
    }

    /** A row for each point, a column for each function. */
    DMatrixRMaj values() {
      Work.checkInterrupt();
      DMatrixRMaj values = Matrices.zeros(points.size(), functions.length);
      for (Term term : terms) {
        double[] entries = pairs.entriesAt(term.unknown());
        int start = term.point() * functions.length;
        for (int column = 0; column < functions.length; column++) {
          values.data[start + column] += term.value() * entries[column];
        }
      }
      return values;
    }

    DMatrixRMaj weightedValues() {
      return Matrices.scaleColumns(
          values(), Arrays.stream(functions).mapToDouble(pair -> weights[pair]).toArray());
    }
  }

  /** Each under the first of its eigenfunctions. A point at which all are zero is in none. */
  private Map<Integer, Group> groups(Probe probe) {
    Map<Integer, Group> groups = new HashMap<>();
    basis.accept(
        probe.points(),
        (point, unknown, value) -> {
          int[] all = pairs.pairsAt(unknown);
          if (all.length > 0 && all[0] < weights.length) {
            groups.computeIfAbsent(all[0], unused -> new Group(all)).add(point, unknown, value);
          }
        });
    return groups;
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    if (first.isGradient() || second.isGradient()) {
      return dense.matrix(first, second);
    }
    if (first.rows() < second.rows()) {
      return Matrices.transpose(matrix(second, first));
    }
    Map<Integer, Group> columns = groups(second);
    Map<Integer, DMatrixRMaj> weighted = new HashMap<>();
    columns.forEach((key, group) -> weighted.put(key, group.weightedValues()));
    DMatrixRMaj matrix =
        first.inBatches(
            Math.min(weights.length, 256),
            batch -> {
              DMatrixRMaj part = Matrices.zeros(batch.rows(), second.rows());
              groups(batch)
                  .forEach(
                      (key, rows) -> {
                        Group others = columns.get(key);
                        DMatrixRMaj right = weighted.get(key);
                        if (others != null && right != null) {
                          scatter(
                              Dense.algebra().multiply(rows.values(), false, right, true),
                              rows,
                              others,
                              part);
                        }
                      });
              return part;
            });
    return first.equals(second) ? Matrices.symmetrize(matrix) : matrix;
  }

  private static void scatter(DMatrixRMaj block, Group rows, Group columns, DMatrixRMaj target) {
    int[] places = columns.points.stream().mapToInt(Integer::intValue).toArray();
    for (int row = 0; row < block.numRows; row++) {
      int start = rows.points.get(row) * target.numCols;
      for (int column = 0; column < places.length; column++) {
        target.data[start + places[column]] = block.unsafe_get(row, column);
      }
    }
  }

  @Override
  public double[] diagonal(Probe probe) {
    if (probe.isGradient()) {
      return dense.diagonal(probe);
    }
    return probe.inBatches(
            Math.min(weights.length, 2048),
            batch -> {
              DMatrixRMaj sums = Matrices.zeros(batch.rows(), 1);
              for (Group group : groups(batch).values()) {
                DMatrixRMaj values = group.values();
                for (int row = 0; row < values.numRows; row++) {
                  double sum = 0;
                  for (int column = 0; column < values.numCols; column++) {
                    double value = values.unsafe_get(row, column);
                    sum += weights[group.functions[column]] * value * value;
                  }
                  sums.set(group.points.get(row), sum);
                }
              }
              return sums;
            })
        .data;
  }

  @Override
  public Features combine(Probe anchors, DMatrixRMaj coefficients) {
    if (anchors.isGradient()) {
      return dense.combine(anchors, coefficients);
    }
    int width = coefficients.numCols;
    DMatrixRMaj all = Matrices.zeros(weights.length, width);
    for (Group group : groups(anchors).values()) {
      DMatrixRMaj own = Matrices.zeros(group.points.size(), width);
      for (int row = 0; row < own.numRows; row++) {
        System.arraycopy(
            coefficients.data, group.points.get(row) * width, own.data, row * width, width);
      }
      DMatrixRMaj part = Dense.algebra().multiply(group.weightedValues(), true, own, false);
      for (int row = 0; row < part.numRows; row++) {
        System.arraycopy(part.data, row * width, all.data, group.functions[row] * width, width);
      }
    }
    return features.combine(all);
  }
}
