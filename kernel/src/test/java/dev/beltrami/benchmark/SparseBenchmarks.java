package dev.beltrami.benchmark;

import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseCholesky;
import dev.beltrami.linalg.SymmetricSparse;
import dev.beltrami.mesh.Mesh;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * Our side of {@code scripts/bench cholesky}, with the arguments and output of {@code Benchmarks}.
 * Matrices pass in the files that {@code precisions.py} describes.
 */
public final class SparseBenchmarks {
  private SparseBenchmarks() {}

  public static void main(String[] arguments) throws IOException {
    Path folder = Path.of(arguments[1]);
    switch (arguments[0]) {
      case "export" -> {
        Mesh mesh = Mesh.read(Path.of(arguments[2])).largestComponent();
        write(mesh.stiffness(), folder.resolve("stiffness.bin"));
        write(mesh.mass(), folder.resolve("mass.bin"));
      }
      case "cholesky" ->
          cholesky(read(folder.resolve("precision.bin")), Integer.parseInt(arguments[3]));
      default -> throw new IllegalArgumentException(arguments[0]);
    }
  }

  /**
   * The first run includes the analysis, and the others are numeric only. The answer is the log
   * determinant, the sum of A⁻¹, the factor's size, the seconds of solves for 1 and 32 vectors and
   * of the selected inverse, and the trace of A⁻¹A over the order.
   */
  private static void cholesky(SymmetricSparse matrix, int runs) {
    long start = System.nanoTime();
    SparseCholesky cholesky = SparseCholesky.analyse(matrix);
    double first = secondsSince(start) + best(1, () -> cholesky.factor(matrix));
    double best = best(runs, () -> cholesky.factor(matrix));
    SparseCholesky.Root root = cholesky.factor(matrix).orElseThrow();
    DMatrixRMaj one = ones(matrix.size(), 1);
    DMatrixRMaj many = ones(matrix.size(), 32);
    double solveOne = best(3, () -> root.solve(one));
    double solveMany = best(3, () -> root.solve(many));
    start = System.nanoTime();
    double[] inverse = root.selectedInverse();
    double invert = secondsSince(start);
    double trace =
        IntStream.range(0, inverse.length)
            .mapToDouble(entry -> inverse[entry] * matrix.value(entry))
            .sum();
    DoubleStream.of(
            first,
            best,
            root.logDeterminant(),
            Arrays.stream(root.solve(one).data).sum(),
            (double) cholesky.entries(),
            solveOne,
            solveMany,
            invert,
            trace / matrix.size())
        .forEach(System.out::println);
  }

  private static DMatrixRMaj ones(int rows, int columns) {
    DMatrixRMaj ones = Matrices.zeros(rows, columns);
    ones.fill(1);
    return ones;
  }

  private static double best(int runs, Supplier<?> work) {
    double best = Double.POSITIVE_INFINITY;
    for (int run = 0; run < runs; run++) {
      long start = System.nanoTime();
      Objects.requireNonNull(work.get());
      best = Math.min(best, secondsSince(start));
    }
    return best;
  }

  private static double secondsSince(long start) {
    return (System.nanoTime() - start) / 1e9;
  }

  private static SymmetricSparse read(Path file) throws IOException {
    ByteBuffer bytes = ByteBuffer.wrap(Files.readAllBytes(file));
    int[] starts = IntStream.generate(bytes::getInt).limit(bytes.getInt() + 1L).toArray();
    int[] columns = new int[starts[starts.length - 1]];
    Arrays.setAll(columns, entry -> bytes.getInt());
    double[] values = new double[columns.length];
    bytes.asDoubleBuffer().get(values);
    return SymmetricSparse.pattern(starts, columns).withValues(values);
  }

  private static void write(SymmetricSparse matrix, Path file) throws IOException {
    int entries = matrix.start(matrix.size());
    ByteBuffer bytes =
        ByteBuffer.allocate(4 * (matrix.size() + 2) + 12 * entries).putInt(matrix.size());
    IntStream.rangeClosed(0, matrix.size()).map(matrix::start).forEach(bytes::putInt);
    IntStream.range(0, entries).map(matrix::column).forEach(bytes::putInt);
    IntStream.range(0, entries).mapToDouble(matrix::value).forEach(bytes::putDouble);
    Files.write(file, bytes.array());
  }
}
