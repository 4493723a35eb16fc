package dev.beltrami.benchmark;

import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.data.Data;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Posterior;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Eigensolvers;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.vectorfields.HodgeMatern;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntBinaryOperator;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Our side of {@code scripts/bench}. The arguments are a case, a folder of inputs, the dragon's
 * file and the case's numbers. It prints the seconds of the first run and of the best, then the
 * answer.
 */
public final class Benchmarks {
  private static final Sphere SPHERE = Sphere.of(2);

  private final Path folder;
  private final Path dragonFile;

  private Benchmarks(Path folder, Path dragonFile) {
    this.folder = folder;
    this.dragonFile = dragonFile;
  }

  public static void main(String[] arguments) {
    Benchmarks cases = new Benchmarks(Path.of(arguments[1]), Path.of(arguments[2]));
    int[] numbers = Arrays.stream(arguments).skip(3).mapToInt(Integer::parseInt).toArray();
    switch (arguments[0]) {
      case "spectrum" -> cases.spectrum(numbers[0], numbers[1]);
      case "gram" -> cases.gram(4000, () -> Matern.on(SPHERE).lengthScale(0.3).levels(numbers[0]));
      case "vectors" ->
          cases.gram(
              2000, () -> HodgeMatern.on(SPHERE).divergenceFree().lengthScale(0.3).levels(35));
      case "fit" -> cases.fit(numbers[0] == 1, numbers[1] / 2.0, numbers[2] == 1);
      case "trend" -> cases.trend(numbers[0] == 1);
      case "million" -> million(numbers[0]);
      case "export" -> cases.export();
      case "samples" -> cases.samples();
      default -> throw new IllegalArgumentException(arguments[0]);
    }
  }

  private static <T> void time(int runs, Supplier<T> work, Function<T, double[]> answer) {
    double[] seconds = new double[runs];
    double[] numbers = {};
    for (int run = 0; run < runs; run++) {
      long start = System.nanoTime();
      T result = work.get();
      seconds[run] = (System.nanoTime() - start) / 1e9;
      numbers = run == runs - 1 ? answer.apply(result) : numbers;
    }
    DoubleStream.concat(
            DoubleStream.of(seconds[0], Arrays.stream(seconds).min().orElseThrow()),
            Arrays.stream(numbers))
        .forEach(System.out::println);
  }

  private Points points() {
    return SPHERE.points(Data.array(folder.resolve("points.npy")).rows());
  }

  private void spectrum(int pairs, int cuts) {
    Mesh whole = Mesh.read(dragonFile).largestComponent();
    Mesh mesh = cuts == 1 ? whole : subdivided(whole, cuts);
    EigenProblem problem = EigenProblem.of(mesh.stiffness(), mesh.mass(), pairs);
    time(1, () -> Eigensolvers.solve(problem), found -> Arrays.copyOf(found.values(), pairs));
  }

  /**
   * Each side is cut into equal parts. A new vertex is known by the old ones that it is a mean of.
   */
  private static Mesh subdivided(Mesh mesh, int cuts) {
    double[] positions = mesh.positions(mesh.allVertices());
    int[] corners = mesh.cells();
    Map<List<Integer>, Integer> numbers = new LinkedHashMap<>();
    List<int[]> faces = new ArrayList<>();
    for (int face = 0; face < mesh.faceCount(); face++) {
      int first = 3 * face;
      IntBinaryOperator vertex =
          (along, across) ->
              numbers.computeIfAbsent(
                  IntStream.range(0, cuts)
                      .map(
                          part ->
                              corners[first + (part < along ? 1 : part < along + across ? 2 : 0)])
                      .sorted()
                      .boxed()
                      .toList(),
                  unused -> numbers.size());
      for (int along = 0; along < cuts; along++) {
        for (int across = 0; along + across < cuts; across++) {
          int one = vertex.applyAsInt(along + 1, across);
          int other = vertex.applyAsInt(along, across + 1);
          faces.add(new int[] {vertex.applyAsInt(along, across), one, other});
          if (along + across + 1 < cuts) {
            faces.add(new int[] {one, vertex.applyAsInt(along + 1, across + 1), other});
          }
        }
      }
    }
    return Mesh.of(
        numbers.keySet().stream()
            .map(
                parents ->
                    IntStream.range(0, 3)
                        .mapToDouble(
                            axis ->
                                parents.stream()
                                        .mapToDouble(parent -> positions[3 * parent + axis])
                                        .sum()
                                    / cuts)
                        .toArray())
            .toArray(double[][]::new),
        faces.toArray(int[][]::new));
  }

  /** Each run has a new kernel, and so pays for its table. */
  private void gram(int count, Supplier<Kernel> kernel) {
    Points x = points().range(0, count);
    time(
        8,
        () -> kernel.get().matrix(x, x),
        matrix ->
            IntStream.range(0, 2000).mapToDouble(place -> matrix.data[7919 * place]).toArray());
  }

  /** The last 500 points are predicted at. The answer is the log evidence and the predictions. */
  private void fit(boolean onSphere, double nu, boolean eachAxis) {
    double[][] rows = Data.array(folder.resolve("fit-points.npy")).rows();
    double[] y = Data.array(folder.resolve("fit-values.npy")).values();
    Points all = (onSphere ? SPHERE : Euclidean.of(rows[0].length)).points(rows);
    Matern kernel = Matern.on(all.manifold()).nu(nu);
    Gp prior =
        Gp.prior(
            eachAxis
                ? kernel.lengthScales(DoubleStream.generate(() -> 1).limit(all.width()).toArray())
                : kernel);
    time(
        2,
        () -> prior.fit(all.range(0, y.length), y),
        posterior ->
            DoubleStream.concat(
                    DoubleStream.of(posterior.logEvidence()),
                    Arrays.stream(posterior.mean(all.range(y.length, all.size()))))
                .toArray());
  }

  /**
   * The same field, alone or with three covariates whose coefficients are 1, which are the answer.
   */
  private void trend(boolean withTrend) {
    Points x = points().range(0, 2000);
    double[] y = Data.array(folder.resolve("values.npy")).values();
    List<String> names = withTrend ? List.of("a", "b", "c") : List.of();
    RandomGenerator random = Seeds.generator(1);
    for (String name : names) {
      double[] column = random.doubles(y.length).toArray();
      x = x.with(name, column);
      Arrays.setAll(y, point -> y[point] + column[point]);
    }
    Points observed = x;
    Gp prior = Gp.prior(Matern.on(SPHERE));
    time(
        5,
        () -> (withTrend ? prior.trend("a", "b", "c") : prior).fit(observed, y),
        posterior -> names.stream().mapToDouble(posterior::coefficient).toArray());
  }

  /**
   * The answer is the learned noise over the true one, and the error of the mean over the noise.
   */
  private static void million(int observations) {
    Gp prior = Gp.prior(Matern.on(SPHERE).levels(30));
    Function<Points, double[]> truth =
        z ->
            IntStream.range(0, z.size())
                .mapToDouble(
                    point ->
                        Math.sin(6 * z.coordinate(point, 0)) * Math.cos(4 * z.coordinate(point, 2)))
                .toArray();
    Points x = SPHERE.randomPoints(observations, 1);
    double[] y = truth.apply(x);
    RandomGenerator random = Seeds.generator(2);
    Arrays.setAll(y, point -> y[point] + 0.1 * random.nextGaussian());
    Points z = SPHERE.evenPoints(2000);
    time(
        1,
        () -> prior.fit(x, y),
        posterior ->
            new double[] {
              posterior.noise() / 0.01,
              posterior.score(z, truth.apply(z)).rootMeanSquaredError() / 0.1
            });
  }

  /** Leaves the dragon's spectrum in the cache, and in files for the peer. */
  private void export() {
    Mesh mesh = Mesh.read(dragonFile).largestComponent();
    Data.write(mesh.spectrum(500).eigenvalues(), folder.resolve("eigenvalues.npy"));
    Data.write(
        mesh.spectrum(500).eigenfunctions().at(mesh.allVertices()),
        folder.resolve("eigenvectors.npy"));
    Data.write(new double[] {mesh.volume()}, folder.resolve("area.npy"));
  }

  /** The answer is the samples' mean squared distance from the posterior mean, and that mean. */
  private void samples() {
    Mesh mesh = Mesh.read(dragonFile).largestComponent();
    mesh.spectrum(500);
    Points all = mesh.allVertices();
    Points x = all.select(IntStream.range(0, 52).map(place -> 1900 * place).toArray());
    double[] y = Arrays.copyOf(Data.array(folder.resolve("values.npy")).values(), 52);
    Supplier<Posterior> posterior =
        () -> Gp.prior(Matern.on(mesh).lengthScale(0.05).levels(500)).noise(0.01).condition(x, y);
    time(
        8,
        () -> posterior.get().samples(100, 1).at(all),
        draws -> {
          double[] mean = posterior.get().mean(all);
          double spread =
              Arrays.stream(draws)
                  .flatMapToDouble(
                      draw ->
                          IntStream.range(0, mean.length)
                              .mapToDouble(vertex -> Math.pow(draw[vertex] - mean[vertex], 2)))
                  .average()
                  .orElseThrow();
          return DoubleStream.concat(
                  DoubleStream.of(spread),
                  IntStream.range(0, 1000).mapToDouble(place -> mean[100 * place]))
              .toArray();
        });
  }
}
