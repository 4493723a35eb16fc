package dev.beltrami.openblas.internal.binding;

import dev.beltrami.BeltramiException;
import java.nio.DoubleBuffer;
import java.util.function.IntConsumer;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.javacpp.Pointer;
import org.bytedeco.openblas.global.openblas;
import org.bytedeco.openblas.presets.openblas_nolapack.SetNumThreads;

/** The OpenBLAS in our jars, through JavaCPP. */
public final class BundledBlas implements Blas {
  public static final String NAME = "openblas";

  private static final int BY_COLUMNS = 102;
  private static final byte UPPER = 'U';

  private final IntConsumer setThreads;

  public BundledBlas() {
    try {
      Loader.load(openblas.class);
      setThreads = threadSetter();
    } catch (LinkageError failure) {
      throw new BeltramiException(
          "The bundled OpenBLAS needs Linux with glibc 2.34 or later, macOS 15 or later, or Windows,"
              + " and jars that were built for this system. Java reports: "
              + String.valueOf(failure.getMessage()).replaceFirst(" in java.library.path.*", ""),
          failure);
    }
  }

  /** JavaCPP's own setter looks for the library again at every call, which takes a millisecond. */
  private static IntConsumer threadSetter() {
    Pointer function = Loader.addressof("openblas_set_num_threads");
    return function == null
        ? openblas::blas_set_num_threads
        : new SetNumThreads() {}.put(function)::call;
  }

  private static final class Address extends DoublePointer {
    Address(long address) {
      this.address = address;
    }
  }

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public String description() {
    return "the bundled OpenBLAS";
  }

  @Override
  public long malloc(long bytes) {
    Pointer memory = Pointer.malloc(bytes);
    return memory == null ? 0 : memory.address();
  }

  @Override
  public void free(long address) {
    Pointer.free(new Address(address));
  }

  @Override
  public DoubleBuffer buffer(long address, int count) {
    return new Address(address).capacity(count).asBuffer();
  }

  @Override
  public int threads() {
    return openblas.blas_get_num_threads();
  }

  @Override
  public void setThreads(int count) {
    setThreads.accept(count);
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
    openblas.cblas_dgemm(
        ROW_MAJOR,
        transposeA,
        transposeB,
        m,
        n,
        k,
        alpha,
        new Address(a),
        lda,
        new Address(b),
        ldb,
        beta,
        new Address(c),
        ldc);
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
    openblas.cblas_dsymm(
        ROW_MAJOR,
        side,
        triangle,
        m,
        n,
        alpha,
        new Address(a),
        lda,
        new Address(b),
        ldb,
        beta,
        new Address(c),
        ldc);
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
    openblas.cblas_dsyrk(
        ROW_MAJOR,
        triangle,
        transpose,
        n,
        k,
        alpha,
        new Address(a),
        lda,
        beta,
        new Address(c),
        ldc);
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
    openblas.cblas_dtrsm(
        ROW_MAJOR,
        side,
        triangle,
        transpose,
        diagonal,
        m,
        n,
        alpha,
        new Address(a),
        lda,
        new Address(b),
        ldb);
  }

  @Override
  public int dpotrf(int order, long a) {
    return openblas.LAPACKE_dpotrf_work(BY_COLUMNS, UPPER, order, new Address(a), order);
  }

  @Override
  public int dpotri(int order, long a) {
    return openblas.LAPACKE_dpotri_work(BY_COLUMNS, UPPER, order, new Address(a), order);
  }

  @Override
  public int dtrtri(int order, long a) {
    return openblas.LAPACKE_dtrtri_work(
        BY_COLUMNS, UPPER, (byte) 'N', order, new Address(a), order);
  }

  @Override
  public int dlauum(int order, long a) {
    return openblas.LAPACKE_dlauum_work(BY_COLUMNS, UPPER, order, new Address(a), order);
  }

  @Override
  public int dsyevd(int order, double[] a, double[] values) {
    return openblas.LAPACKE_dsyevd(BY_COLUMNS, (byte) 'V', UPPER, order, a, order, values);
  }
}
