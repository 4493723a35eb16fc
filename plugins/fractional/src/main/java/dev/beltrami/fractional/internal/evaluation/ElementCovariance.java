package dev.beltrami.fractional.internal.evaluation;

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

/** The covariance whose matrix between basis functions is a sum of resolvents, plus a diagonal. */
final class ElementCovariance implements Covariance {
  private static final int KEPT_BATCHES = 3;

  private final ElementEvaluation evaluation;
  private final Resolvents resolvents;
  private final double[] weights;
  private final double[] unresolved;
  private final Lazy<double[]> entries;

  /** A prediction asks for the same few points against one batch after another. */
  private final Deque<Solved> solved = new ArrayDeque<>();

  private record Solved(Points points, Features columns) {}

  /** A basis value, with the number of its function or of its point. */
  private record Term(int index, double value) {}

  ElementCovariance(
      ElementEvaluation evaluation, Resolvents resolvents, double[] weights, double[] unresolved) {
    this.evaluation = evaluation;
    this.resolvents = resolvents;
    this.weights = weights;
    this.unresolved = unresolved;
    entries = new Lazy<>(() -> resolvents.entries(weights));
  }

  private Features apply(DMatrixRMaj loads) {
    DMatrixRMaj solution = resolvents.apply(weights, loads);
    Arrays.setAll(
        solution.data,
        entry -> solution.data[entry] + unresolved[entry / loads.numCols] * loads.data[entry]);
    return evaluation.elements.functions(solution);
  }

  /** The covariance with each of the points, as a function. */
  private synchronized Features columns(Points points) {
    for (Solved known : solved) {
      if (Arrays.equals(known.points.flat(), points.flat())) {
        return known.columns;
      }
    }
    Features columns = apply(evaluation.loads(points));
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
        same && (long) first.rows() * first.rows() <= ElementEvaluation.MOST_ENTRIES / 4
            ? gram(first.points())
            : evaluation.byColumns(second.points(), some -> columns(some).at(first));
    return same ? Matrices.symmetrize(matrix) : matrix;
  }

  /** From blocks that every α shares, so that a fit solves only once. */
  private DMatrixRMaj gram(Points points) {
    DMatrixRMaj matrix = resolvents.sum(weights, evaluation.gram(points)::get);
    Map<Integer, List<Term>> byFunction = new TreeMap<>();
    evaluation.elements.basisValues(
        points,
        (point, function, value) ->
            byFunction
                .computeIfAbsent(function, unused -> new ArrayList<>())
                .add(new Term(point, value)));
    byFunction.forEach(
        (function, terms) -> {
          for (Term one : terms) {
            terms.forEach(
                other ->
                    matrix.add(
                        one.index, other.index, unresolved[function] * one.value * other.value));
          }
        });
    return matrix;
  }

  /** From the entries between neighbours, which selected inversion gives for all nodes at once. */
  @Override
  public double[] diagonal(Probe probe) {
    List<List<Term>> stencils =
        Stream.<List<Term>>generate(ArrayList::new).limit(probe.rows()).toList();
    evaluation.elements.basisValues(
        probe.points(),
        (point, function, value) -> stencils.get(point).add(new Term(function, value)));
    double[] diagonal = stencils.stream().mapToDouble(this::variance).toArray();
    // An intrinsic triangulation may have no edge between two corners of a face.
    int[] missing =
        IntStream.range(0, diagonal.length)
            .filter(point -> Double.isNaN(diagonal[point]))
            .toArray();
    for (int from = 0; from < missing.length; from += evaluation.blockWidth()) {
      Points some =
          probe
              .points()
              .select(
                  Arrays.copyOfRange(
                      missing, from, Math.min(missing.length, from + evaluation.blockWidth())));
      DMatrixRMaj block = apply(evaluation.loads(some)).at(some);
      for (int point = 0; point < some.size(); point++) {
        diagonal[missing[from + point]] = block.get(point, point);
      }
    }
    return diagonal;
  }

  private double variance(List<Term> stencil) {
    double sum = 0;
    for (Term one : stencil) {
      sum += unresolved[one.index] * one.value * one.value;
      for (Term other : stencil) {
        sum += entry(one.index, other.index) * one.value * other.value;
      }
    }
    return sum;
  }

  /** NaN if the stiffness matrix stores nothing there. */
  private double entry(int row, int column) {
    SymmetricSparse pattern = resolvents.stiffness;
    for (int entry = pattern.start(row); entry < pattern.start(row + 1); entry++) {
      if (pattern.column(entry) == column) {
        return entries.get()[entry];
      }
    }
    return Double.NaN;
  }

  /** One solve for each combination, however many anchors there are. */
  @Override
  public Features combine(Probe anchors, DMatrixRMaj coefficients) {
    DMatrixRMaj loads = Matrices.zeros(evaluation.size(), coefficients.numCols);
    evaluation.elements.basisValues(
        anchors.points(),
        (point, function, value) -> {
          for (int column = 0; column < loads.numCols; column++) {
            loads.add(function, column, value * coefficients.get(point, column));
          }
        });
    return apply(loads);
  }
}
