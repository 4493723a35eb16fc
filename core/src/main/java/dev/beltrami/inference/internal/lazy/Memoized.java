package dev.beltrami.inference.internal.lazy;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is computed on first use. Threads that race may each compute it. */
public final class Memoized<T> implements Supplier<T> {
  private final Supplier<T> source;
  private volatile @Nullable T value;

  public Memoized(Supplier<T> source) {
    this.source = source;
  }

  @Override
  public T get() {
    T known = value;
    if (known == null) {
      known = source.get();
      value = known;
    }
    return known;
  }
}
