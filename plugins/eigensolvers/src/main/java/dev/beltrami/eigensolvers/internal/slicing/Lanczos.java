package dev.beltrami.eigensolvers.internal.slicing;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.eigensolvers.internal.sparse.VectorBlocks;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricEigen;
import dev.beltrami.linalg.SymmetricSparse;
import dev.beltrami.linalg.VectorStore;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * Block Lanczos for (K − σM)⁻¹M in the inner product of M, with reorthogonalisation. The basis is
 * kept orthogonal to eigenvectors that are already known, so it finds only new ones.
 *
 * <p>A block's overlap with the basis grows only when the operator is applied to it. So if one
 * block is made orthogonal to the whole basis, the next need not be, for as long as the overlaps
 * that are measured stay harmless (Grcar's periodic reorthogonalisation, 1981).
 */
final class Lanczos {
  private static final int WIDTH = VectorBlocks.WIDTH;
  private static final int MOST_PASSES = 8;

  private final DenseAlgebra algebra = Dense.algebra();
  private final SymmetricSparse mass;
  private final Consumer<DMatrixRMaj> solve;
  private final RandomGenerator random;

  /** The known eigenvectors, then the basis V, then the next block Q. */
  private final VectorStore store;

  private final int known;
  private final int capacity;
  private int stored;

  /** The largest cosine between a new block and the basis at which the next may go unmeasured. */
  private final double harmless;

  private boolean maySkip;

  /** T in (K − σM)⁻¹M V = V T + Q R Eᵀ, where E is the last block of the identity. */
  private final DMatrixRMaj projection;

  /** R in that relation. */
  private DMatrixRMaj coupling = new DMatrixRMaj(WIDTH, WIDTH);

  private final DMatrixRMaj block;
  private final DMatrixRMaj massBlock;

  Lanczos(
      SymmetricSparse mass,
      Consumer<DMatrixRMaj> solve,
      List<DMatrixRMaj> eigenvectors,
      VectorStore store,
      int capacity,
      double harmless,
      RandomGenerator random) {
    this.harmless = harmless;
    this.mass = mass;
    this.solve = solve;
    this.random = random;
    this.capacity = capacity;
    known = eigenvectors.stream().mapToInt(vectors -> vectors.numCols).sum();
    projection = new DMatrixRMaj(capacity, capacity);
    block = new DMatrixRMaj(mass.size(), WIDTH);
    massBlock = new DMatrixRMaj(mass.size(), WIDTH);
    this.store = store;
    for (DMatrixRMaj vectors : eigenvectors) {
      store.put(stored, vectors);
      stored += vectors.numCols;
    }
  }

  /** A basis size that leaves room to spare for this many eigenpairs. */
  static int capacity(int pairs) {
    return 3 * pairs + 24 * WIDTH;
  }

  /** Begins from random vectors, smoothed by one solve. */
  void start() {
    Arrays.setAll(block.data, unused -> random.nextDouble() - 0.5);
    VectorBlocks.multiply(mass, block, massBlock);
    applyOperator();
    appendBlock();
  }

  /** The number of vectors in V. */
  int size() {
    return stored - known - WIDTH;
  }

  boolean hasRoom() {
    return stored - known + WIDTH <= capacity;
  }

  /** Moves Q into V and finds the next Q. */
  void step() {
    Work.checkInterrupt();
    int at = size();
    applyOperator();
    // The three-term recurrence first, so that the one pass over the whole basis removes only
    // rounding.
    DMatrixRMaj diagonal = algebra.multiply(massBlock, true, block, false);
    DMatrixRMaj recurrence =
        at == 0
            ? diagonal.copy()
            : Matrices.transpose(Matrices.beside(List.of(coupling, Matrices.transpose(diagonal))));
    CommonOps_DDRM.changeSign(recurrence);
    store.accumulate(stored - recurrence.numRows, recurrence, block);
    CommonOps_DDRM.insert(diagonal, projection, at, at);
    coupling =
        (maySkip ? appendUnmeasured(recurrence) : Optional.<DMatrixRMaj>empty())
            .orElseGet(this::appendBlock);
    CommonOps_DDRM.insert(coupling, projection, at + WIDTH, at);
  }

  private void applyOperator() {
    block.setTo(massBlock);
    solve.accept(block);
  }

  /**
   * Like {@link #appendBlock}, but only within the block. It does nothing if the recurrence
   * cancelled most of some direction, as what is left of that is largely rounding.
   */
  private Optional<DMatrixRMaj> appendUnmeasured(DMatrixRMaj recurrence) {
    maySkip = false;
    VectorBlocks.multiply(mass, block, massBlock);
    store.put(stored, block);
    SymmetricEigen axes =
        algebra.eigen(Matrices.symmetrize(store.project(stored, stored + WIDTH, massBlock)));
    double[] squares = axes.values();
    if (!(squares[0]
        > 1e-4 * Math.max(squares[WIDTH - 1], Matrices.dot(recurrence.data, recurrence.data)))) {
      return Optional.empty();
    }
    double[] lengths = Arrays.stream(squares).map(Math::sqrt).toArray();
    block.zero();
    store.accumulate(stored, normalising(axes, lengths), block);
    storeBlock();
    return Optional.of(Matrices.transpose(Matrices.scaleColumns(axes.vectors(), lengths)));
  }

  private static DMatrixRMaj normalising(SymmetricEigen axes, double[] lengths) {
    return Matrices.scaleColumns(
        axes.vectors(), Arrays.stream(lengths).map(length -> 1 / length).toArray());
  }

  private void storeBlock() {
    VectorBlocks.multiply(mass, block, massBlock);
    store.put(stored, block);
    stored += WIDTH;
  }

  /**
   * Orthonormalises the block against the store and within itself, stores it as Q, and returns R
   * with block = QR. Directions that cancel to nothing are replaced by random ones (Stathopoulos
   * and Wu's SVQB, 2002).
   */
  private DMatrixRMaj appendBlock() {
    DMatrixRMaj factor = CommonOps_DDRM.identity(WIDTH);
    for (int pass = 0; pass < MOST_PASSES; pass++) {
      // With the block W stored behind the basis, one product gives both C = VᵀMW and WᵀMW.
      VectorBlocks.multiply(mass, block, massBlock);
      store.put(stored, block);
      DMatrixRMaj products = store.project(0, stored + WIDTH, massBlock);
      DMatrixRMaj overlap = Matrices.rowsOf(products, 0, stored);
      DMatrixRMaj gram = Matrices.symmetrize(Matrices.rowsOf(products, stored, stored + WIDTH));
      if (!(CommonOps_DDRM.trace(gram) >= 0)) {
        break;
      }
      double floor = 1e-14 * CommonOps_DDRM.trace(gram) + Double.MIN_NORMAL;
      CommonOps_DDRM.subtractEquals(gram, algebra.gram(overlap));
      SymmetricEigen axes = algebra.eigen(gram);
      double[] squares = axes.values();
      double[] lengths =
          Arrays.stream(squares).map(square -> Math.sqrt(Math.max(square, floor))).toArray();
      factor =
          algebra.multiply(Matrices.scaleColumns(axes.vectors(), lengths), true, factor, false);

      // And one more gives (W − VC) × axes / lengths.
      CommonOps_DDRM.changeSign(products);
      CommonOps_DDRM.insert(CommonOps_DDRM.identity(WIDTH), products, stored, 0);
      block.zero();
      store.accumulate(0, algebra.multiply(products, normalising(axes, lengths)), block);
      double removed = Matrices.dot(overlap.data, overlap.data);
      if (squares[0] > 1e-4 * squares[WIDTH - 1] && squares[0] > removed) {
        storeBlock();
        maySkip = pass == 0 && removed < harmless * harmless * squares[0];
        return factor;
      }
      for (int column = 0; pass > 1 && column < WIDTH && squares[column] <= floor; column++) {
        randomize(column);
        Arrays.fill(factor.data, column * WIDTH, (column + 1) * WIDTH, 0);
      }
    }
    throw new BeltramiException(
        "The Lanczos basis cannot be made M-orthonormal. Is the mass matrix positive definite?");
  }

  /** Of about unit length in M, like the other columns. */
  private void randomize(int column) {
    for (int row = 0; row < block.numRows; row++) {
      block.set(
          row, column, random.nextDouble(-1, 1) / Math.sqrt(mass.get(row, row) * block.numRows));
    }
  }

  /** The eigenvalues θ = 1 / (λ − σ) and eigenvectors s of T. */
  SymmetricEigen ritzPairs() {
    return algebra.eigen(
        Matrices.symmetrize(CommonOps_DDRM.extract(projection, 0, size(), 0, size())));
  }

  /** R Eᵀ s for each Ritz pair, as columns: what the operator adds to V s outside V. */
  DMatrixRMaj remainders(SymmetricEigen ritz) {
    return algebra.multiply(coupling, Matrices.rowsOf(ritz.vectors(), size() - WIDTH, size()));
  }

  /**
   * The vectors V s + Q R Eᵀ s / θ of the chosen Ritz pairs. The second term is a free step of
   * inverse iteration, after which the residual in the original problem is |R Eᵀ s| / θ².
   */
  DMatrixRMaj vectors(SymmetricEigen ritz, int[] chosen) {
    DMatrixRMaj remainders = remainders(ritz);
    DMatrixRMaj coefficients = new DMatrixRMaj(size() + WIDTH, chosen.length);
    for (int column = 0; column < chosen.length; column++) {
      int pair = chosen[column];
      for (int row = 0; row < coefficients.numRows; row++) {
        coefficients.set(
            row,
            column,
            row < size()
                ? ritz.vectors().get(row, pair)
                : remainders.get(row - size(), pair) / ritz.values()[pair]);
      }
    }
    DMatrixRMaj vectors = Matrices.zeros(mass.size(), chosen.length);
    store.accumulate(known, coefficients, vectors);
    return vectors;
  }
}
