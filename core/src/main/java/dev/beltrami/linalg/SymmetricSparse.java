package dev.beltrami.linalg;

import dev.beltrami.BeltramiException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * An immutable sparse symmetric matrix. Both triangles are stored, row after row.
 *
 * <p>A Laplacian that is built from {@linkplain Builder#addEdge edges} is held in extended
 * precision, as two doubles for each entry. In one double, the large weights of a thin triangle
 * would round away those of its neighbours, and with them the low end of the spectrum.
 */
public final class SymmetricSparse {
  private final int[] starts;
  private final int[] columns;
  private final double[] values;
  private final boolean extended;

  /** Empty unless the matrix is in extended precision. */
  private final double[] remainders;

  /** The rows that have lost a neighbour to {@link #select}, so that they do not sum to zero. */
  private final BitSet held;

  private volatile int nullity = -1;

  private SymmetricSparse(
      int[] starts,
      int[] columns,
      double[] values,
      boolean extended,
      double[] remainders,
      BitSet held) {
    this.starts = starts;
    this.columns = columns;
    this.values = values;
    this.extended = extended;
    this.remainders = remainders;
    this.held = held;
  }

  /** Starts a square matrix of zeros. */
  public static Builder builder(int size) {
    return new Builder(size);
  }

  /**
   * A matrix that stores zeros at the given places, for {@link #withValues} to fill. It needs less
   * time and memory than a {@link #builder}. The arrays are copied.
   *
   * @param starts the first entry of each row, and last the number of entries
   * @param columns the column of each entry, ascending in each row, with both triangles
   * @throws BeltramiException if the places are out of order or not symmetric
   */
  public static SymmetricSparse pattern(int[] starts, int[] columns) {
    int size = starts.length - 1;
    if (size < 0
        || starts[0] != 0
        || starts[size] != columns.length
        || IntStream.range(0, size).anyMatch(row -> starts[row] > starts[row + 1])) {
      throw new BeltramiException(
          "The starts of the rows must rise from 0 to the number of entries, "
              + columns.length
              + ".");
    }
    int[] mirror = starts.clone();
    for (int row = 0; row < size; row++) {
      for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
        int column = columns[entry];
        if (column < 0 || column >= size || (entry > starts[row] && column <= columns[entry - 1])) {
          throw new BeltramiException(
              "The columns of row " + row + " must ascend between 0 and " + (size - 1) + ".");
        }
        if (mirror[column] == starts[column + 1] || columns[mirror[column]++] != row) {
          throw new BeltramiException(
              "Row " + column + " does not store the same places as column " + column + ".");
        }
      }
    }
    return inDoubles(starts.clone(), columns.clone(), new double[columns.length]);
  }

  /**
   * A matrix in double precision that shares this one's places.
   *
   * @param values one for each stored entry. Those on and above the diagonal (column ≥ row) are
   *     copied and mirrored, and the others are not read
   * @throws BeltramiException if their number is wrong, or one that is read is not finite
   */
  public SymmetricSparse withValues(double[] values) {
    if (values.length != columns.length) {
      throw new BeltramiException(
          "A matrix of " + columns.length + " entries cannot take " + values.length + " values.");
    }
    double[] mirrored = values.clone();
    int[] next = starts.clone();
    for (int row = 0; row < size(); row++) {
      // The rows above have filled this one up to its diagonal.
      for (int entry = next[row]; entry < starts[row + 1]; entry++) {
        requireEntry(size(), row, columns[entry], values[entry]);
        mirrored[next[columns[entry]]++] = values[entry];
      }
    }
    return inDoubles(starts, columns, mirrored);
  }

  private static SymmetricSparse inDoubles(int[] starts, int[] columns, double[] values) {
    return new SymmetricSparse(starts, columns, values, false, new double[0], new BitSet());
  }

  private static void requireEntry(int size, int row, int column, double value) {
    if (Math.min(row, column) < 0 || Math.max(row, column) >= size || !Double.isFinite(value)) {
      throw new BeltramiException(
          "A matrix of order "
              + size
              + " cannot hold "
              + value
              + " at ("
              + row
              + ", "
              + column
              + ").");
    }
  }

  /** Whether another matrix stores the same places. */
  public boolean hasPatternOf(SymmetricSparse other) {
    return Arrays.equals(starts, other.starts) && Arrays.equals(columns, other.columns);
  }

  /** The number of rows, and of columns. */
  public int size() {
    return starts.length - 1;
  }

  /** The first entry of a row, in ascending columns. {@code start(size())} counts the entries. */
  public int start(int row) {
    return starts[row];
  }

  /** The column of a stored entry. */
  public int column(int entry) {
    return columns[entry];
  }

  /** The value of a stored entry. */
  public double value(int entry) {
    return values[entry];
  }

  /**
   * Whether the matrix was built from {@linkplain Builder#addEdge edges} alone, in extended
   * precision.
   */
  public boolean isExtended() {
    return extended;
  }

  /**
   * What rounding took from the {@link #value} of a stored entry. Zero unless {@link #isExtended}.
   */
  public double remainder(int entry) {
    return extended ? remainders[entry] : 0;
  }

  /** The stored entry at a place, or −1 if there is none. */
  public int entry(int row, int column) {
    return Math.max(-1, Arrays.binarySearch(columns, starts[row], starts[row + 1], column));
  }

  /** The number at a place, or zero if none is stored. */
  public double get(int row, int column) {
    int entry = entry(row, column);
    return entry < 0 ? 0 : values[entry];
  }

  /** A copy of the diagonal. */
  public double[] diagonal() {
    return IntStream.range(0, size()).mapToDouble(row -> get(row, row)).toArray();
  }

  /** The product with a dense matrix. */
  public DMatrixRMaj multiply(DMatrixRMaj block) {
    requireRows(block);
    int width = block.numCols;
    DMatrixRMaj product = Matrices.zeros(size(), width);
    for (int row = 0; row < size(); row++) {
      for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
        for (int column = 0; column < width; column++) {
          product.data[row * width + column] +=
              values[entry] * block.data[columns[entry] * width + column];
        }
      }
    }
    return product;
  }

  /**
   * The product with a dense matrix, summed with the {@linkplain #remainder remainders} in extended
   * precision and then rounded. It takes several times as long as {@link #multiply}.
   */
  public DMatrixRMaj multiplyExtended(DMatrixRMaj block) {
    requireRows(block);
    int width = block.numCols;
    DMatrixRMaj product = Matrices.zeros(size(), width);
    for (int row = 0; row < size(); row++) {
      for (int column = 0; column < width; column++) {
        double sum = 0;
        double error = 0;
        for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
          double factor = block.data[columns[entry] * width + column];
          double term = values[entry] * factor;
          error +=
              Math.fma(values[entry], factor, -term)
                  + remainder(entry) * factor
                  + errorOfSum(sum, term);
          sum += term;
        }
        product.data[row * width + column] = sum + error;
      }
    }
    return product;
  }

  /** Exactly what rounding takes from one + other (Knuth's two-sum). */
  private static double errorOfSum(double one, double other) {
    double sum = one + other;
    double part = sum - one;
    return (one - (sum - part)) + (other - part);
  }

  private void requireRows(DMatrixRMaj block) {
    if (block.numRows != size()) {
      throw new BeltramiException(
          "A matrix of " + size() + " columns cannot multiply one of " + block.numRows + " rows.");
    }
  }

  /** The matrix of the given distinct rows and columns, in the given order. */
  public SymmetricSparse select(int[] indices) {
    int[] place = new int[size()];
    Arrays.fill(place, -1);
    for (int index = 0; index < indices.length; index++) {
      place[indices[index]] = index;
    }
    return select(indices, place);
  }

  /** With the new number of each neighbour of these rows, or −1 for one that is left out. */
  SymmetricSparse select(int[] indices, int[] place) {
    int[] newStarts = new int[indices.length + 1];
    BitSet newHeld = new BitSet();
    for (int index = 0; index < indices.length; index++) {
      int row = indices[index];
      int count = 0;
      for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
        count += place[columns[entry]] >= 0 ? 1 : 0;
      }
      newStarts[index + 1] = newStarts[index] + count;
      newHeld.set(index, held.get(row) || count < starts[row + 1] - starts[row]);
    }
    int[] newColumns = new int[newStarts[indices.length]];
    double[] newValues = new double[newColumns.length];
    double[] newRemainders = new double[extended ? newColumns.length : 0];
    // Each entry is written to its mirror image, so that every row is filled in ascending columns.
    int[] next = newStarts.clone();
    for (int index = 0; index < indices.length; index++) {
      for (int entry = starts[indices[index]]; entry < starts[indices[index] + 1]; entry++) {
        if (place[columns[entry]] >= 0) {
          int target = next[place[columns[entry]]]++;
          newColumns[target] = index;
          newValues[target] = values[entry];
          if (extended) {
            newRemainders[target] = remainders[entry];
          }
        }
      }
    }
    return new SymmetricSparse(newStarts, newColumns, newValues, extended, newRemainders, newHeld);
  }

  /**
   * The sets of rows that the stored entries of these matrices connect, each in ascending order.
   */
  static List<int[]> components(SymmetricSparse... matrices) {
    List<int[]> components = new ArrayList<>();
    boolean[] reached = new boolean[matrices[0].size()];
    int[] queue = new int[reached.length];
    for (int first = 0; first < reached.length; first++) {
      if (reached[first]) {
        continue;
      }
      reached[first] = true;
      queue[0] = first;
      int size = 1;
      for (int done = 0; done < size; done++) {
        for (SymmetricSparse matrix : matrices) {
          for (int entry = matrix.starts[queue[done]];
              entry < matrix.starts[queue[done] + 1];
              entry++) {
            if (!reached[matrix.columns[entry]]) {
              reached[matrix.columns[entry]] = true;
              queue[size++] = matrix.columns[entry];
            }
          }
        }
      }
      Arrays.sort(queue, 0, size);
      components.add(Arrays.copyOf(queue, size));
    }
    return components;
  }

  /** See {@link EigenProblem#nullity}. */
  int nullity() {
    if (nullity < 0) {
      nullity =
          extended
              ? (int)
                  components(this).stream()
                      .filter(rows -> Arrays.stream(rows).noneMatch(held::get))
                      .count()
              : 0;
    }
    return nullity;
  }

  /** A copy with every entry stored. */
  public DMatrixRMaj toDense() {
    DMatrixRMaj dense = Matrices.zeros(size(), size());
    for (int row = 0; row < size(); row++) {
      for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
        dense.set(row, columns[entry], values[entry]);
      }
    }
    return dense;
  }

  @Override
  public String toString() {
    return "sparse symmetric matrix of order " + size() + " with " + values.length + " entries";
  }

  /** Sums contributions to entries, as finite element assembly needs. */
  public static final class Builder {
    private final int size;
    private int count;
    private int[] rows = new int[16];
    private int[] columns = new int[16];
    private double[] values = new double[16];

    private boolean edgesAlone = true;

    /** What the edges put on the diagonal, and what rounding took from that. */
    private double[] degrees = new double[0];

    private double[] degreeRemainders = new double[0];
    private final BitSet hasDegree = new BitSet();

    private Builder(int size) {
      this.size = size;
    }

    /** Adds to the entry (row, column) and, off the diagonal, to its mirror image too. */
    public void add(int row, int column, double value) {
      requireEntry(size, row, column, value);
      edgesAlone = false;
      append(row, column, value);
      if (row != column) {
        append(column, row, value);
      }
    }

    /**
     * Adds weight × (u[one] − u[other])² to the quadratic form uᵀKu. A weight may be negative, as a
     * cotangent is, but only the constants on each connected component may have the form zero. An
     * edge from a row to itself adds nothing, but has its diagonal entry stored.
     *
     * @throws BeltramiException if a row does not exist or the weight is not finite
     */
    public void addEdge(int one, int other, double weight) {
      requireEntry(size, one, other, weight);
      if (one == other) {
        addDegree(one, 0);
      } else {
        addDegree(one, weight);
        addDegree(other, weight);
        append(one, other, -weight);
        append(other, one, -weight);
      }
    }

    private void addDegree(int row, double weight) {
      if (degrees.length == 0) {
        degrees = new double[size];
        degreeRemainders = new double[size];
      }
      if (!hasDegree.get(row)) {
        hasDegree.set(row);
        append(row, row, 0);
      }
      degreeRemainders[row] += errorOfSum(degrees[row], weight);
      degrees[row] += weight;
    }

    private void append(int one, int other, double value) {
      if (count == rows.length) {
        rows = Arrays.copyOf(rows, 2 * count);
        columns = Arrays.copyOf(columns, 2 * count);
        values = Arrays.copyOf(values, 2 * count);
      }
      rows[count] = one;
      columns[count] = other;
      values[count++] = value;
    }

    /** The matrix of all that has been added. */
    public SymmetricSparse build() {
      // Both sorts are stable, so an entry and its mirror image are summed in the same order.
      int[] order = sortBy(rows, sortBy(columns, IntStream.range(0, count).toArray()));
      int[] starts = new int[size + 1];
      int[] merged = new int[count];
      double[] sums = new double[count];
      double[] errors = new double[edgesAlone ? count : 0];
      int entries = 0;
      int next = 0;
      for (int row = 0; row < size; row++) {
        for (; next < count && rows[order[next]] == row; next++) {
          if (entries == starts[row] || merged[entries - 1] != columns[order[next]]) {
            merged[entries++] = columns[order[next]];
            if (merged[entries - 1] == row && hasDegree.get(row)) {
              sums[entries - 1] = degrees[row];
              if (edgesAlone) {
                errors[entries - 1] = degreeRemainders[row];
              }
            }
          }
          if (edgesAlone) {
            errors[entries - 1] += errorOfSum(sums[entries - 1], values[order[next]]);
          }
          sums[entries - 1] += values[order[next]];
        }
        starts[row + 1] = entries;
      }
      return new SymmetricSparse(
          starts,
          entries == count ? merged : Arrays.copyOf(merged, entries),
          entries == count ? sums : Arrays.copyOf(sums, entries),
          edgesAlone,
          entries == count ? errors : Arrays.copyOf(errors, edgesAlone ? entries : 0),
          new BitSet());
    }

    private int[] sortBy(int[] keys, int[] order) {
      int[] next = new int[size + 1];
      for (int item : order) {
        next[keys[item] + 1]++;
      }
      for (int key = 0; key < size; key++) {
        next[key + 1] += next[key];
      }
      int[] sorted = new int[order.length];
      for (int item : order) {
        sorted[next[keys[item]]++] = item;
      }
      return sorted;
    }
  }
}
