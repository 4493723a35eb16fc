package dev.beltrami.covariance.internal.elements;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The covariance whose matrix between basis functions is a sum of resolvents, plus a diagonal. */
public final class ElementCovariance implements Covariance {
  private static final int KEPT_BATCHES = 3;

  private final Resolvents resolvents;
  private final double[] weights;
  private final double[] nodeVariances;
  private double @Nullable [] entries;

  /** A prediction asks for the same few points against one batch after another. */
  private final Deque<Solved> solved = new ArrayDeque<>();

  private record Solved(Points points, Features columns) {}

  /** A basis value, with the number of its function or of its point. */
  private record BasisTerm(int index, double value) {}

  public ElementCovariance(Resolvents resolvents, double[] weights, double[] nodeVariances) {

    this.resolvents = resolvents;
    this.weights = weights;
    this.nodeVariances = nodeVariances;
  }

  private Features apply(DMatrixRMaj loads) {
    DMatrixRMaj solution = resolvents.apply(weights, loads);
    Arrays.setAll(
        solution.data,
        entry -> solution.data[entry] + nodeVariances[entry / loads.numCols] * loads.data[entry]);
    return resolvents.elements.functions(solution);
  }

  /** The covariance with each of the points, as a function. */
  private synchronized Features columns(Points points) {
    for (Solved known : solved) {
      if (Arrays.equals(known.points.flat(), points.flat())) {
        return known.columns;
      }
    }
    Features columns = apply(resolvents.loads(points));
    if (solved.size() == KEPT_BATCHES) {
      solved.removeLast();
    }
    solved.addFirst(new Solved(points, columns));
    return columns;
  }

  @Override
  public DMatrixRMaj matrix(Probe first, Probe second) {
    if (first.rows() == 0 || second.rows() == 0) {
      return Matrices.zeros(first.rows(), second.rows());
    } else if (first.rows() < second.rows()) {
      return Matrices.transpose(matrix(second, first));
    }
    boolean same = Arrays.equals(first.points().flat(), second.points().flat());
    DMatrixRMaj matrix =
        same && (long) first.rows() * first.rows() <= Resolvents.MOST_ENTRIES / 4
            ? gram(first.points())
            : resolvents.byColumns(second.points(), some -> columns(some).at(first));
    return same ? Matrices.symmetrize(matrix) : matrix;
  }

  /** From blocks that every density shares, so that a fit solves only once. */
  private DMatrixRMaj gram(Points points) {
    DMatrixRMaj matrix = resolvents.gram(weights, points);
    Map<Integer, List<BasisTerm>> byFunction = new TreeMap<>();
    resolvents.elements.basisValues(
        points,
        (point, function, value) ->
            byFunction
                .computeIfAbsent(function, unused -> new ArrayList<>())
                .add(new BasisTerm(point, value)));
    byFunction.forEach(
        (function, terms) -> {
          for (BasisTerm one : terms) {
            terms.forEach(
                other ->
                    matrix.add(
                        one.index, other.index, nodeVariances[function] * one.value * other.value));
          }
        });
    return matrix;
  }

  /** From the entries between neighbours, which selected inversion gives for all nodes at once. */
  @Override
  public double[] diagonal(Probe probe) {
    List<List<BasisTerm>> stencils =
        Stream.<List<BasisTerm>>generate(ArrayList::new).limit(probe.rows()).toList();
    resolvents.elements.basisValues(
        probe.points(),
        (point, function, value) -> stencils.get(point).add(new BasisTerm(function, value)));
    double[] diagonal = stencils.stream().mapToDouble(this::variance).toArray();
    // An intrinsic triangulation may have no edge between two corners of a face.
    int[] missing =
        IntStream.range(0, diagonal.length)
            .filter(point -> Double.isNaN(diagonal[point]))
            .toArray();
    for (int from = 0; from < missing.length; from += resolvents.blockWidth()) {
      Points some =
          probe
              .points()
              .select(
                  Arrays.copyOfRange(
                      missing, from, Math.min(missing.length, from + resolvents.blockWidth())));
      DMatrixRMaj block = apply(resolvents.loads(some)).at(some);
      for (int point = 0; point < some.size(); point++) {
        diagonal[missing[from + point]] = block.get(point, point);
      }
    }
    return diagonal;
  }

  private double variance(List<BasisTerm> stencil) {
    double sum = 0;
    for (BasisTerm one : stencil) {
      sum += nodeVariances[one.index] * one.value * one.value;
      for (BasisTerm other : stencil) {
        sum += entry(one.index, other.index) * one.value * other.value;
      }
    }
    return sum;
  }

  private synchronized double[] entries() {
    if (entries == null) {
      entries = resolvents.entries(weights);
    }
    return entries;
  }

  /** NaN if the stiffness matrix stores nothing there. */
  private double entry(int row, int column) {
    SymmetricSparse pattern = resolvents.stiffness;
    for (int entry = pattern.start(row); entry < pattern.start(row + 1); entry++) {
      if (pattern.column(entry) == column) {
        return entries()[entry];
      }
    }
    return Double.NaN;
  }

  /** One solve for each combination, however many anchors there are. */
  @Override
  public Features combine(Probe anchors, DMatrixRMaj coefficients) {
    DMatrixRMaj loads = Matrices.zeros(resolvents.size(), coefficients.numCols);
    resolvents.elements.basisValues(
        anchors.points(),
        (point, function, value) -> {
          for (int column = 0; column < loads.numCols; column++) {
            loads.add(function, column, value * coefficients.get(point, column));
          }
        });
    return apply(loads);
  }
}
