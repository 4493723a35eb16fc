package dev.beltrami.inference.internal.lazy;

import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed on first use. Threads that race may each compute it. */
public final class Memoized<T> implements Supplier<T> {
  /** Dropped once it has served, with all that it holds on to. */
  private volatile @Nullable Supplier<T> source;

  private volatile @Nullable T value;

  public Memoized(Supplier<T> source) {
    this.source = source;
  }

  @Override
  public T get() {
    Supplier<T> pending = source;
    if (pending != null) {
      value = pending.get();
      source = null;
    }
    return Objects.requireNonNull(value);
  }
}
