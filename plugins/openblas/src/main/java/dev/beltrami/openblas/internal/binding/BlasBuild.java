package dev.beltrami.openblas.internal.binding;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How an OpenBLAS was built, by its own account.
 *
 * @param configuration such as "OpenBLAS 0.3.21 NO_LAPACKE DYNAMIC_ARCH Haswell MAX_THREADS=64"
 */
record BlasBuild(String configuration, boolean threaded) {
  private static final Pattern VERSION = Pattern.compile("^OpenBLAS (\\S+)");
  private static final Pattern THREADS = Pattern.compile("MAX_THREADS=(\\d+)");

  /** Versions before 0.3.4, which had races between calling threads, do not state theirs. */
  String version() {
    Matcher version = VERSION.matcher(configuration);
    if (!version.find()) {
      throw new UnsatisfiedLinkError("it is older than version 0.3.4");
    }
    return version.group(1);
  }

  /** Throws if calls from so many of our threads at once could crash, or give wrong numbers. */
  void check(int processors) {
    if (configuration.contains("USE64BITINT")) {
      throw new UnsatisfiedLinkError("it takes 64-bit integers");
    }
    if (!threaded) {
      throw new UnsatisfiedLinkError("it is a serial build, which threads cannot safely share");
    }
    // It has two buffers for each of its threads, and ends the process when it runs out of them.
    Matcher most = THREADS.matcher(configuration);
    if (most.find() && Integer.parseInt(most.group(1)) < processors) {
      throw new UnsatisfiedLinkError(
          "it was built for " + most.group(1) + " processors, and Java uses " + processors);
    }
  }
}
