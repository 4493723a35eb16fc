package dev.beltrami.inference.internal.laplace;

import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** The sparse matrix A whose rows give the field at some points from the latent variables. */
public final class ObservationMatrix {
  private final int width;
  private final SparseRows matrix;

  /**
   * From compressed rows, whose arrays are kept. A row may be empty.
   *
   * @param width the number of latent variables
   * @param starts the first entry of each row, and last the number of entries
   */
  public ObservationMatrix(int width, int[] starts, int[] columns, double[] values) {
    this.width = width;
    matrix = new SparseRows(starts, columns, values);
  }

  /** With each row reading one variable. */
  public static ObservationMatrix selecting(int width, int[] variables) {

    return new ObservationMatrix(
        width,
        IntStream.rangeClosed(0, variables.length).toArray(),
        variables,
        Columns.filled(variables.length, 1));
  }

  public int rows() {
    return matrix.size();
  }

  /** The variables that a row reads. */
  public int[] variables(int row) {
    return Arrays.copyOfRange(matrix.columns, matrix.starts[row], matrix.starts[row + 1]);
  }

  /** A times each column. Rows of the argument beyond the latent variables are not read. */
  public DMatrixRMaj multiply(DMatrixRMaj latent) {
    return matrix.times(latent);
  }

  /** Aᵀ times each column. */
  public DMatrixRMaj multiplyTransposed(DMatrixRMaj byRow) {
    DMatrixRMaj product = Matrices.zeros(width, byRow.numCols);
    matrix.addTransposeTimes(byRow, product);
    return product;
  }

  /** Some rows of A, as the columns of a dense matrix. */
  public DMatrixRMaj asColumns(int[] rows) {
    return matrix.asColumns(rows, width);
  }

  /** The diagonal of A S Aᵀ, with NaN where a row needs an entry that the pattern lacks. */
  public double[] quadraticForms(SymmetricSparse pattern, double[] entries) {
    double[] forms = new double[rows()];
    for (int row = 0; row < forms.length; row++) {
      for (int one = matrix.starts[row]; one < matrix.starts[row + 1]; one++) {
        for (int other = matrix.starts[row]; other < matrix.starts[row + 1]; other++) {
          int place = pattern.entry(matrix.columns[one], matrix.columns[other]);
          forms[row] +=
              place < 0 ? Double.NaN : matrix.values[one] * matrix.values[other] * entries[place];
        }
      }
    }
    return forms;
  }

  /** Adds Aᵀ diag(weights) A to the entries of a pattern that has room for it. */
  void addGram(double[] weights, SymmetricSparse pattern, double[] entries) {
    for (int row = 0; row < weights.length; row++) {
      for (int one = matrix.starts[row]; one < matrix.starts[row + 1]; one++) {
        for (int other = matrix.starts[row]; other < matrix.starts[row + 1]; other++) {
          entries[pattern.entry(matrix.columns[one], matrix.columns[other])] +=
              weights[row] * matrix.values[one] * matrix.values[other];
        }
      }
    }
  }
}
