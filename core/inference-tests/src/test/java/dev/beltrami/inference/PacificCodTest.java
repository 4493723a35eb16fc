package dev.beltrami.inference;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.beltrami.inference.internal.model.Columns;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

/** A Tweedie fit to the Queen Charlotte Sound trawl survey, against the one in sdmTMB's README. */
class PacificCodTest {
  private static final Path FILE = Path.of("../../../shared/public/analysis/pcod.csv.gz");

  /** The published fit has a spline of depth, for which a cubic in its logarithm stands here. */
  @Test
  void theFitIsNearThePublishedOne() throws IOException {
    assumeTrue(Files.exists(FILE) || "true".equals(System.getenv("CI")), "There is no " + FILE);
    List<String[]> rows;
    try (InputStream stream = new GZIPInputStream(Files.newInputStream(FILE))) {
      rows =
          new String(stream.readAllBytes(), StandardCharsets.UTF_8)
              .lines()
              .skip(1)
              .map(line -> line.split(",", -1))
              .toList();
    }
    IntFunction<double[]> column =
        place -> rows.stream().mapToDouble(row -> Double.parseDouble(row[place])).toArray();
    double[] depth = column.apply(10);
    Mesh mesh = meshWithCutoff(column.apply(1), column.apply(2), 10).lumpedMass();
    Posterior fit =
        Gp.prior(Matern.on(mesh).nu(1).allLevels())
            .likelihood(Likelihood.tweedie())
            .trend("depth", "square", "cube")
            .fit(
                mesh.nearest(
                        rows.stream()
                            .map(
                                row ->
                                    new double[] {
                                      Double.parseDouble(row[1]), Double.parseDouble(row[2]), 0
                                    })
                            .toArray(double[][]::new))
                    .with("depth", depth)
                    .with("square", Draws.map(depth, value -> value * value))
                    .with("cube", Draws.map(depth, value -> value * value * value)),
                column.apply(4));
    assertThat(fit.toString()).contains("precision");
    assertThat(fit.parameter("power")).isCloseTo(1.58, within(0.03));
    assertThat(fit.parameter("dispersion")).isCloseTo(12.69, withinPercentage(10));
    assertThat(2 * fit.parameter("lengthScale")).isCloseTo(16.39, withinPercentage(25));
    assertThat(nominalDeviation(mesh, fit)).isCloseTo(1.86, withinPercentage(25));
  }

  /** sdmTMB reports the deviation that the same equation would give on the whole plane. */
  private static double nominalDeviation(Mesh mesh, Posterior fit) {
    double shift = 2 / Math.pow(fit.parameter("lengthScale"), 2);
    double trace =
        Arrays.stream(mesh.spectrum(mesh.levelCount()).eigenvalues())
            .map(eigenvalue -> Math.pow(shift + eigenvalue, -2))
            .sum();
    return Math.sqrt(fit.parameter("variance") * mesh.volume() / trace / (4 * Math.PI * shift));
  }

  /**
   * A mesh like sdmTMB's, on which so coarse a fit depends: its vertices are the sites that lie a
   * cutoff from all earlier ones, and a grid twice as coarse fills a margin around them.
   */
  private static Mesh meshWithCutoff(double[] x, double[] y, double cutoff) {
    double step = 2 * cutoff;
    DoubleSummaryStatistics east = Arrays.stream(x).summaryStatistics();
    DoubleSummaryStatistics north = Arrays.stream(y).summaryStatistics();
    List<double[]> vertices = new ArrayList<>();
    for (int corner = 0; corner < 4; corner++) {
      vertices.add(
          new double[] {
            corner % 2 == 0 ? east.getMin() - 2 * step : east.getMax() + 2 * step,
            corner < 2 ? north.getMin() - 2 * step : north.getMax() + 2 * step,
            0
          });
    }
    List<int[]> faces = new ArrayList<>(List.of(new int[] {0, 1, 3}, new int[] {0, 3, 2}));
    for (int site = 0; site < x.length; site++) {
      insert(new double[] {x[site], y[site], 0}, cutoff, vertices, faces);
    }
    for (double across = east.getMin() - step; across < east.getMax() + step; across += step) {
      for (double up = north.getMin() - step; up < north.getMax() + step; up += step) {
        insert(new double[] {across, up, 0}, 0.9 * step, vertices, faces);
      }
    }
    return Mesh.of(vertices.toArray(double[][]::new), faces.toArray(int[][]::new));
  }

  /** Bowyer and Watson's step of a Delaunay triangulation, unless a vertex is too near. */
  private static void insert(
      double[] point, double least, List<double[]> vertices, List<int[]> faces) {
    if (vertices.stream()
        .anyMatch(other -> Math.hypot(other[0] - point[0], other[1] - point[1]) < least)) {
      return;
    }
    List<int[]> cavity =
        faces.stream().filter(face -> isInCircumcircle(point, face, vertices)).toList();
    faces.removeAll(cavity);
    List<List<Integer>> sides =
        cavity.stream()
            .flatMap(
                face -> IntStream.range(0, 3).mapToObj(at -> List.of(face[at], face[(at + 1) % 3])))
            .toList();
    sides.stream()
        .filter(side -> !sides.contains(List.of(side.get(1), side.get(0))))
        .forEach(side -> faces.add(new int[] {side.get(0), side.get(1), vertices.size()}));
    vertices.add(point);
  }

  private static boolean isInCircumcircle(double[] point, int[] face, List<double[]> vertices) {
    double[][] to =
        Arrays.stream(face)
            .mapToObj(corner -> Columns.plus(vertices.get(corner), -1, point))
            .toArray(double[][]::new);
    return IntStream.range(0, 3)
            .mapToDouble(
                at ->
                    Matrices.dot(to[at], to[at])
                        * (to[(at + 1) % 3][0] * to[(at + 2) % 3][1]
                            - to[(at + 1) % 3][1] * to[(at + 2) % 3][0]))
            .sum()
        > 1e-6;
  }
}
