package dev.beltrami;

import java.util.Locale;

/** Refuses an allocation before it is tried. */
public final class Memory {
  /** The length of the longest array that every JVM allows. */
  public static final int LONGEST_ARRAY = Integer.MAX_VALUE - 8;

  private Memory() {}

  /**
   * Fails unless the heap has so many bytes to spare.
   *
   * @param what the subject of the error's first sentence
   * @param cure what to do instead, without a full stop
   */
  public static void require(double bytes, String what, String cure) {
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
              1e-9 * Math.max(0, free()),
              cure));
    }
  }

  /**
   * The count as an array's length, or an error as from {@link #require} if its doubles do not fit.
   */
  public static int forDoubles(double count, String what, String cure) {
    if (count > LONGEST_ARRAY) {
      throw new BeltramiException(
          "%s has %s values, but a Java array holds at most 2.1e9. %s."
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
