package dev.beltrami.eigensolvers.internal.sparse;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.eigensolvers.internal.ordering.MinimumDegree;
import dev.beltrami.eigensolvers.internal.ordering.NestedDissection;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseCholesky;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.function.BiPredicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class SparseCholeskyTest {
  /** A Laplacian with random weights on the pairs that are joined, plus a diagonal. */
  private static SymmetricSparse matrix(int size, BiPredicate<Integer, Integer> joined) {
    Random random = new Random(1);
    SymmetricSparse.Builder builder = SymmetricSparse.builder(size);
    for (int row = 0; row < size; row++) {
      builder.add(row, row, 0.5);
      for (int column = 0; column < row; column++) {
        if (joined.test(row, column)) {
          builder.addEdge(row, column, random.nextDouble());
        }
      }
    }
    return builder.build();
  }

  private static SymmetricSparse grid(int side, int rings) {
    return matrix(
        side * side,
        (one, other) ->
            Math.abs(one / side - other / side) + Math.abs(one % side - other % side) <= rings);
  }

  static Stream<Named<SymmetricSparse>> matrices() {
    Random random = new Random(2);
    return Stream.of(
        Named.of("one number", matrix(1, (row, column) -> false)),
        Named.of("diagonal", matrix(700, (row, column) -> false)),
        Named.of("path", matrix(700, (row, column) -> row == column + 1)),
        Named.of("star", matrix(700, (row, column) -> column == 0)),
        Named.of("separate cliques", matrix(700, (row, column) -> row % 9 == column % 9)),
        Named.of("wider than two panels", matrix(1030, (row, column) -> row - column < 1010)),
        Named.of("random", matrix(900, (row, column) -> random.nextInt(100) == 0)),
        Named.of("one ring", grid(26, 1)),
        Named.of("four rings", grid(33, 4)));
  }

  private static void assertClose(DMatrixRMaj expected, DMatrixRMaj actual) {
    assertArrayEquals(expected.data, actual.data, 1e-11 * CommonOps_DDRM.elementMaxAbs(expected));
  }

  @ParameterizedTest
  @MethodSource("matrices")
  void agreesWithDenseAlgebra(SymmetricSparse matrix) {
    DenseAlgebra algebra = Dense.algebra();
    DMatrixRMaj lower = algebra.cholesky(matrix.toDense()).orElseThrow();
    DMatrixRMaj inverse = algebra.inverse(lower);
    SparseCholesky.Root root = SparseCholesky.analyse(matrix).factor(matrix).orElseThrow();
    assertEquals(
        2 * Arrays.stream(Matrices.diagonal(lower)).map(Math::log).sum(),
        root.logDeterminant(),
        1e-12 * matrix.size());
    for (int columns : new int[] {1, 2, 3, 16, 17, 131}) {
      DMatrixRMaj right = Seeds.normal(matrix.size(), columns, Seeds.generator(columns));
      DMatrixRMaj solution = algebra.multiply(inverse, right);
      assertClose(solution, root.solve(right));
      assertClose(solution, root.draw(root.whiten(right)));
      assertClose(algebra.multiply(right, true, solution, false), algebra.gram(root.whiten(right)));
    }
    double[] selected = root.selectedInverse();
    for (int row = 0; row < matrix.size(); row++) {
      for (int entry = matrix.start(row); entry < matrix.start(row + 1); entry++) {
        assertEquals(
            inverse.get(row, matrix.column(entry)), selected[entry], 1e-11 * inverse.get(row, row));
      }
    }
  }

  @ParameterizedTest
  @MethodSource("matrices")
  void dissectsAnyGraphAndCountsItsFactor(SymmetricSparse matrix) {
    int[][] graph = Pencil.graph(matrix);
    int[] all = IntStream.range(0, graph.length).toArray();
    EliminationTree tree = new EliminationTree(graph, NestedDissection.order(graph, all));
    assertArrayEquals(all, Arrays.stream(tree.order).sorted().toArray());
    // Nothing cancels in the factor of a Laplacian.
    DMatrixRMaj lower = Dense.algebra().cholesky(matrix.select(tree.order).toDense()).orElseThrow();
    for (int column : all) {
      assertEquals(
          Arrays.stream(Matrices.columnOf(lower, column)).filter(value -> value != 0).count(),
          tree.counts[column]);
    }
  }

  /** George's order of a box of a cube: it is halved along each axis in turn. */
  private static IntStream byPlanes(int[] box, int side, int step) {
    if (box.length <= 1) {
      return Arrays.stream(box);
    }
    int middle = (box[0] / step % side + box[box.length - 1] / step % side) / 2;
    int next = step == side * side ? 1 : step * side;
    return IntStream.of(-1, 1, 0)
        .flatMap(
            sign -> {
              IntStream part =
                  Arrays.stream(box)
                      .filter(vertex -> Integer.signum(vertex / step % side - middle) == sign);
              return sign == 0 ? part : byPlanes(part.toArray(), side, next);
            });
  }

  @Test
  void dissectsACubeBetterThanPlanesDoOnAnyNumberOfThreads() {
    int side = 24;
    int size = side * side * side;
    SymmetricSparse.Builder builder = SymmetricSparse.builder(size);
    for (int vertex = 0; vertex < size; vertex++) {
      builder.add(vertex, vertex, 0.1);
      for (int step = 1; step < size; step *= side) {
        if (vertex / step % side > 0) {
          builder.addEdge(vertex, vertex - step, 1);
        }
      }
    }
    SymmetricSparse cube = builder.build();
    int[][] graph = Pencil.graph(cube);
    double chosen = EliminationTree.of(graph).operations();
    assertTrue(chosen < new EliminationTree(graph, MinimumDegree.order(graph, 0)).operations());
    assertTrue(
        chosen
            < new EliminationTree(
                    graph, byPlanes(IntStream.range(0, size).toArray(), side, 1).toArray())
                .operations());

    // A loop inside another stays on one thread, and must give the same bits.
    Supplier<double[]> inverse =
        () -> SparseCholesky.analyse(cube).factor(cube).orElseThrow().selectedInverse();
    double[] shared = inverse.get();
    Work.forEach(
        2,
        index -> {
          if (index == 0) {
            assertArrayEquals(shared, inverse.get());
          }
        });
    assertEquals(
        size,
        IntStream.range(0, shared.length)
            .mapToDouble(entry -> shared[entry] * cube.value(entry))
            .sum(),
        1e-12 * size);
  }

  @Test
  void factorsOtherValuesAndRefusesThoseThatAreNotPositiveDefinite() {
    SymmetricSparse matrix = grid(20, 3);
    SparseCholesky cholesky = SparseCholesky.analyse(matrix);
    double[] values = new double[matrix.start(400)];
    assertFalse(cholesky.factor(matrix.withValues(values)).isPresent());
    Arrays.setAll(values, entry -> 1e-200 * matrix.value(entry));
    assertEquals(
        cholesky.factor(matrix).orElseThrow().logDeterminant() + 400 * Math.log(1e-200),
        cholesky.factor(matrix.withValues(values)).orElseThrow().logDeterminant(),
        1e-9);
    // The lowest eigenvalue is 0.5.
    for (double shift : new double[] {0.499, 0.501, 100}) {
      Arrays.setAll(values, matrix::value);
      IntStream.range(0, 400).forEach(row -> values[matrix.entry(row, row)] -= shift);
      assertEquals(shift < 0.5, cholesky.factor(matrix.withValues(values)).isPresent());
    }
    assertThrows(BeltramiException.class, () -> cholesky.factor(grid(20, 2)));
    assertThrows(
        BeltramiException.class,
        () -> cholesky.factor(matrix).orElseThrow().solve(new DMatrixRMaj(3, 1)));
  }

  @Test
  void takesAnEmptyMatrixAndStopsOnAnInterrupt() {
    SymmetricSparse empty = SymmetricSparse.builder(0).build();
    assertEquals(0, SparseCholesky.analyse(empty).factor(empty).orElseThrow().logDeterminant());
    SymmetricSparse matrix = grid(20, 2);
    SparseCholesky cholesky = SparseCholesky.analyse(matrix);
    Thread.currentThread().interrupt();
    try {
      assertThrows(CancellationException.class, () -> cholesky.factor(matrix));
    } finally {
      Thread.interrupted();
    }
  }

  @Test
  void checksPatternsAndMirrorsValues() {
    SymmetricSparse full = SymmetricSparse.pattern(new int[] {0, 2, 4}, new int[] {0, 1, 0, 1});
    assertArrayEquals(
        new double[] {1, 2, 2, 4}, full.withValues(new double[] {1, 2, 3, 4}).toDense().data);
    assertThrows(BeltramiException.class, () -> full.withValues(new double[3]));
    assertThrows(
        BeltramiException.class, () -> full.withValues(new double[] {1, Double.NaN, 3, 4}));
    assertThrows(
        BeltramiException.class,
        () -> SymmetricSparse.pattern(new int[] {0, 2, 3}, new int[] {0, 1, 1}));
    assertThrows(
        BeltramiException.class,
        () -> SymmetricSparse.pattern(new int[] {0, 2, 4}, new int[] {1, 0, 0, 1}));
    assertThrows(
        BeltramiException.class, () -> SymmetricSparse.pattern(new int[] {0, 2}, new int[] {0}));
  }
}
