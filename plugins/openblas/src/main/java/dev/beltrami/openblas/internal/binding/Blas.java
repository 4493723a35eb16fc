package dev.beltrami.openblas.internal.binding;

import java.nio.DoubleBuffer;

/**
 * The routines of BLAS and LAPACK that we call, with their standard names and arguments. A matrix
 * is the address of numbers that lie row after row. Nothing here checks its arguments.
 *
 * <p>The LAPACK routines work in place on the lower triangle of a square matrix, and return 0 if
 * they succeed. LAPACK itself reads by columns, so it is told that the triangle is the upper one,
 * which spares it a transposed copy.
 */
public interface Blas {
  // The values of cblas.h.
  int ROW_MAJOR = 101;
  int NO_TRANSPOSE = 111;
  int TRANSPOSE = 112;
  int LOWER = 122;
  int NON_UNIT = 131;
  int LEFT = 141;
  int RIGHT = 142;

  /** The name of the dense back end that runs on this library. */
  String name();

  /** Which library this is, for a notice. */
  String description();

  /** The address of new memory, or 0 if there is none. */
  long malloc(long bytes);

  void free(long address);

  /** A view of the numbers at an address. */
  DoubleBuffer buffer(long address, int count);

  /** The value with which {@link #setThreads} restores the usual number of threads. */
  int threads();

  void setThreads(int count);

  /** C ← αAB + βC, with A or B transposed on request. */
  void dgemm(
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

  /** C ← αAB + βC, for a symmetric A. */
  void dsymm(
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

  /** C ← αAAᵀ + βC, or the same with AᵀA. */
  void dsyrk(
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

  /** B ← αA⁻¹B or αBA⁻¹, for a triangular A. */
  void dtrsm(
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

  /** A ← its Cholesky factor L. */
  int dpotrf(int order, long a);

  /** L ← (LLᵀ)⁻¹. */
  int dpotri(int order, long a);

  /** L ← L⁻¹. */
  int dtrtri(int order, long a);

  /** L ← LᵀL. */
  int dlauum(int order, long a);

  /** A ← its eigenvectors, one in each row, in the order of the rising eigenvalues. */
  int dsyevd(int order, double[] a, double[] values);
}
