package dev.beltrami.inference.internal.precision;

import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * A symmetric matrix over layers of vertices, each of whose blocks is M times a polynomial in Λ.
 */
final class BlockPolynomials {
  /** The coefficients of each block, from the constant on. A block of zeros has none. */
  private final double[][][] coefficients;

  BlockPolynomials(int layers) {
    coefficients = new double[layers][layers][0];
  }

  /** With the parts along its diagonal. */
  static BlockPolynomials diagonal(List<BlockPolynomials> parts) {
    BlockPolynomials all =
        new BlockPolynomials(parts.stream().mapToInt(BlockPolynomials::layers).sum());
    int first = 0;
    for (BlockPolynomials part : parts) {
      for (int layer = 0; layer < part.layers(); layer++) {
        System.arraycopy(
            part.coefficients[layer], 0, all.coefficients[first + layer], first, part.layers());
      }
      first += part.layers();
    }
    return all;
  }

  int layers() {
    return coefficients.length;
  }

  /** The highest degree of any block, which is one on the diagonal. */
  int degree() {
    return IntStream.range(0, layers())
        .map(layer -> block(layer, layer).length - 1)
        .max()
        .orElse(0);
  }

  double[] block(int one, int other) {
    return coefficients[one][other];
  }

  /** Adds factor × (1 + Λ / shift)^power to a block and to its mirror image. */
  void addPower(int one, int other, double factor, int power, double shift) {
    double[] terms = new double[Math.max(power + 1, block(one, other).length)];
    terms[0] = factor;
    for (int degree = 1; degree <= power; degree++) {
      terms[degree] = terms[degree - 1] * (power - degree + 1) / degree / shift;
    }
    coefficients[one][other] =
        Columns.plus(terms, 1, Arrays.copyOf(block(one, other), terms.length));
    coefficients[other][one] = coefficients[one][other];
  }

  /** With the same degrees, and every coefficient zero. */
  BlockPolynomials zeros() {
    BlockPolynomials zeros = new BlockPolynomials(layers());
    for (int one = 0; one < layers(); one++) {
      for (int other = 0; other < layers(); other++) {
        zeros.coefficients[one][other] = new double[block(one, other).length];
      }
    }
    return zeros;
  }

  /** The sum of the products of all coefficients. */
  double dot(BlockPolynomials others) {
    double sum = 0;
    for (int one = 0; one < layers(); one++) {
      for (int other = 0; other < layers(); other++) {
        sum += Matrices.dot(block(one, other), others.block(one, other));
      }
    }
    return sum;
  }

  /** The product with each column, through Λ itself and not the entries of its powers. */
  DMatrixRMaj multiply(LumpedLaplacian laplacian, DMatrixRMaj columns) {
    int length = laplacian.size() * columns.numCols;
    DMatrixRMaj product = columns.createLike();
    for (int other = 0; other < layers(); other++) {
      int terms =
          Arrays.stream(coefficients[other]).mapToInt(block -> block.length).max().orElse(0);
      DMatrixRMaj power =
          Matrices.rowsOf(columns, other * laplacian.size(), (other + 1) * laplacian.size());
      for (int degree = 0; degree < terms; degree++) {
        power = degree == 0 ? power : laplacian.apply(power);
        double[] weighed = laplacian.weigh(power).data;
        for (int one = 0; one < layers(); one++) {
          double[] block = block(one, other);
          for (int entry = 0; degree < block.length && entry < length; entry++) {
            product.data[one * length + entry] += block[degree] * weighed[entry];
          }
        }
      }
    }
    return product;
  }
}
