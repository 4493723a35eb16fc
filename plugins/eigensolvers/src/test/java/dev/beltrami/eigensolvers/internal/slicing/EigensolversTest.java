package dev.beltrami.eigensolvers.internal.slicing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.BeltramiException;
import dev.beltrami.Progress;
import dev.beltrami.eigensolvers.internal.dense.DenseSolver;
import dev.beltrami.eigensolvers.internal.sparse.Grading;
import dev.beltrami.eigensolvers.internal.sparse.Pencil;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.linalg.Eigensolvers;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Both solvers, on problems whose spectra are known in closed form. */
class EigensolversTest {
  static Stream<Eigensolver> solvers() {
    return Stream.of(new DenseSolver(), new SlicingSolver());
  }

  /** Slicing hands a small problem to the dense solver, which works alike at every size. */
  private static boolean needsRoom(Eigensolver solver) {
    return solver instanceof SlicingSolver;
  }

  /** Disjoint copies of linear elements on a ring of unit steps, with M times a factor. */
  private static EigenProblem rings(int copies, int nodes, double massFactor, int count) {
    SymmetricSparse.Builder stiffness = SymmetricSparse.builder(copies * nodes);
    SymmetricSparse.Builder mass = SymmetricSparse.builder(copies * nodes);
    for (int node = 0; node < copies * nodes; node++) {
      int next = node - node % nodes + (node + 1) % nodes;
      stiffness.add(node, node, 2);
      stiffness.add(node, next, -1);
      mass.add(node, node, massFactor * 4 / 6);
      mass.add(node, next, massFactor / 6);
    }
    return EigenProblem.of(stiffness.build(), mass.build(), count);
  }

  private static double[] ringValues(int copies, int nodes, double massFactor) {
    return IntStream.range(0, copies * nodes)
        .mapToDouble(wave -> Math.cos(2 * Math.PI * (wave % nodes) / nodes))
        .map(cosine -> 6 * (1 - cosine) / (2 + cosine) / massFactor)
        .sorted()
        .toArray();
  }

  private static EigenProblem graph(int size, Stream<int[]> edges, int count) {
    SymmetricSparse.Builder stiffness = SymmetricSparse.builder(size);
    SymmetricSparse.Builder mass = SymmetricSparse.builder(size);
    IntStream.range(0, size).forEach(node -> mass.add(node, node, 1));
    edges.forEach(
        edge -> {
          stiffness.add(edge[0], edge[0], 1);
          stiffness.add(edge[1], edge[1], 1);
          stiffness.add(edge[0], edge[1], -1);
        });
    return EigenProblem.of(stiffness.build(), mass.build(), count);
  }

  private static EigenProblem torusGrid(int side, int count) {
    return graph(
        side * side,
        IntStream.range(0, side * side)
            .boxed()
            .flatMap(
                node ->
                    Stream.of(
                        new int[] {node, (node + side) % (side * side)},
                        new int[] {node, node - node % side + (node + 1) % side})),
        count);
  }

  private static double[] torusValues(int side) {
    return IntStream.range(0, side * side)
        .mapToDouble(
            node ->
                4
                    - 2 * Math.cos(2 * Math.PI * (node % side) / side)
                    - 2 * Math.cos(2 * Math.PI * Math.floorDiv(node, side) / side))
        .sorted()
        .toArray();
  }

  /** Checks everything afresh, without the certifier. */
  private static Eigenpairs check(Eigensolver solver, EigenProblem problem, double[] expected) {
    Eigenpairs pairs = solver.solve(problem);
    int size = pairs.size();
    double scale = expected[size - 1] + problem.spacing();
    assertThat(size).isGreaterThanOrEqualTo(problem.count());
    assertArrayEquals(Arrays.copyOf(expected, size), pairs.values(), 1e-10 * scale);
    assertThat(pairs.count().below())
        .isEqualTo(size)
        .isEqualTo(Arrays.stream(expected).filter(value -> value < pairs.count().bound()).count());
    assertThat(Arrays.stream(pairs.residuals()).max().orElseThrow())
        .isLessThanOrEqualTo(problem.tolerance());
    DMatrixRMaj vectors =
        Matrices.transpose(
            new DMatrixRMaj(
                IntStream.range(0, size).mapToObj(pairs::vector).toArray(double[][]::new)));
    assertArrayEquals(
        CommonOps_DDRM.identity(size).data,
        Dense.algebra().multiply(vectors, true, problem.mass().multiply(vectors), false).data,
        1e-7);
    assertArrayEquals(
        CommonOps_DDRM.diag(pairs.values()).data,
        Dense.algebra().multiply(vectors, true, problem.stiffness().multiply(vectors), false).data,
        1e-7 * scale);
    return pairs;
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void solvesASingularProblemAtAnyScale(Eigensolver solver) {
    int nodes = needsRoom(solver) ? 900 : 300;
    for (double factor : new double[] {1, 1e-12, 1e12}) {
      assertThat(
              check(solver, rings(1, nodes, factor, nodes / 6), ringValues(1, nodes, factor))
                  .values()[0])
          .isZero();
    }
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void findsEveryCopyOfEigenvaluesRepeatedFarMoreOftenThanABlockIsWide(Eigensolver solver) {
    Eigenpairs pairs = check(solver, rings(25, 48, 1, 40), ringValues(25, 48, 1));
    assertThat(pairs.solver()).isEqualTo(solver.name());
    assertThat(pairs.size()).isEqualTo(75);
    assertThat(pairs.splitsRepeated(25)).isFalse();
    assertThat(pairs.splitsRepeated(40)).isTrue();
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void solvesFromOnePairToAllOfThem(Eigensolver solver) {
    int side = needsRoom(solver) ? 30 : 18;
    for (int count : new int[] {1, 2, side * side / 3, side * side}) {
      check(solver, torusGrid(side, count), torusValues(side));
    }
    check(solver, rings(1, 5, 1, 5), ringValues(1, 5, 1));
  }

  /** With three distinct eigenvalues in each part, a Krylov space runs out after three steps. */
  @ParameterizedTest
  @MethodSource("solvers")
  void survivesAKrylovSpaceThatRunsOut(Eigensolver solver) {
    int leaves = 299;
    EigenProblem stars =
        graph(
            900,
            IntStream.range(0, 900)
                .filter(node -> node % 300 > 0)
                .mapToObj(node -> new int[] {node, node - node % 300}),
            2);
    check(
        solver,
        stars,
        IntStream.range(0, 900)
            .mapToDouble(index -> index < 3 ? 0 : index < 897 ? 1 : leaves + 1)
            .toArray());
  }

  @Test
  void solversAgreeOnTheVectorsOfRepeatedEigenvalues() {
    Eigenpairs dense = new DenseSolver().solve(torusGrid(30, 100));
    Eigenpairs slicing = new SlicingSolver().solve(torusGrid(30, 100));
    assertThat(slicing.solver()).isEqualTo("slicing");
    for (int pair = 0; pair < 100; pair++) {
      assertArrayEquals(dense.vector(pair), slicing.vector(pair), 1e-6);
    }
  }

  @Test
  void slicingHandlesALargeGrid() {
    check(new SlicingSolver(), torusGrid(120, 260), torusValues(120));
  }

  /** The shift lies within 1e-7 of every Kᵢᵢ / Mᵢᵢ, so the first pivots are that small. */
  @Test
  void aSliceWhoseFactorIsUnstableIsStillSolvedAtTheFirstAttempt() {
    int size = 1001;
    EigenProblem ring = rings(1, size, 1, 1);
    EigenProblem problem = new EigenProblem(ring.stiffness(), ring.mass(), 1, 1e-12);
    Pencil pencil = new Pencil(problem);
    double lower = 2.9;
    double upper = 3.1 + 2e-7;
    int first = pencil.countBelow(lower);
    Slice slice = new Slice(lower, upper, first, pencil.countBelow(upper) - first);
    double[] values = new double[size];
    DMatrixRMaj vectors = new DMatrixRMaj(size, size);
    try (Progress progress = Progress.start("A slice");
        StorePool stores = new StorePool(size, Lanczos.capacity(slice.count()))) {
      new SliceSolver(problem, pencil, Grading.of(problem, pencil), slice, 0, progress)
          .solveInto(values, vectors, stores);
    }
    assertThat(slice.count()).isGreaterThan(10);
    assertArrayEquals(
        Arrays.copyOfRange(ringValues(1, size, 1), first, first + slice.count()),
        Arrays.copyOfRange(values, first, first + slice.count()),
        1e-12);
    assertArrayEquals(
        Matrices.scaleColumns(problem.mass().multiply(vectors), values).data,
        problem.stiffness().multiply(vectors).data,
        1e-11);
  }

  @Test
  void inertiaCountsTheEigenvaluesBelowAnyShift() {
    Pencil pencil = new Pencil(torusGrid(40, 1));
    assertThat(pencil.order).containsExactlyInAnyOrder(IntStream.range(0, 1600).toArray());
    for (double shift = -0.31; shift < 9; shift += 0.377) {
      double bound = shift;
      assertThat(pencil.countBelow(shift))
          .isEqualTo(Arrays.stream(torusValues(40)).filter(value -> value < bound).count());
    }
  }

  @Test
  void solversAreChosenBySizeOrByName() {
    assertThat(Eigensolvers.solve(torusGrid(10, 20)).solver()).isEqualTo("dense");
    assertThat(Eigensolvers.cheapest(torusGrid(60, 20)).name()).isEqualTo("slicing");
    assertThat(Eigensolvers.solve(torusGrid(30, 20), "dense").solver()).isEqualTo("dense");
    assertThatThrownBy(() -> Eigensolvers.solve(torusGrid(10, 20), "arpack"))
        .hasMessageContaining("Installed: dense, slicing");
    assertThatThrownBy(() -> torusGrid(10, 101)).hasMessageContaining("from 1 to 100");
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void anIndefiniteMassMatrixIsAnError(Eigensolver solver) {
    SymmetricSparse.Builder mass = SymmetricSparse.builder(900);
    for (int node = 0; node < 900; node++) {
      mass.add(node, node, 1);
      mass.add(node, (node + 1) % 900, -2);
    }
    assertThatThrownBy(
            () -> solver.solve(EigenProblem.of(torusGrid(30, 1).stiffness(), mass.build(), 10)))
        .isInstanceOf(BeltramiException.class)
        .hasMessageContaining("positive definite");
  }
}
