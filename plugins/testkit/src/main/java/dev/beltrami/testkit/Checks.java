package dev.beltrami.testkit;

import static org.junit.jupiter.api.Assertions.fail;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The assertions that the suites share. A failure gives the numbers, and then a lesson, which says
 * what to look for.
 */
final class Checks {
  /** A sound plugin strays this far from a Monte Carlo mean about once in 1e8 comparisons. */
  private static final double STANDARD_ERRORS = 6;

  private Checks() {}

  static void require(boolean holds, String finding, String lesson) {
    if (!holds) {
      fail(finding + ". " + lesson);
    }
  }

  private static boolean isClose(double actual, double expected, double tolerance) {
    return actual == expected || Math.abs(actual - expected) <= tolerance;
  }

  static void close(double actual, double expected, double tolerance, String what, String lesson) {
    if (!isClose(actual, expected, tolerance)) {
      fail(
          "%s is %s, but should be %s ± %s. %s"
              .formatted(what, actual, expected, Numbers.brief(tolerance), lesson));
    }
  }

  static void close(
      DMatrixRMaj actual, DMatrixRMaj expected, double tolerance, String what, String lesson) {
    shape(actual, expected.numRows, expected.numCols, what);
    for (int entry = 0; entry < actual.getNumElements(); entry++) {
      if (!isClose(actual.get(entry), expected.get(entry), tolerance)) {
        close(
            actual.get(entry),
            expected.get(entry),
            tolerance,
            "Entry (" + entry / actual.numCols + ", " + entry % actual.numCols + ") of " + what,
            lesson);
      }
    }
  }

  static void shape(DMatrixRMaj matrix, int rows, int columns, String what) {
    require(
        matrix.numRows == rows && matrix.numCols == columns,
        "The shape of " + what + " is " + matrix.numRows + " × " + matrix.numCols,
        "It must be " + rows + " × " + columns + ".");
  }

  /** Compares the mean of independent draws with what it should be, by their own scatter. */
  static void mean(double[] draws, double expected, double slack, String what, String lesson) {
    double sum = 0;
    for (double draw : draws) {
      sum += draw;
    }
    double mean = sum / draws.length;
    double squares = 0;
    for (double draw : draws) {
      squares += (draw - mean) * (draw - mean);
    }
    double error = Math.sqrt(squares / (draws.length - 1) / draws.length);
    close(mean, expected, STANDARD_ERRORS * error + slack, what, lesson);
  }

  static void positiveSemiDefinite(
      DMatrixRMaj matrix, double tolerance, String what, String lesson) {
    require(
        Double.isFinite(size(matrix)),
        "Some entries of " + what + " are not finite",
        "Look for 0/0 where two points coincide.");
    double least = Dense.algebra().eigen(Matrices.symmetrize(matrix.copy())).values()[0];
    require(
        least >= -tolerance * size(matrix) * matrix.numRows,
        "The least eigenvalue of " + what + " is " + least,
        lesson);
  }

  /** Fails unless the action throws a {@link BeltramiException}. */
  static void refused(Runnable action, String what, String lesson) {
    try {
      action.run();
    } catch (BeltramiException expected) {
      return;
    } catch (RuntimeException other) {
      fail(what + " gave " + other + " and not a BeltramiException. " + lesson, other);
    }
    fail(what + " was accepted. " + lesson);
  }

  /** The largest absolute entry, or NaN if any is. */
  static double size(DMatrixRMaj matrix) {
    return Arrays.stream(matrix.data, 0, matrix.getNumElements()).map(Math::abs).max().orElse(0);
  }

  /** The derivative at zero, by a central difference. */
  static DMatrixRMaj derivative(DoubleFunction<DMatrixRMaj> function, double step) {
    DMatrixRMaj difference =
        CommonOps_DDRM.subtract(function.apply(step), function.apply(-step), null);
    CommonOps_DDRM.divide(difference, 2 * step);
    return difference;
  }

  /**
   * The derivatives of a matrix with a row for each point, laid out as for {@link Probe#gradients}.
   */
  static DMatrixRMaj gradients(Function<Points, DMatrixRMaj> function, Points points) {
    int dimension = points.manifold().dimension();
    double step = smallStep(points.manifold());
    DMatrixRMaj all = new DMatrixRMaj(points.size() * dimension, function.apply(points).numCols);
    for (int axis = 0; axis < dimension; axis++) {
      int along = axis;
      DMatrixRMaj part = derivative(length -> function.apply(move(points, length, along)), step);
      for (int point = 0; point < points.size(); point++) {
        System.arraycopy(
            part.data,
            point * part.numCols,
            all.data,
            (point * dimension + axis) * part.numCols,
            part.numCols);
      }
    }
    return all;
  }

  /** Moves every point by this length along each of these frame vectors. */
  static Points move(Points points, double length, int... axes) {
    int dimension = points.manifold().dimension();
    double[] steps = new double[points.size() * dimension];
    for (int point = 0; point < points.size(); point++) {
      for (int axis : axes) {
        steps[point * dimension + axis] += length;
      }
    }
    return points.manifold().require(TangentFrames.class, "A step").move(points, steps);
  }

  static double smallStep(Manifold manifold) {
    return 1e-6 * extent(manifold);
  }

  /** The largest finite distance among a few points, so that no tolerance depends on the unit. */
  static double extent(Manifold manifold) {
    Points some = manifold.randomPoints(6, 0);
    return Arrays.stream(manifold.distances(some, some).data)
        .filter(Double::isFinite)
        .max()
        .orElse(1);
  }
}
