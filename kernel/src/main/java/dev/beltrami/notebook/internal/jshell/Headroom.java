package dev.beltrami.notebook.internal.jshell;

import java.lang.ref.SoftReference;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Memory that is held back from the cells. A full heap makes any thread fail, the sockets' too, so
 * a cell is better stopped just before. Java lets go of a soft reference when it would otherwise
 * run out, which is the warning. The rest lets the cell that frees a variable be compiled.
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
    if (warning == null) {
      hold();
    } else if (warning.get() == null) {
      warning = null;
      // One huge array can cause the warning too, and then there is room for all else.
      if (free() < 3L * MOST_BYTES) {
        release();
        return true;
      }
    }
    return false;
  }

  private void hold() {
    int bytes = (int) Math.min(MOST_BYTES, free() / 4);
    try {
      if (bytes >= LEAST_BYTES) {
        warning = new SoftReference<>(new byte[bytes]);
        reserve = reserve == null ? new byte[bytes / 2] : reserve;
      }
    } catch (OutOfMemoryError tooLate) {
      release();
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
