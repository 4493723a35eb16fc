package dev.beltrami.eigensolvers.internal.slicing;

import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.VectorStore;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;

/**
 * Lends out vector stores again, since touching fresh memory costs as much as a tenth of the solve.
 */
final class StorePool implements AutoCloseable {
  private final int length;
  private final int usualCapacity;
  private final Queue<VectorStore> idle = new ConcurrentLinkedQueue<>();

  StorePool(int length, int usualCapacity) {
    this.length = length;
    this.usualCapacity = usualCapacity;
  }

  /** Runs work with a store of at least this capacity, which holds whatever its last user left. */
  <T> T lend(int capacity, Function<VectorStore, T> work) {
    if (capacity > usualCapacity) {
      try (VectorStore store = Dense.algebra().vectorStore(length, capacity)) {
        return work.apply(store);
      }
    }
    VectorStore store =
        Objects.requireNonNullElseGet(
            idle.poll(), () -> Dense.algebra().vectorStore(length, usualCapacity));
    try {
      return work.apply(store);
    } finally {
      idle.add(store);
    }
  }

  @Override
  public void close() {
    idle.forEach(VectorStore::close);
  }
}
