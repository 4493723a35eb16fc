package dev.beltrami.cells;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/**
 * Memory that is held back from the cells. When a variable has filled the heap, it is what lets the
 * error be told, and the cell that frees the variable be compiled.
 */
final class Headroom {
  private static final int BYTES = 32 << 20;

  private volatile byte @Nullable [] reserve;

  /** Sets the memory aside, unless there is too little to spare. */
  void hold() {
    Runtime runtime = Runtime.getRuntime();
    if (reserve == null
        && runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory() > 3L * BYTES) {
      reserve = new byte[BYTES];
    }
  }

  /** Runs work, and releases the memory if that ran out. */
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

  void release() {
    reserve = null;
  }
}
