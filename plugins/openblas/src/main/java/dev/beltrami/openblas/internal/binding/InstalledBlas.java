package dev.beltrami.openblas.internal.binding;

import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import java.nio.ByteOrder;
import java.nio.DoubleBuffer;
import java.util.Map;

/**
 * An OpenBLAS that the system has installed, through JNA. JavaCPP cannot serve here, because its
 * own native code needs as new a system as the bundled OpenBLAS does. LAPACK is called by its
 * Fortran names, because Debian and Ubuntu build OpenBLAS without LAPACKE.
 *
 * <p>The native methods are static, so a process can use only one such library.
 */
public final class InstalledBlas implements Blas {
  public static final String NAME = "openblas-installed";

  /** Finds every symbol at once. On Linux, it also keeps them from other libraries. */
  private static final int RTLD_NOW = 2;

  private static final byte[] UPPER = {'U'};

  private final String description;

  /**
   * Loads a library, by its file name or path, and throws if it is not of a kind that we can use.
   */
  InstalledBlas(String file) {
    if (Native.POINTER_SIZE != Long.BYTES) {
      throw new UnsatisfiedLinkError("it needs a 64-bit Java");
    }
    NativeLibrary library =
        NativeLibrary.getInstance(file, Map.of(Library.OPTION_OPEN_FLAGS, RTLD_NOW));
    BlasBuild build =
        new BlasBuild(
            library.getFunction("openblas_get_config").invokeString(new Object[0], false),
            library.getFunction("openblas_get_parallel").invokeInt(new Object[0]) != 0);
    build.check(Runtime.getRuntime().availableProcessors());
    Native.register(InstalledBlas.class, library);
    description = "the installed OpenBLAS " + build.version() + " (" + file + ")";
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return description;
  }

  @Override
  public long malloc(long bytes) {
    return Native.malloc(bytes);
  }

  @Override
  public void free(long address) {
    Native.free(address);
  }

  @Override
  public DoubleBuffer buffer(long address, int count) {
    return new Pointer(address)
        .getByteBuffer(0, (long) Double.BYTES * count)
        .order(ByteOrder.nativeOrder())
        .asDoubleBuffer();
  }

  @Override
  public int threads() {
    return openblas_get_num_threads();
  }

  @Override
  public void setThreads(int count) {
    openblas_set_num_threads(count);
  }

  @Override
  public void dgemm(
      int transposeA,
      int transposeB,
      int m,
      int n,
      int k,
      double alpha,
      long a,
      int lda,
      long b,
      int ldb,
      double beta,
      long c,
      int ldc) {
    cblas_dgemm(ROW_MAJOR, transposeA, transposeB, m, n, k, alpha, a, lda, b, ldb, beta, c, ldc);
  }

  @Override
  public void dsymm(
      int side,
      int triangle,
      int m,
      int n,
      double alpha,
      long a,
      int lda,
      long b,
      int ldb,
      double beta,
      long c,
      int ldc) {
    cblas_dsymm(ROW_MAJOR, side, triangle, m, n, alpha, a, lda, b, ldb, beta, c, ldc);
  }

  @Override
  public void dsyrk(
      int triangle,
      int transpose,
      int n,
      int k,
      double alpha,
      long a,
      int lda,
      double beta,
      long c,
      int ldc) {
    cblas_dsyrk(ROW_MAJOR, triangle, transpose, n, k, alpha, a, lda, beta, c, ldc);
  }

  @Override
  public void dtrsm(
      int side,
      int triangle,
      int transpose,
      int diagonal,
      int m,
      int n,
      double alpha,
      long a,
      int lda,
      long b,
      int ldb) {
    cblas_dtrsm(ROW_MAJOR, side, triangle, transpose, diagonal, m, n, alpha, a, lda, b, ldb);
  }

  @Override
  public int dpotrf(int order, long a) {
    int[] n = {order};
    int[] info = {0};
    dpotrf_(UPPER, n, a, n, info, 1);
    return info[0];
  }

  @Override
  public int dpotri(int order, long a) {
    int[] n = {order};
    int[] info = {0};
    dpotri_(UPPER, n, a, n, info, 1);
    return info[0];
  }

  @Override
  public int dtrtri(int order, long a) {
    int[] n = {order};
    int[] info = {0};
    dtrtri_(UPPER, new byte[] {'N'}, n, a, n, info, 1, 1);
    return info[0];
  }

  @Override
  public int dlauum(int order, long a) {
    int[] n = {order};
    int[] info = {0};
    dlauum_(UPPER, n, a, n, info, 1);
    return info[0];
  }

  @Override
  public int dsyevd(int order, double[] a, double[] values) {
    // The workspace that LAPACK documents, and room for the blocks of its first reduction.
    int[] length = {Math.toIntExact(1 + 70L * order + 2L * order * order)};
    int[] integers = new int[3 + 5 * order];
    long work = malloc((long) Double.BYTES * length[0]);
    if (work == 0) {
      throw new OutOfMemoryError("No room outside the heap for " + length[0] + " numbers");
    }
    try {
      int[] n = {order};
      int[] info = {0};
      dsyevd_(
          new byte[] {'V'},
          UPPER,
          n,
          a,
          n,
          values,
          work,
          length,
          integers,
          new int[] {integers.length},
          info,
          1,
          1);
      return info[0];
    } finally {
      free(work);
    }
  }

  private static native int openblas_get_num_threads();

  private static native void openblas_set_num_threads(int count);

  private static native void cblas_dgemm(
      int layout,
      int transposeA,
      int transposeB,
      int m,
      int n,
      int k,
      double alpha,
      long a,
      int lda,
      long b,
      int ldb,
      double beta,
      long c,
      int ldc);

  private static native void cblas_dsymm(
      int layout,
      int side,
      int triangle,
      int m,
      int n,
      double alpha,
      long a,
      int lda,
      long b,
      int ldb,
      double beta,
      long c,
      int ldc);

  private static native void cblas_dsyrk(
      int layout,
      int triangle,
      int transpose,
      int n,
      int k,
      double alpha,
      long a,
      int lda,
      double beta,
      long c,
      int ldc);

  private static native void cblas_dtrsm(
      int layout,
      int side,
      int triangle,
      int transpose,
      int diagonal,
      int m,
      int n,
      double alpha,
      long a,
      int lda,
      long b,
      int ldb);

  // Fortran takes every argument by reference, and then the length of each string.

  private static native void dpotrf_(
      byte[] triangle, int[] n, long a, int[] lda, int[] info, long triangleLength);

  private static native void dpotri_(
      byte[] triangle, int[] n, long a, int[] lda, int[] info, long triangleLength);

  private static native void dtrtri_(
      byte[] triangle,
      byte[] diagonal,
      int[] n,
      long a,
      int[] lda,
      int[] info,
      long triangleLength,
      long diagonalLength);

  private static native void dlauum_(
      byte[] triangle, int[] n, long a, int[] lda, int[] info, long triangleLength);

  private static native void dsyevd_(
      byte[] job,
      byte[] triangle,
      int[] n,
      double[] a,
      int[] lda,
      double[] values,
      long work,
      int[] lwork,
      int[] iwork,
      int[] liwork,
      int[] info,
      long jobLength,
      long triangleLength);
}
