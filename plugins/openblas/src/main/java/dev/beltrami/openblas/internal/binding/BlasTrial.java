package dev.beltrami.openblas.internal.binding;

import static dev.beltrami.openblas.internal.binding.Blas.LEFT;
import static dev.beltrami.openblas.internal.binding.Blas.LOWER;
import static dev.beltrami.openblas.internal.binding.Blas.NON_UNIT;
import static dev.beltrami.openblas.internal.binding.Blas.NO_TRANSPOSE;
import static dev.beltrami.openblas.internal.binding.Blas.TRANSPOSE;

import java.nio.DoubleBuffer;
import java.util.stream.IntStream;

/**
 * A program that tries an installed library on a problem with a known answer. It runs in a process
 * of its own, so that a library that crashes takes no session with it.
 */
final class BlasTrial {
  /** Begins the line of output that says why the library cannot be used. */
  static final String REFUSED = "refused: ";

  /** The reason for a library that is not there. */
  static final String ABSENT = "it is not installed";

  /** Large enough for OpenBLAS to use its threads. */
  private static final int N = 256;

  private BlasTrial() {}

  /** Takes the library's file name or path, and exits with 0 if it works. */
  public static void main(String[] arguments) {
    try {
      solve(new InstalledBlas(arguments[0]));
    } catch (LinkageError | ArithmeticException failure) {
      System.out.println(REFUSED + reason(arguments[0], String.valueOf(failure.getMessage())));
      System.exit(1);
    }
  }

  /** JNA lists its attempts to load a library, each on a line below a heading. */
  private static String reason(String file, String message) {
    String first = message.lines().filter(line -> !line.endsWith(":")).findFirst().orElse(message);
    return first.startsWith(file + ": cannot open shared object file: No such file")
        ? ABSENT
        : first;
  }

  /** The matrix A with entries min(i, j), from 1, has a Cholesky factor L that is all ones. */
  private static void solve(Blas blas) {
    double[] matrix =
        IntStream.range(0, N * N).mapToDouble(at -> 1 + Math.min(at / N, at % N)).toArray();
    long factor = copy(blas, matrix);
    long other = copy(blas, matrix);
    long result = copy(blas, matrix);
    DoubleBuffer entries = blas.buffer(result, N * N);
    int last = N * N - 1;
    double squares = N * (N + 1.0) * (2 * N + 1) / 6;

    blas.dgemm(NO_TRANSPOSE, TRANSPOSE, N, N, N, 1, factor, N, other, N, 0, result, N);
    expect("dgemm", entries.get(last), squares);
    blas.dsymm(LEFT, LOWER, N, N, 1, factor, N, other, N, 1, result, N);
    expect("dsymm", entries.get(last), 2 * squares);
    blas.dsyrk(LOWER, TRANSPOSE, N, N, 1, factor, N, 1, result, N);
    expect("dsyrk", entries.get(last), 3 * squares);

    blas.dpotrf(N, factor);
    expect("dpotrf", blas.buffer(factor, N * N).get(last), 1);
    blas.dtrsm(LEFT, LOWER, NO_TRANSPOSE, NON_UNIT, N, N, 1, factor, N, other, N);
    expect("dtrsm", blas.buffer(other, N * N).get(last), 1);
    // It calls dtrtri and dlauum.
    blas.dpotri(N, factor);
    expect("dpotri", blas.buffer(factor, N * N).get(0), 2);

    double[] values = new double[N];
    blas.dsyevd(N, matrix, values);
    expect("dsyevd", values[N - 1], Math.pow(2 * Math.sin(Math.PI / (4 * N + 2)), -2));
  }

  private static long copy(Blas blas, double[] matrix) {
    long address = blas.malloc((long) Double.BYTES * matrix.length);
    blas.buffer(address, matrix.length).put(matrix);
    return address;
  }

  private static void expect(String routine, double actual, double expected) {
    if (!(Math.abs(actual - expected) <= 1e-9 * expected)) {
      throw new ArithmeticException("its " + routine + " gives a wrong result");
    }
  }
}
