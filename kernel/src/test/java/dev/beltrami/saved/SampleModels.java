package dev.beltrami.saved;

import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.fractional.Bessel;
import dev.beltrami.fractional.LevyIstas;
import dev.beltrami.fractional.Riesz;
import dev.beltrami.fractional.StationaryRiesz;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.graphs.Graph;
import dev.beltrami.graphs.GraphEdges;
import dev.beltrami.graphs.Hamming;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Hyperprior;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Observations;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.VectorPosterior;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Disk;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Hyperbolic;
import dev.beltrami.manifolds.KleinBottle;
import dev.beltrami.manifolds.PositiveDefinite;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.RealProjective;
import dev.beltrami.manifolds.SpecialOrthogonal;
import dev.beltrami.manifolds.SpecialUnitary;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.mesh.Region;
import dev.beltrami.vectorfields.Hodge;
import dev.beltrami.vectorfields.HodgeMatern;
import dev.beltrami.vectorfields.Projected;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Small posteriors that between them have every built-in part and option. */
final class SampleModels {
  static final Sphere EARTH = Sphere.of(2).radius(6371);
  static final Euclidean PLANE = Euclidean.of(2);
  private static final int SIZE = 40;
  private static final Map<String, Supplier<Posterior>> RECIPES = new LinkedHashMap<>();
  private static final Map<String, Posterior> MADE = new ConcurrentHashMap<>();

  static {
    addManifolds();
    addKernels();
    addLikelihoods();
    addMethods();
  }

  private SampleModels() {}

  static Set<String> names() {
    return RECIPES.keySet();
  }

  static Posterior get(String name) {
    return MADE.computeIfAbsent(name, unused -> Objects.requireNonNull(RECIPES.get(name)).get());
  }

  /** With every column that some model needs. */
  static Points points(Manifold manifold, int count, long seed) {
    String[] soils = {"clay", "löss \"fine\"", "sand"};
    return manifold
        .randomPoints(count, seed)
        .with("height", Seeds.generator(seed + 1).doubles(count, 0, 900).toArray())
        .with("effort", Seeds.generator(seed + 2).doubles(count, 0, 0.5).toArray())
        .with("trials", IntStream.range(0, count).mapToDouble(row -> 9 + row % 3).toArray())
        .with(
            "soil",
            IntStream.range(0, count).mapToObj(row -> soils[row % 3]).toArray(String[]::new));
  }

  static double[] values(Points x) {
    double[] noise = Seeds.normal(x.size(), 1, Seeds.generator(5)).data;
    double[] first = x.column(0);
    double reach = Arrays.stream(first).map(Math::abs).max().orElseThrow();
    Arrays.setAll(noise, row -> Math.sin(3 * first[row] / reach) + 0.3 * noise[row]);
    return noise;
  }

  static double[][] vectors(Points x) {
    return Seeds.normal(x.size(), x.manifold().dimension(), Seeds.generator(6)).get2DData();
  }

  private static void add(String name, Supplier<Kernel> source) {
    RECIPES.put(
        name,
        () -> {
          Kernel kernel = source.get();
          Points x = points(kernel.manifold(), 12, 1);
          return Gp.prior(kernel)
              .noise(0.1)
              .sampleFeatures(64)
              .condition(
                  kernel.isForVectors()
                      ? Observations.vectors(x, vectors(x))
                      : Observations.values(x, values(x)));
        });
  }

  private static Mesh square() {
    return Region.polygon(
            new double[][] {{0, 0}, {4, 0}, {4, 4}, {0, 4}},
            new double[][] {{1, 1}, {2, 1}, {2, 2}, {1, 2}})
        .mesh(1, 0);
  }

  private static Graph graph() {
    return Graph.of(
        List.of("a", "b", "c", "d", "é", "a"),
        List.of("b", "c", "d", "a", "f", "c"),
        List.of(1, 0.1, 3, 1e-3, 2, 0.7));
  }

  private static void addManifolds() {
    add("torus", () -> Matern.on(Torus.of(2).radii(1, 2.5)).lengthScales(0.7, 2));
    add("klein-bottle", () -> Matern.on(KleinBottle.unit().radii(2, 0.5)).levels(5));
    add("special-orthogonal", () -> Matern.on(SpecialOrthogonal.of(3)));
    add("special-unitary", () -> Matern.on(SpecialUnitary.of(3)).levels(6));
    add("projective", () -> Matern.on(RealProjective.of(2)));
    add("disk", () -> Matern.on(Disk.unit()).levels(4));
    add(
        "positive-definite",
        () -> Matern.on(PositiveDefinite.of(3).centre(4, 1, 0, 1, 2, 0, 0, 0, 1e-3)));
    add("hyperbolic", () -> Matern.on(Hyperbolic.of(3)).nu(Double.POSITIVE_INFINITY));
    add("graph", () -> Matern.on(graph()).nu(2));
    add(
        "normalised-graph",
        () ->
            Matern.on(
                graph()
                    .normalised()
                    .coordinates(new double[][] {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {3, 0}, {3, 1}})));
    add(
        "graph-edges",
        () ->
            HodgeMatern.on(
                    GraphEdges.of(
                        Graph.of(5, new int[][] {{4, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 2}}),
                        new int[][] {{4, 2, 1}}))
                .compositional());
    add("hamming", () -> Matern.on(Hamming.of(5, "ACGT")).nu(8));
    add(
        "mesh",
        () -> Matern.on(Mesh.icosphere(1).intrinsicDelaunay().eigensolver("dense")).levels(9));
    add(
        "region",
        () ->
            Matern.on(
                    square()
                        .dirichlet()
                        .relativeLengthScale(
                            at -> Seeds.generator(1).doubles(at.size(), 0.5, 2).toArray()))
                .levels(4));
    add(
        "barrier",
        () ->
            Matern.on(Region.box(40, 46, 0, 6).barrier(Region.box(42, 44, 2, 4)).mesh(200, 0))
                .lengthScale(300)
                .levels(6));
  }

  private static void addKernels() {
    Circle circle = Circle.unit().radius(3);
    Sphere sphere = Sphere.of(2);
    Matern finite = Matern.on(sphere).levels(3).variance(2);
    Product product = Product.of(circle, Euclidean.of(1));
    add(
        "sum",
        () ->
            Kernel.sum(
                new TreeMap<>(
                    Map.of(
                        "coarse",
                        finite.plus(finite.nu(0.5)),
                        "fine",
                        finite.times(finite.lengthScale(0.3))))));
    add(
        "separable",
        () -> Kernel.separable(product, Matern.on(circle), Matern.on(Euclidean.of(1)).nu(0.5)));
    add(
        "anisotropic",
        () ->
            Matern.on(EARTH)
                .lengthScale(4000)
                .anisotropic(EARTH.latLon(new double[] {40, 50}, new double[] {0, 20}))
                .with("ratio", 3)
                .with("angle", 140));
    add(
        "fractional",
        () ->
            Riesz.on(sphere)
                .levels(4)
                .hurst(0.3)
                .origin(sphere.randomPoints(1, 3))
                .plus(Bessel.on(sphere).levels(3))
                .plus(LevyIstas.on(sphere).hurst(0.2)));
    add("stationary-riesz", () -> StationaryRiesz.on(Disk.unit()).levels(3).hurst(0.2).variance(2));
    add(
        "vector-fields",
        () ->
            Projected.of(finite)
                .mixing(new double[][] {{1, 0}, {0.5, 2}, {0, 1}})
                .plus(Hodge.of(finite).curlFree().levels(2))
                .plus(HodgeMatern.on(sphere).nu(2.5).levels(2)));
    add("hodge-mesh", () -> HodgeMatern.on(square()).levels(3).compositional());
  }

  private static Gp rough() {
    return Gp.prior(Matern.on(PLANE).nu(0.5)).restarts(0).sampleFeatures(64);
  }

  private static void fit(
      String name, Supplier<Gp> prior, Manifold on, DoubleUnaryOperator change) {
    RECIPES.put(
        name,
        () -> {
          Points x = points(on, SIZE, 1);
          return prior.get().fit(x, Arrays.stream(values(x)).map(change).toArray());
        });
  }

  private static double count(double value) {
    return Math.floor(2 * Math.exp(value));
  }

  private static void addLikelihoods() {
    Supplier<Gp> held =
        () -> rough().fix("lengthScale").inference(Inference.sparse(PLANE.randomPoints(8, 2)));
    fit("student-t", () -> held.get().likelihood(Likelihood.studentT(4)), PLANE, y -> y);
    fit(
        "bernoulli",
        () -> rough().fix("lengthScale").likelihood(Likelihood.bernoulli()),
        PLANE,
        y -> y > 0 ? 1 : 0);
    fit(
        "binomial",
        () -> held.get().likelihood(Likelihood.binomial("trials")),
        PLANE,
        y -> Math.min(9, count(y)));
    fit(
        "negative-binomial",
        () -> held.get().likelihood(Likelihood.negativeBinomial()).offset("effort").trend("soil"),
        PLANE,
        y -> count(2 * y));
    fit("gamma", () -> held.get().likelihood(Likelihood.gamma()), PLANE, Math::exp);
    fit(
        "log-normal",
        () -> held.get().likelihood(Likelihood.logNormal().with("sdLog", 0.3)).fix("sdLog"),
        PLANE,
        Math::exp);
    fit(
        "tweedie",
        () -> held.get().likelihood(Likelihood.tweedie()).fix("power", "dispersion"),
        PLANE,
        y -> Math.max(0, y));
  }

  private static void addMethods() {
    Supplier<Gp> finite =
        () ->
            Gp.prior(Matern.on(EARTH).levels(3).lengthScale(3000))
                .restarts(0)
                .trend("height", "soil");
    Mesh mesh = Mesh.icosphere(1).lumpedMass();
    Supplier<Gp> whole =
        () ->
            Gp.prior(Matern.on(mesh).nu(1).allLevels())
                .restarts(0)
                .inference(Inference.precision());
    fit(
        "exact",
        () ->
            rough()
                .trend("height", "soil")
                .offset("effort")
                .bound("lengthScale", 0.01, 0.5)
                .hyperprior("variance", Hyperprior.logNormal(0, 1)),
        PLANE,
        y -> y);
    fit("noise-free", () -> rough().noise(0).learn("mean"), PLANE, y -> y + 5);
    fit("weight-space", finite, EARTH, y -> y);
    fit(
        "variational",
        () ->
            rough()
                .inference(Inference.variational(PLANE.randomPoints(5, 2)).batchSize(16).steps(20)),
        PLANE,
        y -> y);
    fit(
        "neighbours",
        () ->
            Gp.prior(Matern.on(PLANE).nu(0.5).anisotropic())
                .restarts(0)
                .sampleFeatures(64)
                .trend("height")
                .inference(Inference.nearestNeighbours(5)),
        PLANE,
        y -> y);
    fit(
        "neighbours-poisson",
        () ->
            rough()
                .trend()
                .likelihood(Likelihood.poisson())
                .inference(Inference.nearestNeighbours(5)),
        PLANE,
        y -> count(y + 1));
    fit("precision", () -> whole.get().trend("soil"), mesh, y -> y);
    fit(
        "precision-poisson",
        () -> whole.get().likelihood(Likelihood.poisson()),
        mesh,
        y -> count(y + 1));
    RECIPES.put(
        "statistics",
        () -> {
          Points x = points(EARTH, SIZE, 1);
          Points more = points(EARTH, 9, 7);
          Gp prior = finite.get();
          return prior.fit(
              prior
                  .summarize(x, values(x))
                  .merge(prior.summarize(Observations.values(more, values(more)).noise(0.2))));
        });
    RECIPES.put(
        "gradients",
        () -> {
          Points x = points(PLANE, 10, 1);
          return Gp.prior(Matern.on(PLANE).nu(2.5))
              .noise(0.1)
              .mean(-2)
              .sampleFeatures(64)
              .inference(Inference.exact())
              .condition(
                  Observations.values(x, values(x))
                      .and(Observations.gradients(x, vectors(x)).noise(x.column("effort"))));
        });
  }

  /** The means, the variances and a sample at the points. */
  static List<double[]> predictions(Posterior posterior, Points z) {
    if (!posterior.kernel().isForVectors()) {
      return List.of(posterior.mean(z), posterior.variance(z), posterior.sample(3).at(z));
    }
    VectorPosterior field = posterior.vectors();
    return Stream.of(field.mean(z), field.variance(z), field.sample(3).at(z))
        .map(rows -> Arrays.stream(rows).flatMapToDouble(Arrays::stream).toArray())
        .toList();
  }
}
