package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** The numbers of a .npy file, as doubles. Immutable. */
public final class NumpyArray {
  private final int[] shape;
  private final double[] values;

  NumpyArray(int[] shape, double[] values) {
    this.shape = shape;
    this.values = values;
  }

  /** The length of each dimension. */
  public int[] shape() {
    return shape.clone();
  }

  /**
   * All the numbers, with the last index running fastest, even if the file is in Fortran's order.
   */
  public double[] values() {
    return values.clone();
  }

  /**
   * The rows of the array. An array of one dimension is taken as a column.
   *
   * @throws BeltramiException unless the array has one or two dimensions
   */
  public double[][] rows() {
    int width = width();
    Memory.require(
        (24 + 8.0 * width) * shape[0], "An array for each row of " + this, "Use values()");
    return IntStream.range(0, shape[0])
        .mapToObj(row -> Arrays.copyOfRange(values, row * width, (row + 1) * width))
        .toArray(double[][]::new);
  }

  /** As {@link #rows}, as an EJML matrix. */
  public DMatrixRMaj matrix() {
    int width = width();
    return DMatrixRMaj.wrap(shape[0], width, values());
  }

  private int width() {
    if (shape.length < 1 || shape.length > 2) {
      throw new BeltramiException(
          "rows() and matrix() need an array of one or two dimensions, and this is "
              + this
              + ". Use values().");
    }
    return shape.length == 1 ? 1 : shape[1];
  }

  @Override
  public String toString() {
    return "an array of shape " + Arrays.toString(shape);
  }
}
