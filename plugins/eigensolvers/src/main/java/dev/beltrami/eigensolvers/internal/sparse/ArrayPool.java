package dev.beltrami.eigensolvers.internal.sparse;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;

/** Hands out arrays again while they are still in the cache. For one thread. */
final class ArrayPool {
  /** Arrays of up to 2 to this power are kept. Longer ones have just the length asked for. */
  private static final int LARGEST = 20;

  private final List<Deque<double[]>> idle =
      Stream.<Deque<double[]>>generate(ArrayDeque::new).limit(LARGEST + 1).toList();

  /** An array of at least this length, which holds whatever its last user left. */
  double[] take(int length) {
    int power = power(length);
    if (power > LARGEST) {
      return new double[length];
    }
    return idle.get(power).isEmpty() ? new double[1 << power] : idle.get(power).pop();
  }

  /** Takes back an array from this pool or another. */
  void give(double[] array) {
    if (power(array.length) <= LARGEST) {
      idle.get(power(array.length)).push(array);
    }
  }

  private static int power(int length) {
    return 32 - Integer.numberOfLeadingZeros(Math.max(1, length) - 1);
  }
}
