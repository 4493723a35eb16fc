package dev.beltrami.openblas.internal.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricEigen;
import dev.beltrami.linalg.VectorStore;
import dev.beltrami.openblas.internal.binding.Blas;
import dev.beltrami.openblas.internal.binding.BlasSearch;
import dev.beltrami.openblas.internal.binding.BundledBlas;
import dev.beltrami.openblas.internal.binding.DebianOpenBlas;
import dev.beltrami.plugin.Plugins;
import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.MatrixFeatures_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Every back end passes the same tests, against plain loops and identities. */
class DenseAlgebraTest {
  private final RandomGenerator random = Seeds.generator(1);

  private static final List<DenseAlgebra> BACKENDS =
      Stream.concat(
              Stream.of("ejml", "openblas")
                  .map(name -> Plugins.installed().denseBackends().get(name).loader().get()),
              DebianOpenBlas.file().stream()
                  .map(file -> new OpenBlasAlgebra(BlasSearch.find(List.of(file.toString())))))
          .toList();

  static List<DenseAlgebra> backends() {
    return BACKENDS;
  }

  private static DMatrixRMaj times(DMatrixRMaj left, DMatrixRMaj right) {
    DMatrixRMaj product = new DMatrixRMaj(left.numRows, right.numCols);
    double[] sums = product.data;
    double[] entries = right.data;
    int width = right.numCols;
    for (int row = 0; row < left.numRows; row++) {
      for (int inner = 0; inner < left.numCols; inner++) {
        double factor = left.get(row, inner);
        for (int to = row * width, from = inner * width, end = to + width; to < end; to++, from++) {
          sums[to] += factor * entries[from];
        }
      }
    }
    return product;
  }

  private static void assertClose(DMatrixRMaj actual, DMatrixRMaj expected) {
    assertThat(List.of(actual.numRows, actual.numCols))
        .containsExactly(expected.numRows, expected.numCols);
    assertArrayEquals(expected.data, actual.data, 1e-10);
  }

  private DMatrixRMaj positiveDefinite(int order) {
    DMatrixRMaj root = Seeds.normal(order, 2 * order, random);
    return times(root, Matrices.transpose(root));
  }

  @ParameterizedTest
  @MethodSource("backends")
  void eliminatesAndInvertsFronts(DenseAlgebra algebra) {
    for (int[] shape : new int[][] {{1, 1}, {9, 4}, {40, 40}, {61, 7}, {930, 135}}) {
      int size = shape[0];
      int width = shape[1];
      DMatrixRMaj front = Dense.algebra().gram(Seeds.normal(2 * size, size, random));
      DMatrixRMaj lower = Dense.algebra().cholesky(front).orElseThrow();
      DMatrixRMaj inverse = Dense.algebra().inverse(lower);
      DMatrixRMaj panel = firstColumns(front, width);
      double[] update = new double[(size - width) * (size - width + 1) / 2];
      assertThat(algebra.eliminateFront(panel, update)).isTrue();
      assertClose(firstColumns(panel, width), firstColumns(lower, width));
      DMatrixRMaj products = Dense.algebra().gram(Matrices.transpose(firstColumns(lower, width)));
      CommonOps_DDRM.changeSign(products);
      assertArrayEquals(packedRest(products, width), update, 1e-10);

      DMatrixRMaj found = panel.createLike();
      algebra.invertFront(panel, packedRest(inverse, width), found.data);
      assertClose(firstColumns(found, width), firstColumns(inverse, width));

      for (double pivot : new double[] {0, Double.NaN}) {
        front.set(width - 1, width - 1, pivot);
        assertThat(algebra.eliminateFront(firstColumns(front, width), update)).isFalse();
      }
    }
  }

  /** With zeros above the diagonal. */
  private static DMatrixRMaj firstColumns(DMatrixRMaj matrix, int width) {
    DMatrixRMaj part = new DMatrixRMaj(matrix.numRows, width);
    Arrays.setAll(
        part.data, at -> at % width > at / width ? 0 : matrix.get(at / width, at % width));
    return part;
  }

  private static double[] packedRest(DMatrixRMaj square, int width) {
    return IntStream.range(width, square.numRows)
        .boxed()
        .flatMapToDouble(
            row -> IntStream.rangeClosed(width, row).mapToDouble(column -> square.get(row, column)))
        .toArray();
  }

  @Test
  void openBlasIsTheDefault() {
    assertThat(Dense.algebra().name()).isEqualTo("openblas");
  }

  @ParameterizedTest
  @MethodSource("backends")
  void multipliesInEveryShapeAndOrientation(DenseAlgebra algebra) {
    for (int[] shape :
        new int[][] {
          {1, 1, 1}, {7, 3, 5}, {4, 6, 1}, {130, 90, 110}, {0, 3, 2}, {3, 0, 2}, {3, 2, 0}
        }) {
      DMatrixRMaj left = Seeds.normal(shape[0], shape[1], random);
      DMatrixRMaj right = Seeds.normal(shape[1], shape[2], random);
      DMatrixRMaj expected = times(left, right);
      assertClose(algebra.multiply(left, right), expected);
      assertClose(algebra.multiply(Matrices.transpose(left), true, right, false), expected);
      assertClose(algebra.multiply(left, false, Matrices.transpose(right), true), expected);
      assertClose(
          algebra.multiply(Matrices.transpose(left), true, Matrices.transpose(right), true),
          expected);
      assertClose(algebra.gram(left), times(Matrices.transpose(left), left));
    }
    assertThatThrownBy(() -> algebra.multiply(new DMatrixRMaj(2, 3), new DMatrixRMaj(2, 3)))
        .isInstanceOf(BeltramiException.class);
  }

  @ParameterizedTest
  @MethodSource("backends")
  void multipliesChosenRowsCutToLength(DenseAlgebra algebra) {
    DMatrixRMaj left = Seeds.normal(40, 9, random);
    int[] rows = {39, 0, 7, 7};
    for (int inner : new int[] {0, 5, 9}) {
      DMatrixRMaj right = Seeds.normal(inner, 3, random);
      DMatrixRMaj part = new DMatrixRMaj(rows.length, inner);
      Arrays.setAll(part.data, entry -> left.get(rows[entry / inner], entry % inner));
      assertClose(algebra.multiplyRows(left, rows, right), times(part, right));
    }
    assertThatThrownBy(() -> algebra.multiplyRows(left, new int[] {40}, new DMatrixRMaj(9, 1)))
        .isInstanceOf(IndexOutOfBoundsException.class);
    assertThatThrownBy(() -> algebra.multiplyRows(left, rows, new DMatrixRMaj(10, 1)))
        .isInstanceOf(IndexOutOfBoundsException.class);
  }

  @ParameterizedTest
  @MethodSource("backends")
  void sumsTheGramMatrixOfBlocksThatUseTheBackEndThemselves(DenseAlgebra algebra) {
    DMatrixRMaj tall = Seeds.normal(70, 6, random);
    int[] edges = {0, 30, 30, 31, 70};
    assertClose(
        algebra.gram(
            6,
            4,
            block ->
                algebra.multiply(
                    Matrices.rowsOf(tall, edges[block], edges[block + 1]),
                    CommonOps_DDRM.identity(6))),
        times(Matrices.transpose(tall), tall));
    assertClose(algebra.gram(6, 0, block -> tall), new DMatrixRMaj(6, 6));
    assertThatThrownBy(() -> algebra.gram(7, 1, block -> tall))
        .isInstanceOf(RuntimeException.class);
  }

  @ParameterizedTest
  @MethodSource("backends")
  void nothingIsLeftOverFromAnEarlierCall(DenseAlgebra algebra) {
    DMatrixRMaj poison = new DMatrixRMaj(30, 30);
    poison.fill(Double.NaN);
    DMatrixRMaj matrix = positiveDefinite(30);
    algebra.multiply(poison, poison);
    DMatrixRMaj lower = algebra.cholesky(matrix).orElseThrow();
    algebra.multiply(poison, poison);
    assertClose(algebra.multiply(lower, false, lower, true), matrix);
    algebra.multiply(poison, poison);
    assertClose(times(lower, algebra.solve(lower, false, matrix)), matrix);
    algebra.multiply(poison, poison);
    assertClose(times(algebra.inverse(lower), matrix), CommonOps_DDRM.identity(30));
  }

  /** The array is over 4 GB long, but only the pages that are written take memory. */
  @Test
  void copiesAcrossTheWindowsOfALargeNativeArray() {
    double[] read = new double[100];
    Blas blas = new BundledBlas();
    try (NativeArray array = NativeArray.of(blas, (1L << 29) + 60)) {
      for (long edge : new long[] {1L << 24, 1L << 28, 1L << 29}) {
        double[] numbers = random.doubles(100).toArray();
        array.put(edge - 40, numbers, 0, 100);
        array.get(edge - 40, read, 0, 100);
        assertArrayEquals(numbers, read);
        assertThat(blas.buffer(array.at(edge + 59), 1).get()).isEqualTo(numbers[99]);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("backends")
  void factorsSolvesAndInvertsWithoutChangingItsArguments(DenseAlgebra algebra) {
    for (int order : new int[] {0, 1, 5, 150, 450}) {
      DMatrixRMaj matrix = positiveDefinite(order);
      DMatrixRMaj right = Seeds.normal(order, 3, random);
      DMatrixRMaj lower = algebra.cholesky(matrix).orElseThrow();
      assertThat(MatrixFeatures_DDRM.isLowerTriangle(lower, 0, 0)).isTrue();
      assertClose(times(lower, Matrices.transpose(lower)), matrix);
      // OpenBLAS is called only for more than four columns.
      for (DMatrixRMaj block : List.of(right, Matrices.beside(List.of(right, right)))) {
        assertClose(times(lower, algebra.solve(lower, false, block)), block);
        assertClose(times(Matrices.transpose(lower), algebra.solve(lower, true, block)), block);
      }
      assertClose(times(algebra.inverse(lower), matrix), CommonOps_DDRM.identity(order));
    }
  }

  @ParameterizedTest
  @MethodSource("backends")
  void hasNoFactorForWhatIsNotPositiveDefinite(DenseAlgebra algebra) {
    assertThat(algebra.cholesky(new DMatrixRMaj(new double[][] {{1, 2}, {2, 1}}))).isEmpty();
    assertThat(algebra.cholesky(new DMatrixRMaj(new double[][] {{1, 0}, {0, Double.NaN}})))
        .isEmpty();
  }

  @ParameterizedTest
  @MethodSource("backends")
  void decomposesSymmetricMatrices(DenseAlgebra algebra) {
    for (DMatrixRMaj matrix :
        List.of(
            positiveDefinite(1),
            positiveDefinite(60),
            CommonOps_DDRM.identity(9),
            new DMatrixRMaj(4, 4))) {
      SymmetricEigen eigen = algebra.eigen(matrix);
      assertThat(eigen.values()).isSorted();
      assertClose(
          times(matrix, eigen.vectors()), Matrices.scaleColumns(eigen.vectors(), eigen.values()));
      assertClose(algebra.gram(eigen.vectors()), CommonOps_DDRM.identity(matrix.numRows));
    }
  }

  @ParameterizedTest
  @MethodSource("backends")
  void storesLongVectors(DenseAlgebra algebra) {
    int length = 4321;
    DMatrixRMaj vectors = Seeds.normal(length, 7, random);
    DMatrixRMaj block = Seeds.normal(length, 3, random);
    DMatrixRMaj coefficients = Seeds.normal(7, 3, random);
    DMatrixRMaj expected = CommonOps_DDRM.add(block, times(vectors, coefficients), null);
    try (VectorStore store = algebra.vectorStore(length, 10)) {
      store.put(2, vectors);
      assertClose(store.project(2, 9, block), times(Matrices.transpose(vectors), block));
      algebra.withoutThreads(() -> store.accumulate(2, coefficients, block));
      assertClose(block, expected);
      assertThatThrownBy(() -> store.put(4, vectors)).isInstanceOf(IndexOutOfBoundsException.class);
    }
  }
}
