package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Factors K − σM as LDLᵀ without pivoting. Each supernode gathers its entries and what its children
 * left into a dense front, eliminates its own columns, and leaves the rest to its parent. A front
 * is an array for each column, all indexed by row alike, which is the form that the JIT vectorises.
 *
 * <p>Elimination is where large entries cancel, so only it ever needs extended precision. L and D
 * are rounded to doubles.
 */
final class Multifrontal {
  private final Pencil pencil;
  private final Supernodes supernodes;
  private final double shift;
  private final boolean extended;

  /** The fraction of K's diagonal that is left out. */
  private final double softening;

  private final double[] pivots;
  private final int[] placeInFront;

  /** In postorder, the fronts that a supernode needs are on top. */
  private final Deque<Front> waiting = new ArrayDeque<>();

  private Multifrontal(Pencil pencil, double shift, boolean extended, double softening) {
    this.extended = extended;
    this.softening = softening;
    this.pencil = pencil;
    supernodes = pencil.supernodes;
    this.shift = shift;
    pivots = new double[pencil.order.length];
    placeInFront = new int[pivots.length];
  }

  static int negativePivots(Pencil pencil, double shift, boolean extended, double softening) {
    Multifrontal work = new Multifrontal(pencil, shift, extended, softening);
    for (int node = 0; node < pencil.supernodes.rows.length; node++) {
      work.eliminate(node);
    }
    return (int) Arrays.stream(work.pivots).filter(pivot -> pivot < 0).count();
  }

  static Factor factor(Pencil pencil, double shift, boolean extended) {
    Multifrontal work = new Multifrontal(pencil, shift, extended, 0);
    double[] values = new double[pencil.pattern.rows.length];
    int entry = 0;
    for (int node = 0; node < pencil.supernodes.rows.length; node++) {
      double[][] columns = work.eliminate(node);
      for (int column = 0; column < pencil.supernodes.width(node); column++) {
        double inverse = 1 / columns[column][column];
        for (int row = column + 1; row < columns.length; row++) {
          values[entry++] = columns[column][row] * inverse;
        }
      }
    }
    return new Factor(pencil.pattern, values, work.pivots);
  }

  /** Returns the front, whose first columns hold LD. */
  private double[][] eliminate(int node) {
    if (node % 256 == 0) {
      Work.checkInterrupt();
    }
    int[] rows = supernodes.rows[node];
    int width = supernodes.width(node);
    Front front = assemble(node);
    double[][] columns = front.columns;
    for (int column = 0; column < rows.length; column++) {
      if (extended) {
        ExtendedColumns.subtractPivots(columns, front.remainders, column, Math.min(column, width));
      } else {
        subtractPivots(columns, column, Math.min(column, width));
      }
      if (column < width) {
        double pivot = columns[column][column];
        if (pivot == 0 || !Double.isFinite(pivot)) {
          throw new BeltramiException(
              "The shifted stiffness matrix K − σM cannot be factorised: it has the pivot "
                  + pivot
                  + " at σ = "
                  + shift
                  + ". Check that K and M are finite, and that σ is not an eigenvalue.");
        }
        pivots[rows[column]] = pivot;
      }
    }
    if (width < rows.length) {
      waiting.push(front);
    }
    return columns;
  }

  private Front assemble(int node) {
    int[] rows = supernodes.rows[node];
    Front front = new Front(rows, supernodes.width(node), extended);
    for (int place = 0; place < rows.length; place++) {
      placeInFront[rows[place]] = place;
    }
    for (int column = 0; column < front.width; column++) {
      addColumn(pencil.stiffness, 1, front, column);
      front.columns[column][column] *= 1 - softening;
      addColumn(pencil.mass, -shift, front, column);
    }
    for (int child = 0; child < supernodes.children[node].length; child++) {
      addChild(waiting.pop(), front);
    }
    return front;
  }

  private void addChild(Front child, Front front) {
    for (int column = child.width; column < child.rows.length; column++) {
      int place = placeInFront[child.rows[column]];
      double[] source = child.columns[column];
      double[] target = front.columns[place];
      if (extended) {
        for (int row = column; row < source.length; row++) {
          ExtendedColumns.add(
              target,
              front.remainders[place],
              placeInFront[child.rows[row]],
              source[row],
              child.remainders[column][row]);
        }
      } else {
        for (int row = column; row < source.length; row++) {
          target[placeInFront[child.rows[row]]] += source[row];
        }
      }
    }
  }

  private void addColumn(SymmetricSparse matrix, double factor, Front front, int place) {
    int column = front.rows[place];
    for (int entry = matrix.start(column); entry < matrix.start(column + 1); entry++) {
      if (matrix.column(entry) >= column) {
        int row = placeInFront[matrix.column(entry)];
        if (extended) {
          ExtendedColumns.add(
              front.columns[place],
              front.remainders[place],
              row,
              factor * matrix.value(entry),
              factor * matrix.remainder(entry));
        } else {
          front.columns[place][row] += factor * matrix.value(entry);
        }
      }
    }
  }

  /** Subtracts from one column its multiples of the first {@code count} columns, two in a pass. */
  private static void subtractPivots(double[][] columns, int column, int count) {
    double[] target = columns[column];
    for (int pivot = 0; pivot < count; pivot += 2) {
      double[] first = columns[pivot];
      double[] second = columns[Math.min(pivot + 1, count - 1)];
      double firstFactor = first[column] / first[pivot];
      double secondFactor = pivot + 1 < count ? second[column] / second[pivot + 1] : 0;
      for (int row = column; row < target.length; row++) {
        target[row] -= firstFactor * first[row] + secondFactor * second[row];
      }
    }
  }

  private static final class Front {
    final int[] rows;
    final int width;
    final double[][] columns;

    /** Empty in double precision. */
    final double[][] remainders;

    Front(int[] rows, int width, boolean extended) {
      this.rows = rows;
      this.width = width;
      columns = square(rows.length);
      remainders = square(extended ? rows.length : 0);
    }

    /** Column by column, which the JIT allocates faster than an array of two dimensions. */
    private static double[][] square(int size) {
      double[][] columns = new double[size][];
      for (int column = 0; column < size; column++) {
        columns[column] = new double[size];
      }
      return columns;
    }
  }
}
