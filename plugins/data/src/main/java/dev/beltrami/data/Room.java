package dev.beltrami.data;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import java.util.Locale;

/** Refuses an allocation before it is tried. */
final class Room {
  /** The length of the longest array that every JVM allows. */
  static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private Room() {}

  /**
   * Fails unless the heap has so many bytes to spare.
   *
   * @param what the subject of the error's first sentence
   * @param cure what to do instead, without a full stop
   */
  static void require(double bytes, String what, String cure) {
    if (bytes < 1 << 20 || bytes < free()) {
      return;
    }
    if (bytes < Runtime.getRuntime().maxMemory()) {
      System.gc();
    }
    if (bytes >= free()) {
      throw new BeltramiException(
          String.format(
              Locale.ROOT,
              "%s needs %.3g GB of memory, and %.3g GB are free. %s, or raise the limit with -Xmx in BELTRAMI_JAVA_OPTS.",
              what,
              1e-9 * bytes,
              1e-9 * free(),
              cure));
    }
  }

  /** The count as an array's length, if such an array of doubles fits. */
  static int forDoubles(double count, String what, String cure) {
    if (count > LONGEST_ARRAY) {
      throw new BeltramiException(
          "%s has %s values, and an array holds 2.1e9. %s."
              .formatted(what, Numbers.brief(count), cure));
    }
    require(8 * count, what, cure);
    return (int) count;
  }

  /** A collector cannot hand out all of the heap, least of all in one piece. */
  private static double free() {
    Runtime runtime = Runtime.getRuntime();
    return 0.85 * runtime.maxMemory() - runtime.totalMemory() + runtime.freeMemory();
  }
}
