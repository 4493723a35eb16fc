package dev.beltrami.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Seeds;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Posterior;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** From a mesh file to a fit. */
class MeshFitTest {
  private static final Mesh SPHERE = Mesh.icosphere(2);
  private static final int[] OBSERVED = IntStream.range(0, 40).map(index -> 4 * index).toArray();

  @TempDir Path folder;

  /** The sphere, stretched so that no eigenvalue repeats. */
  private Mesh read(double scale, UnaryOperator<String> edit) throws IOException {
    double[] at = SPHERE.nodePositions();
    int[] cells = SPHERE.cells();
    String vertices =
        IntStream.range(0, at.length)
            .mapToObj(
                index ->
                    (index % 3 == 0 ? "\nv " : " ") + at[index] * (1 + 0.2 * (index % 3)) * scale)
            .collect(Collectors.joining());
    String faces =
        IntStream.range(0, cells.length)
            .mapToObj(index -> (index % 3 == 0 ? "\nf " : " ") + (cells[index] + 1))
            .collect(Collectors.joining());
    return Mesh.read(Files.writeString(folder.resolve("mesh.obj"), edit.apply(vertices + faces)));
  }

  private static Posterior fit(Mesh mesh) {
    RandomGenerator random = Seeds.generator(1);
    double[] values =
        Arrays.stream(OBSERVED)
            .mapToDouble(
                vertex ->
                    Math.sin(3 * SPHERE.nodePositions()[3 * vertex]) + 0.1 * random.nextGaussian())
            .toArray();
    return Gp.prior(Matern.on(mesh).nu(1.5).levels(60)).fit(mesh.vertices(OBSERVED), values);
  }

  private void assertSameFit(Mesh mesh, double scale) throws IOException {
    Mesh plain = read(1, UnaryOperator.identity());
    Posterior expected = fit(plain);
    Posterior found = fit(mesh);
    assertThat(found.logEvidence()).isCloseTo(expected.logEvidence(), within(1e-6));
    assertThat(found.parameter("lengthScale") / scale)
        .isCloseTo(expected.parameter("lengthScale"), withinPercentage(0.01));
    assertArrayEquals(
        expected.mean(plain.vertices(1, 77, 161)), found.mean(mesh.vertices(1, 77, 161)), 1e-5);
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-6, 1e6})
  void aScaledMeshGivesTheSameFitRescaled(double scale) throws IOException {
    assertSameFit(read(scale, UnaryOperator.identity()), scale);
  }

  @Test
  void unusedVerticesFlippedFacesAndFacesWithoutAreaChangeNoFit() throws IOException {
    assertSameFit(
        read(
            1,
            text ->
                text.replaceAll("\nf (\\d*[05]) (\\d+)", "\nf $2 $1")
                    + "\nv 1 1 1\nf 1 1 2\nf 3 3 3\n"),
        1);
  }
}
