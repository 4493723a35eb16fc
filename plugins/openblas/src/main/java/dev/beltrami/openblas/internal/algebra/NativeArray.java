package dev.beltrami.openblas.internal.algebra;

import dev.beltrami.openblas.internal.binding.Blas;
import java.nio.DoubleBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;

/**
 * Numbers off the heap, of which threads may each work on a part. The bindings would take Java
 * arrays, but copy each one in and out again, slowly and through fresh memory. These are copied
 * once, and their memory is used again.
 *
 * <p>It comes from {@code malloc}: pages that are never written cost nothing, and JavaCPP's limit,
 * which it derives from the heap size, does not apply.
 */
final class NativeArray implements AutoCloseable {
  /** A buffer spans at most 2 GB, so memory is seen through windows of this many numbers. */
  private static final int WINDOW = 1 << 24;

  /** How many numbers wait to be used again, at most: 64 MB. */
  private static final long MOST_IDLE = 1 << 23;

  private static final Deque<NativeArray> IDLE = new ArrayDeque<>();
  private static long idleLength;

  private final Blas blas;
  private final long length;
  private final long address;
  private final DoubleBuffer[] windows;

  private NativeArray(Blas blas, long length) {
    this.blas = blas;
    this.length = length;
    address = blas.malloc(Double.BYTES * length);
    if (address == 0) {
      throw new OutOfMemoryError("No room outside the heap for " + length + " numbers");
    }
    windows = new DoubleBuffer[(int) ((length + WINDOW - 1) / WINDOW)];
    for (int window = 0; window < windows.length; window++) {
      long start = (long) window * WINDOW;
      windows[window] = blas.buffer(at(start), (int) Math.min(WINDOW, length - start));
    }
  }

  /** Room for so many numbers, which holds whatever its last user left. */
  static NativeArray of(Blas blas, long least) {
    // Few sizes, so that most requests find one that waits.
    long length = least > MOST_IDLE ? least : Long.highestOneBit(2 * Math.max(least, 1024) - 1);
    return takeIdle(length).orElseGet(() -> new NativeArray(blas, length));
  }

  static NativeArray copyOf(Blas blas, DMatrixRMaj matrix) {
    NativeArray copy = of(blas, matrix.getNumElements());
    copy.put(0, matrix.data, 0, matrix.getNumElements());
    return copy;
  }

  /** The address of a number. */
  long at(long place) {
    return address + Double.BYTES * place;
  }

  void put(long place, double[] source, int from, int count) {
    for (int done = 0; done < count; ) {
      int start = (int) ((place + done) % WINDOW);
      int step = Math.min(count - done, WINDOW - start);
      windows[(int) ((place + done) / WINDOW)].put(start, source, from + done, step);
      done += step;
    }
  }

  void get(long place, double[] target, int from, int count) {
    for (int done = 0; done < count; ) {
      int start = (int) ((place + done) % WINDOW);
      int step = Math.min(count - done, WINDOW - start);
      windows[(int) ((place + done) / WINDOW)].get(start, target, from + done, step);
      done += step;
    }
  }

  /** Fills a matrix from the start, and returns it. */
  DMatrixRMaj into(DMatrixRMaj matrix) {
    get(0, matrix.data, 0, matrix.getNumElements());
    return matrix;
  }

  /** To be called once. */
  @Override
  public void close() {
    if (length > MOST_IDLE) {
      blas.free(address);
    } else {
      leaveIdle(this);
    }
  }

  private static synchronized Optional<NativeArray> takeIdle(long length) {
    for (NativeArray array : IDLE) {
      if (array.length == length) {
        IDLE.remove(array);
        idleLength -= length;
        return Optional.of(array);
      }
    }
    return Optional.empty();
  }

  private static synchronized void leaveIdle(NativeArray array) {
    IDLE.addFirst(array);
    idleLength += array.length;
    while (idleLength > MOST_IDLE) {
      NativeArray oldest = IDLE.removeLast();
      idleLength -= oldest.length;
      oldest.blas.free(oldest.address);
    }
  }
}
