package dev.beltrami.inference.internal.laplace;

import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** The sparse matrix A whose rows give the field at some points from the latent variables. */
public final class ObservationMatrix {
  private final int width;
  private final int[] starts;
  private final int[] columns;
  private final double[] values;

  /**
   * From compressed rows, whose arrays are kept. A row may be empty.
   *
   * @param width the number of latent variables
   * @param starts the first entry of each row, and last the number of entries
   */
  public ObservationMatrix(int width, int[] starts, int[] columns, double[] values) {
    this.width = width;
    this.starts = starts;
    this.columns = columns;
    this.values = values;
  }

  /** With each row reading one variable. */
  public static ObservationMatrix selecting(int width, int[] variables) {
    double[] ones = new double[variables.length];
    Arrays.fill(ones, 1);
    return new ObservationMatrix(
        width, IntStream.rangeClosed(0, variables.length).toArray(), variables, ones);
  }

  public int rows() {
    return starts.length - 1;
  }

  /** The variables that a row reads. */
  public int[] variables(int row) {
    return Arrays.copyOfRange(columns, starts[row], starts[row + 1]);
  }

  /** A times each column. Rows of the argument beyond the latent variables are not read. */
  public DMatrixRMaj multiply(DMatrixRMaj latent) {
    int count = latent.numCols;
    DMatrixRMaj product = Matrices.zeros(rows(), count);
    for (int row = 0; row < rows(); row++) {
      for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
        for (int column = 0; column < count; column++) {
          product.data[row * count + column] +=
              values[entry] * latent.data[columns[entry] * count + column];
        }
      }
    }
    return product;
  }

  /** Aᵀ times each column. */
  public DMatrixRMaj multiplyTransposed(DMatrixRMaj byRow) {
    int count = byRow.numCols;
    DMatrixRMaj product = Matrices.zeros(width, count);
    for (int row = 0; row < rows(); row++) {
      for (int entry = starts[row]; entry < starts[row + 1]; entry++) {
        for (int column = 0; column < count; column++) {
          product.data[columns[entry] * count + column] +=
              values[entry] * byRow.data[row * count + column];
        }
      }
    }
    return product;
  }

  /** Some rows of A, as the columns of a dense matrix. */
  public DMatrixRMaj asColumns(int[] rows) {
    DMatrixRMaj dense = Matrices.zeros(width, rows.length);
    for (int place = 0; place < rows.length; place++) {
      for (int entry = starts[rows[place]]; entry < starts[rows[place] + 1]; entry++) {
        dense.add(columns[entry], place, values[entry]);
      }
    }
    return dense;
  }

  /** The diagonal of A S Aᵀ, with NaN where a row needs an entry that the pattern lacks. */
  public double[] quadraticForms(SymmetricSparse pattern, double[] entries) {
    double[] forms = new double[rows()];
    for (int row = 0; row < forms.length; row++) {
      for (int one = starts[row]; one < starts[row + 1]; one++) {
        for (int other = starts[row]; other < starts[row + 1]; other++) {
          int place = pattern.entry(columns[one], columns[other]);
          forms[row] += place < 0 ? Double.NaN : values[one] * values[other] * entries[place];
        }
      }
    }
    return forms;
  }

  /** Adds Aᵀ diag(weights) A to the entries of a pattern that has room for it. */
  void addGram(double[] weights, SymmetricSparse pattern, double[] entries) {
    for (int row = 0; row < weights.length; row++) {
      for (int one = starts[row]; one < starts[row + 1]; one++) {
        for (int other = starts[row]; other < starts[row + 1]; other++) {
          entries[pattern.entry(columns[one], columns[other])] +=
              weights[row] * values[one] * values[other];
        }
      }
    }
  }
}
