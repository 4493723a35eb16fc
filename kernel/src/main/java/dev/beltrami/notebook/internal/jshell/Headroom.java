package dev.beltrami.notebook.internal.jshell;

import java.lang.ref.SoftReference;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Memory that is held back from the cells. A full heap makes any thread fail, the sockets' too, so
 * a cell is better stopped just before. Java lets go of a soft reference when it would otherwise
 * run out, which is the warning. The reserve is released only once the cell has stopped, and lets
 * the cell that frees a variable be compiled.
 */
public final class Headroom {
  private static final int MOST_BYTES = 32 << 20;
  private static final int LEAST_BYTES = 1 << 20;

  private @Nullable SoftReference<byte[]> warning;
  private volatile byte @Nullable [] reserve;

  /** Before some work. A warning that went while nothing was running means nothing. */
  void reset() {
    if (warning != null && warning.get() == null) {
      warning = null;
    }
  }

  /** Called again and again while work runs. The first call sets the memory aside. */
  boolean isUsedUp() {
    if (warning != null && warning.get() == null) {
      warning = null;
      // One huge array can cause the warning too, and then there is room for all else.
      if (free() < 3L * MOST_BYTES) {
        return true;
      }
    }
    hold();
    return false;
  }

  /** A nearly full heap can spare little, so the reserve grows again when there is room. */
  private void hold() {
    int bytes = (int) Math.min(MOST_BYTES, free() / 4);
    byte[] held = reserve;
    boolean grows = held == null || bytes >= 2 * held.length;
    if (bytes >= LEAST_BYTES && (grows || warning == null)) {
      try {
        reserve = grows ? new byte[bytes] : held;
        warning = new SoftReference<>(new byte[bytes]);
      } catch (OutOfMemoryError tooLate) {
        // The cell took the room first, and is about to fail by itself.
      }
    }
  }

  private static long free() {
    Runtime runtime = Runtime.getRuntime();
    return runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }

  /** Runs work, and releases the memory if that ran out unwarned. */
  <T extends @Nullable Object> T guard(Callable<T> work) throws Exception {
    try {
      return work.call();
    } catch (Exception | OutOfMemoryError failure) {
      if (failure instanceof OutOfMemoryError || failure.getCause() instanceof OutOfMemoryError) {
        release();
      }
      throw failure;
    }
  }

  public void release() {
    reserve = null;
  }
}
