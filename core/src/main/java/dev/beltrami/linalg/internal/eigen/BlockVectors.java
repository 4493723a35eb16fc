package dev.beltrami.linalg.internal.eigen;

import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** Eigenvectors that are each zero outside one component. Those zeros are not stored. */
public final class BlockVectors {
  /** The eigenvectors of one component. */
  public static final class Block {
    private final int[] unknowns;
    private final int[] pairs;
    private final DMatrixRMaj vectors;

    /**
     * Takes its arguments over.
     *
     * @param unknowns the unknown of each row
     * @param pairs the pair of each of the first columns, in ascending order
     */
    public Block(int[] unknowns, int[] pairs, DMatrixRMaj vectors) {
      this.unknowns = unknowns;
      this.pairs = pairs;
      this.vectors = vectors;
    }

    private int columnsBefore(int pair) {
      int place = Arrays.binarySearch(pairs, pair);
      return place < 0 ? -place - 1 : place;
    }
  }

  private final List<Block> blocks;
  private final int[] blockOf;
  private final int[] rowOf;

  public BlockVectors(List<Block> blocks) {
    this.blocks = List.copyOf(blocks);
    blockOf = new int[blocks.stream().mapToInt(block -> block.unknowns.length).sum()];
    rowOf = new int[blockOf.length];
    for (int block = 0; block < blocks.size(); block++) {
      int[] unknowns = blocks.get(block).unknowns;
      for (int row = 0; row < unknowns.length; row++) {
        blockOf[unknowns[row]] = block;
        rowOf[unknowns[row]] = row;
      }
    }
  }

  /** The columns of a matrix, as one block. */
  public static BlockVectors of(DMatrixRMaj vectors) {
    return new BlockVectors(
        List.of(
            new Block(
                IntStream.range(0, vectors.numRows).toArray(),
                IntStream.range(0, vectors.numCols).toArray(),
                vectors)));
  }

  public int unknowns() {
    return blockOf.length;
  }

  /** The vectors as columns. Those of one block are not copied. */
  public DMatrixRMaj matrix(int pairs) {
    if (blocks.size() == 1 && blocks.get(0).vectors.numCols == pairs) {
      return blocks.get(0).vectors;
    }
    DMatrixRMaj matrix = Matrices.zeros(unknowns(), pairs);
    for (int unknown = 0; unknown < unknowns(); unknown++) {
      copyRow(unknown, pairs, matrix.data, unknown * pairs);
    }
    return matrix;
  }

  public double[] vector(int pair) {
    double[] vector = new double[unknowns()];
    for (Block block : blocks) {
      int column = Arrays.binarySearch(block.pairs, pair);
      for (int row = 0; column >= 0 && row < block.unknowns.length; row++) {
        vector[block.unknowns[row]] = block.vectors.get(row, column);
      }
    }
    return vector;
  }

  private Block blockAt(int unknown) {
    return blocks.get(blockOf[Objects.checkIndex(unknown, unknowns())]);
  }

  public int[] pairsAt(int unknown) {
    return blockAt(unknown).pairs.clone();
  }

  public double[] entriesAt(int unknown) {
    Block block = blockAt(unknown);
    int start = rowOf[unknown] * block.vectors.numCols;
    return Arrays.copyOfRange(block.vectors.data, start, start + block.pairs.length);
  }

  public void copyRow(int unknown, int pairs, double[] target, int offset) {
    Block block = blockAt(unknown);
    int start = rowOf[unknown] * block.vectors.numCols;
    if (blocks.size() == 1) {
      System.arraycopy(block.vectors.data, start, target, offset, pairs);
      return;
    }
    Arrays.fill(target, offset, offset + pairs, 0);
    for (int column = 0, end = block.columnsBefore(pairs); column < end; column++) {
      target[offset + block.pairs[column]] = block.vectors.data[start + column];
    }
  }

  /** These rows of the first vectors, times the coefficients. */
  public DMatrixRMaj combine(int[] unknowns, DMatrixRMaj coefficients) {
    if (blocks.size() == 1) {
      return Dense.algebra().multiplyRows(blocks.get(0).vectors, unknowns, coefficients);
    }
    // The places of the unknowns, sorted by block.
    long[] keys = new long[unknowns.length];
    Arrays.setAll(keys, place -> (long) blockOf[unknowns[place]] << 32 | place);
    Arrays.sort(keys);
    int width = coefficients.numCols;
    DMatrixRMaj result = Matrices.zeros(unknowns.length, width);
    for (int from = 0, to = 0; from < keys.length; from = to) {
      while (to < keys.length && keys[to] >> 32 == keys[from] >> 32) {
        to++;
      }
      Block block = blocks.get((int) (keys[from] >> 32));
      DMatrixRMaj own = Matrices.zeros(block.columnsBefore(coefficients.numRows), width);
      for (int column = 0; column < own.numRows; column++) {
        System.arraycopy(
            coefficients.data, block.pairs[column] * width, own.data, column * width, width);
      }
      int[] rows =
          Arrays.stream(keys, from, to).mapToInt(key -> rowOf[unknowns[(int) key]]).toArray();
      DMatrixRMaj part = Dense.algebra().multiplyRows(block.vectors, rows, own);
      for (int row = 0; row < rows.length; row++) {
        System.arraycopy(
            part.data, row * width, result.data, (int) keys[from + row] * width, width);
      }
    }
    return result;
  }
}
