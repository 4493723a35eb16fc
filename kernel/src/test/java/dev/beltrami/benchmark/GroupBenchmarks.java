package dev.beltrami.benchmark;

import dev.beltrami.data.Data;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.manifolds.SpecialOrthogonal;
import dev.beltrami.manifolds.SpecialUnitary;
import dev.beltrami.matern.Matern;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.LongSupplier;

/**
 * Our side of {@code scripts/bench groups}. The arguments are a group, a file of points, ν, the
 * length scale, the levels (0 for no truncation) and the clock. It prints the seconds of the first
 * run and of the best, the highest eigenvalue, and some entries.
 */
public final class GroupBenchmarks {
  private GroupBenchmarks() {}

  public static void main(String[] arguments) {
    int n = Integer.parseInt(arguments[0].substring(2));
    Manifold group = arguments[0].startsWith("so") ? SpecialOrthogonal.of(n) : SpecialUnitary.of(n);
    Points x = group.points(Data.array(Path.of(arguments[1])).rows());
    int levels = Integer.parseInt(arguments[4]);
    LongSupplier clock = arguments[5].equals("cpu") ? GroupBenchmarks::cpuTime : System::nanoTime;
    // Enough runs to go round the young heap, whose pages cost more on their first use.
    double[] seconds = new double[24];
    double[] entries = {};
    for (int run = 0; run < seconds.length; run++) {
      long start = clock.getAsLong();
      Matern kernel =
          Matern.on(group)
              .nu(Double.parseDouble(arguments[2]))
              .lengthScale(Double.parseDouble(arguments[3]));
      entries = (levels == 0 ? kernel : kernel.levels(levels)).matrix(x, x).data;
      seconds[run] = (clock.getAsLong() - start) / 1e9;
    }
    System.out.println(seconds[0] + " " + Arrays.stream(seconds).min().orElseThrow());
    DiscreteSpectrum source = group.require(DiscreteSpectrum.class, "The benchmark");
    System.out.println(levels == 0 ? 0 : source.spectrum(levels).eigenvalues()[levels - 1]);
    for (int place = 0; place < entries.length; place += 1999) {
      System.out.println(entries[place]);
    }
  }

  /** Of all Java threads. The process's own clock ticks only every 10 ms. */
  private static long cpuTime() {
    var threads = ManagementFactory.getThreadMXBean();
    return Arrays.stream(threads.getAllThreadIds()).map(threads::getThreadCpuTime).sum();
  }
}
