package dev.beltrami.matern;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Posterior;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.mesh.Mesh;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The whole dragon, against SciPy's eigenvalues and kernel values. */
class DragonTest {
  private static final int SNOUT = 84778;

  @Test
  void theSpectrumTheKernelAndTheFitAreRight() throws IOException {
    // A spectrum left by an earlier build would hide a fault in the solver.
    for (File cached :
        Objects.requireNonNullElse(
            new File(System.getenv("BELTRAMI_CACHE"), "spectra").listFiles(), new File[0])) {
      Files.delete(cached.toPath());
    }
    Mesh dragon =
        Mesh.read(
                Path.of(
                    System.getProperty("beltrami.root"), "notebooks/data/dragon_vrip_res2.ply.gz"))
            .largestComponent();
    assertThat(List.of(dragon.vertexCount(), dragon.faceCount())).containsExactly(100_179, 202_490);

    double[] eigenvalues = dragon.spectrum(500).eigenvalues();
    assertThat(ReferenceTest.table("dragon-eigenvalues"))
        .hasSize(500)
        .allSatisfy(
            row -> assertThat(eigenvalues[(int) row[0]]).isCloseTo(row[1], within(1e-8 * row[1])));
    for (double[] row : ReferenceTest.table("dragon-matern")) {
      Kernel kernel = Matern.on(dragon).nu(row[0]).lengthScale(row[1]).levels((int) row[2]);
      assertThat(kernel.matrix(dragon.vertices((int) row[3]), dragon.vertices((int) row[4])).get(0))
          .isCloseTo(row[5], within(1e-6));
    }

    double[] truth =
        Arrays.stream(dragon.distances(dragon.vertices(SNOUT), dragon.allVertices()).data)
            .map(distance -> 2 * Math.sin(4 * Math.PI * distance / 0.3 + 0.3))
            .toArray();
    for (int first : new int[] {SNOUT, 0, 50_000}) {
      int[] observed =
          IntStream.concat(Arrays.stream(dragon.farthestVertices(51, first)), IntStream.of(first))
              .toArray();
      Gp prior = Gp.prior(Matern.on(dragon).nu(1.5).levels(500)).noise(1e-15);
      for (Gp gp : List.of(prior, prior.fix("noise"))) {
        Posterior posterior =
            gp.fit(
                dragon.vertices(observed),
                Arrays.stream(observed).mapToDouble(vertex -> truth[vertex]).toArray());
        assertThat(posterior.jitter().orElseThrow()).contains("jitter", "1e-10");
        assertThat(posterior.fitReport().orElseThrow().converged()).isTrue();
        double[] errors = posterior.mean(dragon.allVertices());
        Arrays.setAll(errors, vertex -> errors[vertex] - truth[vertex]);
        assertThat(Math.sqrt(Matrices.dot(errors, errors) / errors.length)).isLessThan(0.5);
      }
    }
  }
}
