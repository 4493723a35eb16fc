package dev.beltrami.inference;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;
import dev.beltrami.graphs.Graph;
import dev.beltrami.inference.CholeskyMethod.Fault;
import dev.beltrami.inference.internal.acquisition.Belief;
import dev.beltrami.inference.internal.acquisition.GreedyChoice;
import dev.beltrami.inference.internal.acquisition.VarianceReduction;
import dev.beltrami.inference.internal.acquisition.WorkingNoise;
import dev.beltrami.inference.internal.likelihood.ObservationModel;
import dev.beltrami.inference.internal.likelihood.StandardNormal;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.vectorfields.Projected;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;

/** Choosing where to measure, against conditioning again, quadrature and Monte Carlo. */
class AcquisitionTest {
  private static final Manifold SPHERE = Sphere.of(2);
  private static final Kernel KERNEL = Matern.on(SPHERE).nu(1.5).lengthScale(0.8).levels(8);

  private static Points located(Manifold manifold, int count, long seed) {
    return PrecisionTest.located(manifold, count, seed)
        .with("index", IntStream.range(0, count).asDoubleStream().toArray());
  }

  private static Posterior observed(Gp prior, int count) {
    return prior.condition(located(prior.kernel().manifold(), count, 1), Draws.noise(count, 7));
  }

  private static int[] indices(Points chosen) {
    return Arrays.stream(chosen.column("index")).mapToInt(index -> (int) index).toArray();
  }

  private static int highest(IntStream places, IntToDoubleFunction score) {
    return places.boxed().max(Comparator.comparingDouble(score::applyAsDouble)).orElseThrow();
  }

  private static double average(double[] values) {
    return Arrays.stream(values).average().orElseThrow();
  }

  /** Tries every candidate at every step. */
  private static int[] bruteForce(int count, Points candidates, ToDoubleFunction<Points> left) {
    int[] chosen = new int[0];
    while (chosen.length < count) {
      int[] before = chosen;
      Function<Integer, int[]> with =
          next -> IntStream.concat(Arrays.stream(before), IntStream.of(next)).toArray();
      chosen =
          with.apply(
              highest(
                  IntStream.range(0, candidates.size())
                      .filter(next -> Arrays.stream(before).noneMatch(old -> old == next)),
                  next -> -left.applyAsDouble(candidates.select(with.apply(next)))));
    }
    return chosen;
  }

  private static List<Gp> exactModels() {
    Graph ring =
        Graph.of(
            400,
            IntStream.range(0, 400)
                .mapToObj(at -> new int[] {at, (at + 1) % 400})
                .toArray(int[][]::new));
    return List.of(
        Gp.prior(KERNEL).inference(Inference.exact()).noise(0.1),
        Gp.prior(KERNEL).inference(Inference.exact()).noise(0),
        Gp.prior(KERNEL)
            .inference(Inference.of(new CholeskyMethod(Fault.NONE)))
            .noise(0.1)
            .trend("depth"),
        Gp.prior(KERNEL).inference(Inference.weightSpace()).noise(0.1).trend("depth"),
        Gp.prior(KERNEL).inference(Inference.nearestNeighbours(30)).noise(0.1).trend("depth"),
        PrecisionTest.sparse(Matern.on(PrecisionTest.BALL).nu(1).allLevels()).noise(0.1).trend(),
        PrecisionTest.sparse(Matern.on(ring).nu(2).lengthScale(40).allLevels()).noise(0.1));
  }

  @Test
  void varianceReductionIsThatOfConditioningAgain() {
    for (Gp prior : exactModels()) {
      Posterior posterior = observed(prior, 8);
      Points candidates = located(prior.kernel().manifold(), 6, 2);
      Points targets = located(prior.kernel().manifold(), 20, 3);
      Function<Points, double[]> left =
          more -> posterior.update(more, new double[more.size()]).variance(targets);
      Acquisition next = Acquisition.of(posterior).among(candidates);
      assertArrayEquals(
          IntStream.range(0, 6)
              .mapToDouble(
                  c ->
                      average(posterior.variance(targets))
                          - average(left.apply(candidates.select(c))))
              .toArray(),
          next.varianceReduction(candidates, targets),
          1e-8,
          posterior.toString());
      double[] weights = Arrays.stream(Draws.noise(20, 4)).map(w -> w * w).toArray();
      assertArrayEquals(
          bruteForce(3, candidates, more -> Matrices.dot(weights, left.apply(more))),
          indices(next.byVarianceReduction(3, targets, weights)),
          posterior.toString());
    }
  }

  @Test
  void vectorFieldsMeasureEveryComponent() {
    Points x = located(SPHERE, 6, 1);
    VectorPosterior posterior =
        Gp.prior(Projected.of(KERNEL))
            .noise(0.05)
            .condition(x, Vectors.byPoint(Draws.noise(12, 1), x));
    Points candidates = located(SPHERE, 12, 2);
    Points targets = located(SPHERE, 15, 3);
    ToDoubleFunction<VectorPosterior> variance =
        field -> Arrays.stream(field.uncertainty(targets)).map(u -> u * u).sum() / 15;
    ToDoubleFunction<Points> left =
        more -> variance.applyAsDouble(posterior.update(more, new double[more.size()][2]));
    Acquisition next = Acquisition.of(posterior).among(candidates);
    assertEquals(
        variance.applyAsDouble(posterior) - left.applyAsDouble(candidates.select(5)),
        next.varianceReduction(candidates, targets)[5],
        1e-10);
    assertArrayEquals(
        bruteForce(6, candidates, left), indices(next.byVarianceReduction(6, targets)));
    assertRefused("scalar field", () -> next.byExpectedImprovement(1));
    assertRefused("scalar field", () -> next.byThompsonSampling(1, 0));
  }

  @Test
  void approximateMethodsUseTheirOwnJointCovariance() {
    Points x = located(SPHERE, 60, 1);
    double[] counts = Arrays.stream(Draws.noise(60, 2)).map(y -> Math.floor(Math.exp(y))).toArray();
    Points z = located(SPHERE, 30, 2);
    for (Inference method :
        List.of(Inference.sparse(SPHERE.randomPoints(12, 5)), Inference.nearestNeighbours(4))) {
      for (Gp prior :
          List.of(Gp.prior(KERNEL).noise(0.2), Gp.prior(KERNEL).likelihood(Likelihood.poisson()))) {
        Posterior posterior = prior.trend("depth").inference(method).condition(x, counts);
        DMatrixRMaj joint = posterior.covariance(z);
        double[] means = posterior.mean(z);
        double[] reductions =
            Acquisition.of(posterior).varianceReduction(z.range(0, 20), z.range(20, 30));
        for (int c = 0; c < 20; c++) {
          double squares = 0;
          for (int target = 20; target < 30; target++) {
            squares += Math.pow(joint.get(c, target), 2) / 10;
          }
          double noise = posterior.noise() > 0 ? 0.2 : Math.exp(-means[c]);
          assertEquals(squares / (joint.get(c, c) + noise), reductions[c], 1e-7 * reductions[c]);
        }
      }
    }
  }

  @Test
  void choicesDoNotDependOnHowMuchIsKeptInMemory() {
    Posterior posterior = observed(Gp.prior(KERNEL).noise(0.1), 8);
    Points candidates = located(SPHERE, 10, 2);
    Points targets = SPHERE.randomPoints(600, 3);
    double[] weights =
        IntStream.range(0, 600).mapToDouble(t -> Math.exp(3 * targets.coordinate(t, 0))).toArray();
    int[] expected =
        bruteForce(
            5,
            candidates,
            more ->
                Matrices.dot(
                    weights, posterior.update(more, new double[more.size()]).variance(targets)));
    Belief belief =
        new Belief(
            posterior.field,
            Probe::values,
            z -> DoubleStream.generate(() -> 0.1).limit(z.size()).toArray());
    for (long kept : new long[] {0, 3000, 6000}) {
      assertArrayEquals(
          expected,
          indices(
              new GreedyChoice(candidates, Optional.empty())
                  .choose(5, new VarianceReduction(belief, targets, weights, kept))));
    }
  }

  private static double workingNoise(Likelihood likelihood, double f) {
    Points point = SPHERE.randomPoints(1, 0).with("trials", new double[] {7});
    return WorkingNoise.at(point, ObservationModel.of(likelihood), 0.3, z -> new double[] {f})[0];
  }

  @Test
  void otherLikelihoodsCountByTheirFisherInformation() {
    double p = 1 / (1 + Math.exp(-0.8));
    assertEquals(1 / (7 * p * (1 - p)), workingNoise(Likelihood.binomial("trials"), 0.8), 1e-6);
    assertEquals(
        Math.exp(2) + 0.25,
        workingNoise(Likelihood.negativeBinomial().with("dispersion", 4), -2),
        1e-6);
    for (double freedom : new double[] {1, 4}) {
      assertEquals(
          0.3 * (freedom + 3) / (freedom + 1), workingNoise(Likelihood.studentT(freedom), 5), 1e-3);
    }
  }

  /** log ∫ t φ(t − z) dt over t > 0, by the midpoint rule, with φ(z) taken out. */
  private static double logQuadrature(double z) {
    double step = (z < -1 ? -40 / z : 12 + z) / 100_000;
    double sum =
        IntStream.range(0, 100_000)
            .mapToDouble(node -> (node + 0.5) * step)
            .map(t -> t * Math.exp(t * z - t * t / 2))
            .sum();
    return Math.log(sum * step) - z * z / 2 - Math.log(2 * Math.PI) / 2;
  }

  @Test
  void expectedImprovementIsAccurateInTheTails() {
    for (double z : new double[] {20, 3, 0, -0.7, -6, -15.99, -16.01, -45, -3000}) {
      assertEquals(logQuadrature(z), StandardNormal.logExpectedPositivePart(z), 1e-7, "at " + z);
    }
  }

  @Test
  void expectedImprovementBeatsTheBestMeanAtTheData() {
    Posterior posterior = observed(Gp.prior(KERNEL).noise(0.5).mean(3).trend("depth"), 12);
    Points z = located(SPHERE, 4, 2);
    double[] means = posterior.mean(z);
    double[] variances = posterior.variance(z);
    for (int sign : new int[] {1, -1}) {
      double best =
          Arrays.stream(posterior.mean(posterior.observedPoints()))
              .map(m -> sign * m)
              .max()
              .orElseThrow();
      Acquisition next =
          sign > 0 ? Acquisition.of(posterior) : Acquisition.of(posterior).minimize();
      for (int point = 0; point < 4; point++) {
        double deviation = Math.sqrt(variances[point]);
        assertEquals(
            Math.log(deviation) + logQuadrature((sign * means[point] - best) / deviation),
            next.logExpectedImprovement(z)[point],
            1e-7);
        assertEquals(
            Math.log(deviation) + logQuadrature((sign * means[point] - 60) / deviation),
            next.incumbent(sign * 60).logExpectedImprovement(z)[point],
            1e-7);
      }
    }
  }

  @Test
  void aBatchOfImprovementsBelievesTheMean() {
    Posterior posterior = observed(Gp.prior(KERNEL).inference(Inference.exact()).noise(0.05), 10);
    Points candidates = located(SPHERE, 200, 2);
    List<Integer> expected = new ArrayList<>();
    Posterior believed = posterior;
    while (expected.size() < 6) {
      double[] scores = Acquisition.of(believed).minimize().logExpectedImprovement(candidates);
      int best =
          highest(IntStream.range(0, 200).filter(c -> !expected.contains(c)), c -> scores[c]);
      expected.add(best);
      believed = believed.update(candidates.select(best), believed.mean(candidates.select(best)));
    }
    assertArrayEquals(
        expected.stream().mapToInt(index -> index).toArray(),
        indices(Acquisition.of(posterior).minimize().among(candidates).byExpectedImprovement(6)));
  }

  @Test
  void thompsonSamplingChoosesByTheProbabilityOfBeingBest() {
    Posterior posterior = observed(Gp.prior(KERNEL).noise(0.3).trend("depth"), 20);
    Points candidates = located(SPHERE, 4, 2);
    double[] means = posterior.mean(candidates);
    DMatrixRMaj draws =
        Dense.algebra()
            .multiply(
                Dense.algebra().cholesky(posterior.covariance(candidates)).orElseThrow(),
                Seeds.normal(4, 50_000, Seeds.generator(1)));
    double[] expected = new double[4];
    for (int column = 0; column < draws.numCols; column++) {
      int draw = column;
      expected[highest(IntStream.range(0, 4), c -> -means[c] - draws.get(c, draw))] += 1.0 / 50_000;
    }
    Acquisition next = Acquisition.of(posterior).among(candidates).minimize();
    double[] found = new double[4];
    for (int seed = 0; seed < 1000; seed++) {
      found[indices(next.byThompsonSampling(1, seed))[0]] += 1.0 / 1000;
    }
    // Four standard errors of a frequency.
    assertArrayEquals(expected, found, 4 * 0.5 / Math.sqrt(1000));
    assertArrayEquals(
        new int[] {0, 1, 2, 3},
        Arrays.stream(indices(next.byThompsonSampling(4, 0))).sorted().toArray());
  }

  @Test
  void aSearchOfTheWholeManifoldBeatsManyMoreCandidates() {
    for (Manifold manifold : List.of(SPHERE, Mesh.icosphere(1))) {
      Posterior posterior =
          observed(Gp.prior(Matern.on(manifold).nu(2.5).levels(6)).noise(0.01), 8);
      Points dense = manifold.randomPoints(5000, 5);
      Points targets = manifold.randomPoints(20, 6);
      Acquisition next = Acquisition.of(posterior).anywhere(200, 1);
      assertHighest(next::logExpectedImprovement, next.byExpectedImprovement(1), dense);
      assertHighest(
          z -> next.varianceReduction(z, targets), next.byVarianceReduction(1, targets), dense);
      Points batch = next.byThompsonSampling(2, 3);
      assertHighest(posterior.samples(2, 3).get(1)::at, batch.select(1), dense);
    }
  }

  private static void assertHighest(Function<Points, double[]> score, Points found, Points others) {
    double most = Arrays.stream(score.apply(others)).max().orElseThrow();
    assertTrue(score.apply(found)[0] >= most, score.apply(found)[0] + " is below " + most);
  }

  @Test
  void aGraphGivesDistinctVertices() {
    Graph path = Graph.of(5, new int[][] {{0, 1}, {1, 2}, {2, 3}, {3, 4}});
    Posterior posterior = observed(Gp.prior(Matern.on(path)).noise(1), 2);
    Points all = Acquisition.of(posterior).byVarianceReduction(5, path.allVertices());
    assertArrayEquals(
        new double[] {0, 1, 2, 3, 4}, Arrays.stream(all.column(0)).sorted().toArray());
  }

  private static void assertRefused(String cause, Executable call) {
    String message = assertThrows(BeltramiException.class, call).getMessage();
    assertTrue(message.contains(cause), message);
  }

  @Test
  void errorsNameTheCause() {
    Points three = located(SPHERE, 3, 2);
    Acquisition next = Acquisition.of(observed(Gp.prior(KERNEL).noise(1).trend("depth"), 8));
    assertRefused("[depth]", () -> next.byExpectedImprovement(1));
    assertRefused("depth", () -> next.among(SPHERE.randomPoints(3, 0)).byExpectedImprovement(1));
    assertRefused("4 points from 3", () -> next.among(three).byThompsonSampling(4, 0));
    assertRefused("one target", () -> next.among(three).byVarianceReduction(1, three.range(0, 0)));
    assertRefused(
        "2 weights", () -> next.among(three).byVarianceReduction(1, three, new double[2]));
    assertRefused(
        "not negative",
        () -> next.among(three).byVarianceReduction(1, three, new double[] {3, -1, 1}));
    Posterior binomial =
        Gp.prior(KERNEL)
            .likelihood(Likelihood.binomial("trials"))
            .condition(three.with("trials", new double[] {2, 2, 2}), new double[] {0, 1, 2});
    assertRefused("[trials]", () -> Acquisition.of(binomial).byVarianceReduction(1, three));
    Manifold plane = Euclidean.of(2);
    assertRefused("another manifold", () -> next.among(plane.randomPoints(3, 0)));
    assertRefused(
        "unbounded",
        () ->
            Acquisition.of(observed(Gp.prior(Matern.on(plane)).noise(1), 3))
                .byExpectedImprovement(1));
  }
}
