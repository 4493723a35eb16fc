package dev.beltrami.benchmark;

import com.sun.management.OperatingSystemMXBean;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Posterior;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.lang.management.ManagementFactory;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Our side of the sparse-precision cases of {@code scripts/bench}. The arguments are {@code dragon
 * FILE}, {@code smoothness FILE} or {@code sheet SIDE}. Each draws a field at all the vertices,
 * adds noise, and fits. It prints the fit's seconds and its processor seconds, and then the fitted
 * ν, κ, variance and noise, each over its true value. The posterior goes to the standard error.
 */
public final class PrecisionBenchmarks {
  private static final double NOISE = 0.01;

  private PrecisionBenchmarks() {}

  public static void main(String[] arguments) {
    switch (arguments[0]) {
      case "dragon" -> recover(dragon(arguments[1]), 0.01, false);
      case "smoothness" -> recover(dragon(arguments[1]), 0.01, true);
      case "sheet" -> recover(sheet(Integer.parseInt(arguments[1])), 20, false);
      default -> throw new IllegalArgumentException(arguments[0]);
    }
  }

  private static Mesh dragon(String file) {
    return Mesh.read(Path.of(file)).largestComponent().lumpedMass();
  }

  /** A square with so many vertices on a side, one unit apart. */
  private static Mesh sheet(int side) {
    return Mesh.of(
            IntStream.range(0, side * side)
                .mapToObj(at -> new double[] {at % side, Math.floorDiv(at, side), 0})
                .toArray(double[][]::new),
            IntStream.range(0, side * (side - 1))
                .filter(at -> at % side < side - 1)
                .boxed()
                .flatMap(
                    at ->
                        Stream.of(
                            new int[] {at, at + 1, at + side + 1},
                            new int[] {at, at + side + 1, at + side}))
                .toArray(int[][]::new))
        .lumpedMass();
  }

  /** The truth has ν = 1. If ν is learned, it starts from the default, 3/2. */
  private static void recover(Mesh mesh, double length, boolean learnsNu) {
    Points x = mesh.allVertices();
    Matern truth = Matern.on(mesh).nu(1).lengthScale(length);
    double[] y = Gp.prior(truth.allLevels()).inference(Inference.precision()).sample(1).at(x);
    RandomGenerator random = Seeds.generator(2);
    Arrays.setAll(y, vertex -> y[vertex] + Math.sqrt(NOISE) * random.nextGaussian());
    Gp prior =
        learnsNu
            ? Gp.prior(Matern.on(mesh).allLevels()).learn("nu")
            : Gp.prior(Matern.on(mesh).nu(1).allLevels());
    OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
    long processor = system.getProcessCpuTime();
    long start = System.nanoTime();
    Posterior fit = prior.fit(x, y);
    DoubleStream.of(
            (System.nanoTime() - start) / 1e9,
            (system.getProcessCpuTime() - processor) / 1e9,
            fit.parameter("nu"),
            fit.parameter("lengthScale") / length,
            fit.parameter("variance"),
            fit.noise() / NOISE)
        .forEach(System.out::println);
    System.err.println(fit);
  }
}
