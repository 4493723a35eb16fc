package dev.beltrami.vectorfields;

import static dev.beltrami.vectorfields.Cases.INFINITY;
import static dev.beltrami.vectorfields.Cases.SPHERE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.VectorPosterior;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.matern.Matern;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Against independent tables, the authors' results and closed forms. */
class ReferenceTest {
  @Test
  void theSpheresTableHolds() throws IOException {
    List<String> lines;
    try (InputStream input =
        ReferenceTest.class.getResourceAsStream("/reference/sphere-vector.csv")) {
      lines = new String(input.readAllBytes(), StandardCharsets.UTF_8).lines().skip(1).toList();
    }
    assertThat(lines).hasSize(144);
    for (String line : lines) {
      double[] row =
          Arrays.stream(line.split(",", -1)).skip(1).mapToDouble(Double::parseDouble).toArray();
      HodgeMatern hodge =
          HodgeMatern.on(SPHERE).nu(row[0]).lengthScale(row[1]).levels((int) row[2]);
      Kernel kernel =
          switch (line.substring(0, line.indexOf(','))) {
            case "projected" ->
                Projected.of(Matern.on(SPHERE).nu(row[0]).lengthScale(row[1]).levels((int) row[2]));
            case "curl-free" -> hodge.curlFree();
            case "divergence-free" -> hodge.divergenceFree();
            default -> hodge;
          };
      assertArrayEquals(
          Arrays.copyOfRange(row, 7, 11),
          kernel.matrix(
                  SPHERE.latLon(new double[] {row[3]}, new double[] {row[4]}),
                  SPHERE.latLon(new double[] {row[5]}, new double[] {row[6]}))
              .data,
          1e-10,
          line);
    }
  }

  private static double[][] satellite(String name) throws IOException {
    Path file =
        Path.of(
            System.getProperty("beltrami.root"),
            "../shared/public/wind/satellite-" + name + ".csv");
    assumeTrue(
        Files.exists(file) || "true".equals(System.getenv("CI")),
        "The authors' results are not in " + file);
    return Files.readAllLines(file).stream()
        .skip(1)
        .map(line -> Arrays.stream(line.split(",", -1)).mapToDouble(Double::parseDouble).toArray())
        .toArray(double[][]::new);
  }

  private static double[][] columns(double[][] table, int from, int to) {
    return Arrays.stream(table)
        .map(row -> Arrays.copyOfRange(row, from, to))
        .toArray(double[][]::new);
  }

  private static VectorPosterior matchAuthors(
      String name, double tolerance, Kernel kernel, Function<double[][], Points> places)
      throws IOException {
    double[][] data = satellite("observations");
    double[][] expected = satellite("posterior-" + name);
    VectorPosterior posterior =
        Gp.prior(kernel)
            .noise(1.7)
            .condition(places.apply(columns(data, 1, 3)), columns(data, 5, 7));
    Points z = places.apply(columns(expected, 0, 2));
    assertArrayEquals(
        Cases.flat(columns(expected, 2, 4)), Cases.flat(posterior.mean(z)), tolerance);
    assertArrayEquals(
        Cases.flat(columns(expected, 4, 7)),
        Arrays.stream(posterior.covariances(z))
            .flatMapToDouble(block -> DoubleStream.of(block[0][0], block[1][1], block[0][1]))
            .toArray(),
        tolerance);
    return posterior;
  }

  @Test
  void theAuthorsSatellitePosteriorsAreMatched() throws IOException {
    VectorPosterior onSphere =
        matchAuthors(
            "sphere",
            1e-4,
            Projected.of(
                Matern.on(SPHERE).lengthScale(0.21807288).variance(16.41573364).levels(12)),
            rows ->
                SPHERE.latLon(Cases.flat(columns(rows, 0, 1)), Cases.flat(columns(rows, 1, 2))));
    assertThat(onSphere.logEvidence()).isCloseTo(-343.13182, within(1e-4));
    Euclidean plane = Euclidean.of(2);
    // Their baseline is 1.1e-3 from the closed form, the most where its coordinates are largest.
    matchAuthors(
        "plane",
        2e-3,
        Projected.of(Matern.on(plane).lengthScale(0.24471752).variance(2 * Math.exp(1.6))),
        rows ->
            plane.points(
                Arrays.stream(rows)
                    .map(row -> Arrays.stream(row).map(Math::toRadians).toArray())
                    .toArray(double[][]::new)));
  }

  /** A pole twice, with two frames; neighbours; and antipodes. */
  private static Points awkward() {
    return SPHERE.latLon(
        new double[] {90, 90, -90, 20, 20.5, -20, 31}, new double[] {0, 70, 10, 30, 30, -150, 41});
  }

  @ParameterizedTest
  @CsvSource({
    "2.5,0.3,1500,1e-9",
    "2.5,300,1500,1e-9",
    "1.5,1,3000,1e-9",
    "5.5,40,200,1e-9",
    "100,0.1,200,1e-9",
    "Infinity,0.1,200,1e-9",
    "Infinity,30,5,1e-12",
    "0.5,1,4000,3e-4"
  })
  void withoutLevelsTheSumIsInfinite(double nu, double lengthScale, int levels, double tolerance) {
    HodgeMatern kernel = HodgeMatern.on(SPHERE).divergenceFree().nu(nu).lengthScale(lengthScale);
    assertArrayEquals(
        kernel.levels(levels).matrix(awkward(), awkward()).data,
        kernel.matrix(awkward(), awkward()).data,
        tolerance);
  }

  /** Proposition 10: on a flat torus the kernel is the scalar one times I / d. */
  @ParameterizedTest
  @ValueSource(doubles = {0.2, 0.5, 1.5, INFINITY})
  void onFlatToriComponentsAreIndependentScalarFields(double nu) {
    for (Manifold torus :
        List.of(
            Circle.unit().radius(0.7),
            Sphere.of(1),
            Torus.of(1),
            Torus.of(2).radii(1, 0.3),
            Product.of(Circle.unit(), Circle.unit().radius(2)))) {
      for (double lengthScale : new double[] {0.1, 3}) {
        requireIndependent(
            HodgeMatern.on(torus).nu(nu).lengthScale(lengthScale),
            Matern.on(torus).nu(nu).lengthScale(lengthScale));
      }
    }
    Torus three = Torus.of(3).radii(1, 1, 0.7);
    requireIndependent(HodgeMatern.on(three).nu(nu).levels(11), Matern.on(three).nu(nu).levels(12));
  }

  private static void requireIndependent(Kernel vector, Kernel scalar) {
    Points x = scalar.manifold().randomPoints(12, 1);
    DMatrixRMaj identity = CommonOps_DDRM.identity(x.manifold().dimension());
    CommonOps_DDRM.divide(identity, identity.numRows);
    assertArrayEquals(
        CommonOps_DDRM.kron(scalar.matrix(x, x), identity, null).data,
        vector.matrix(x, x).data,
        1e-9,
        vector.toString());
  }

  /**
   * Equation (23): each factor's block is its own vector heat kernel times the other's scalar one.
   */
  @Test
  void aProductsHeatKernelFactors() {
    Product product = Product.of(SPHERE, Circle.unit().radius(0.8));
    Points x = product.randomPoints(6, 2);
    Points onSphere = product.project(x, 0);
    Points onCircle = product.project(x, 1);
    double scale = 1.6;
    DMatrixRMaj actual = HodgeMatern.on(product).nu(INFINITY).lengthScale(scale).matrix(x, x);
    DMatrixRMaj vectors =
        HodgeMatern.on(SPHERE).nu(INFINITY).lengthScale(scale).matrix(onSphere, onSphere);
    DMatrixRMaj scalars =
        Matern.on(SPHERE).nu(INFINITY).lengthScale(scale).matrix(onSphere, onSphere);
    DMatrixRMaj circle =
        Matern.on(Circle.unit().radius(0.8))
            .nu(INFINITY)
            .lengthScale(scale)
            .matrix(onCircle, onCircle);
    double trace =
        IntStream.range(0, 20)
            .mapToDouble(
                degree -> (2 * degree + 1) * Math.exp(-scale * scale * degree * (degree + 1) / 2))
            .sum();
    double share = trace / (trace + 2 * (trace - 1));
    for (int row = 0; row < 18; row++) {
      for (int column = 0; column < 18; column++) {
        double expected =
            row % 3 == 2 && column % 3 == 2
                ? share * scalars.get(row / 3, column / 3)
                : row % 3 == 2 || column % 3 == 2
                    ? 0
                    : (1 - share) * vectors.get(row / 3 * 2 + row % 3, column / 3 * 2 + column % 3);
        assertThat(actual.get(row, column))
            .isCloseTo(expected * circle.get(row / 3, column / 3), within(1e-10));
      }
    }
  }

  /** The mean of λ over degrees, each with its multiplicity and density. */
  private static double meanEigenvalue(double nu, double lengthScale, int first, int last) {
    IntToDoubleFunction weight =
        degree ->
            (2 * degree + 1.0)
                * (nu == INFINITY
                    ? Math.exp(-lengthScale * lengthScale * degree * (degree + 1.0) / 2)
                    : Math.pow(
                        2 * nu / (lengthScale * lengthScale) + degree * (degree + 1.0), -nu - 1));
    return IntStream.rangeClosed(first, last)
            .mapToDouble(degree -> degree * (degree + 1.0) * weight.applyAsDouble(degree))
            .sum()
        / IntStream.rangeClosed(first, last).mapToDouble(weight).sum();
  }

  /**
   * Propositions 30 and 33. The corollaries print them without multiplicities, and with 1 for the
   * 4.
   */
  @ParameterizedTest
  @CsvSource({"0.5,0.5,35", "Infinity,0.3,35", "2.5,0.4,0", "2.5,50,0", "Infinity,0.1,0"})
  void theVarianceOfTheDivergenceMatchesItsFormula(double nu, double lengthScale, int levels) {
    HodgeMatern hodge = HodgeMatern.on(SPHERE).nu(nu).lengthScale(lengthScale).variance(3);
    Matern scalar = Matern.on(SPHERE).nu(nu).lengthScale(lengthScale).variance(3);
    hodge = levels > 0 ? hodge.levels(levels) : hodge;
    int last = levels > 0 ? levels : 200_000;
    double whole = 3 * meanEigenvalue(nu, lengthScale, 1, last);
    Map.of(
            hodge,
            whole / 2,
            hodge.curlFree(),
            whole,
            hodge.divergenceFree(),
            0.0,
            Projected.of(levels > 0 ? scalar.levels(levels) : scalar),
            3 * (meanEigenvalue(nu, lengthScale, 0, last - 1) + 4) / 2)
        .forEach(
            (kernel, expected) ->
                assertArrayEquals(
                    DoubleStream.generate(() -> expected).limit(7).toArray(),
                    Gp.prior(kernel).vectors().divergence().variance(awkward()),
                    1e-8 * whole,
                    kernel.toString()));
  }

  @Test
  void truncationIsReported() {
    HodgeMatern kernel = HodgeMatern.on(SPHERE).nu(0.5).lengthScale(0.2);
    IntToDoubleFunction weight =
        degree -> (2 * degree + 1.0) * Math.pow(25 + degree * (degree + 1.0), -1.5);
    double dropped =
        1
            - IntStream.rangeClosed(1, 35).mapToDouble(weight).sum()
                / IntStream.rangeClosed(1, 1_000_000).mapToDouble(weight).sum();
    assertThat(kernel.levels(35).droppedVariance()).isCloseTo(dropped, withinPercentage(1));
    assertThat(kernel.curlFree().levels(35).droppedVariance())
        .isCloseTo(dropped, withinPercentage(1));
    assertThat(kernel.droppedVariance()).isZero();
  }
}
