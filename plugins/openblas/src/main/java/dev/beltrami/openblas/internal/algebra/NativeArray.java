package dev.beltrami.openblas.internal.algebra;

import java.nio.DoubleBuffer;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Optional;
import org.bytedeco.javacpp.DoublePointer;
import org.bytedeco.javacpp.Pointer;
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

  private final long length;
  private final DoublePointer pointer;
  private final DoubleBuffer[] windows;

  private NativeArray(long length) {
    this.length = length;
    Pointer memory = Pointer.malloc(8 * length);
    if (memory == null || memory.isNull()) {
      throw new OutOfMemoryError("No room outside the heap for " + length + " numbers");
    }
    pointer = new DoublePointer(memory);
    windows = new DoubleBuffer[(int) ((length + WINDOW - 1) / WINDOW)];
    for (int window = 0; window < windows.length; window++) {
      long start = (long) window * WINDOW;
      // By address, since a buffer that is made at a position past 2 GB comes out empty.
      windows[window] =
          pointer.getPointer(start).capacity(Math.min(WINDOW, length - start)).asBuffer();
    }
  }

  /** Room for so many numbers, which holds whatever its last user left. */
  static NativeArray of(long least) {
    // Few sizes, so that most requests find one that waits.
    long length = least > MOST_IDLE ? least : Long.highestOneBit(2 * Math.max(least, 1024) - 1);
    return takeIdle(length).orElseGet(() -> new NativeArray(length));
  }

  static NativeArray copyOf(DMatrixRMaj matrix) {
    NativeArray copy = of(matrix.getNumElements());
    copy.put(0, matrix.data, 0, matrix.getNumElements());
    return copy;
  }

  DoublePointer at(long place) {
    return new DoublePointer(pointer).position(place);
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
      Pointer.free(at(0));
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
      Pointer.free(oldest.at(0));
    }
  }
}
