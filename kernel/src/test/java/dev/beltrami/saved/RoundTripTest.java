package dev.beltrami.saved;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.BeltramiException;
import dev.beltrami.data.Data;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Regional;
import dev.beltrami.inference.FitReport;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Hyperprior;
import dev.beltrami.inference.Likelihood;
import dev.beltrami.inference.Observations;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.SufficientStatistics;
import dev.beltrami.inference.VectorPosterior;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedFiles;
import dev.beltrami.saving.SavedForm;
import dev.beltrami.vectorfields.HodgeMatern;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class RoundTripTest {
  @TempDir Path folder;

  static Set<String> names() {
    return SampleModels.names();
  }

  static <T extends Savable> T reloaded(T thing, Class<T> type) {
    return SavedFiles.fromBytes(SavedFiles.toBytes(thing), type);
  }

  static void assertClose(List<double[]> actual, List<double[]> expected, double fraction) {
    assertThat(actual).hasSameSizeAs(expected);
    for (int index = 0; index < expected.size(); index++) {
      double size = Arrays.stream(expected.get(index)).map(Math::abs).max().orElseThrow();
      assertThat(size).isPositive().isFinite();
      assertThat(actual.get(index)).containsExactly(expected.get(index), within(fraction * size));
    }
  }

  @ParameterizedTest
  @MethodSource("names")
  void aLoadedPosteriorIsWhole(String name) {
    Posterior saved = SampleModels.get(name);
    Posterior loaded = reloaded(saved, Posterior.class);
    Points z = SampleModels.points(saved.kernel().manifold(), 4, 9);
    assertClose(SampleModels.predictions(loaded, z), SampleModels.predictions(saved, z), 1e-9);
    assertThat(loaded).hasToString(saved.toString());
    assertThat(loaded.kernel().parameters()).isEqualTo(saved.kernel().parameters());
    assertThat(loaded.fitReport()).isEqualTo(saved.fitReport());
    assertThat(loaded.logEvidence()).isCloseTo(saved.logEvidence(), within(1e-8));
    assertThat(loaded.requiredColumns()).isEqualTo(saved.requiredColumns());
    assertThat(loaded.observedPoints().columnNames())
        .isEqualTo(saved.observedPoints().columnNames());
    for (String learned : saved.fitReport().map(FitReport::learned).orElse(List.of())) {
      assertThat(Double.valueOf(loaded.standardError(learned)))
          .isEqualTo(Double.valueOf(saved.standardError(learned)));
    }
    if (!name.equals("statistics")) {
      assertThat(loaded.leaveOneOut().rootMeanSquaredError())
          .isCloseTo(saved.leaveOneOut().rootMeanSquaredError(), within(1e-7));
    }
    Observations more =
        saved.kernel().isForVectors()
            ? Observations.vectors(z, SampleModels.vectors(z))
            : Observations.values(z, new double[] {1, 1, 1, 1});
    Points others = SampleModels.points(saved.kernel().manifold(), 4, 20);
    assertClose(
        SampleModels.predictions(loaded.update(more), others),
        SampleModels.predictions(saved.update(more), others),
        1e-6);
  }

  static Gp prior() {
    return Gp.prior(Matern.on(SampleModels.EARTH).levels(3))
        .trend("height", "soil")
        .offset("effort")
        .learn("nu")
        .fix("variance")
        .bound("nu", 0.5, 3)
        .bound("lengthScale", 500, Double.POSITIVE_INFINITY)
        .hyperprior("lengthScale", Hyperprior.logNormal(8, 0.5))
        .hyperprior("noise", Hyperprior.gamma(2, 10))
        .restarts(1)
        .seed(Long.MIN_VALUE + 1);
  }

  @Test
  void aLoadedPriorAndLoadedStatisticsFitAsTheSavedOnes() {
    Points x = SampleModels.points(SampleModels.EARTH, 60, 1);
    double[] y = SampleModels.values(x);
    SufficientStatistics statistics = prior().summarize(x, y);
    prior().save(folder.resolve("prior"));
    statistics.save(folder.resolve("new/statistics"));
    Posterior loaded =
        Gp.load(folder.resolve("prior"))
            .fit(SufficientStatistics.load(folder.resolve("new/statistics")));
    Posterior direct = prior().fit(statistics);
    assertThat(loaded).hasToString(direct.toString());
    assertThat(loaded.mean(x)).isEqualTo(direct.mean(x));
    assertThat(SavedFiles.toBytes(Gp.load(folder.resolve("prior"))))
        .isEqualTo(SavedFiles.toBytes(prior()));

    Gp known = Gp.prior(Matern.on(SampleModels.EARTH).levels(3)).noise(x.column("effort"));
    assertThat(reloaded(known, Gp.class).condition(x, y).mean(x))
        .isEqualTo(known.condition(x, y).mean(x));
  }

  @Test
  void aVectorPosteriorKeepsItsParts() {
    VectorPosterior saved = SampleModels.get("hodge-mesh").vectors();
    saved.save(folder.resolve("wind"));
    Points z = saved.kernel().manifold().randomPoints(3, 1);
    assertThat(VectorPosterior.load(folder.resolve("wind")).harmonic().mean(z))
        .isDeepEqualTo(saved.harmonic().mean(z));
  }

  @Test
  void aLoadedModelKnowsItsTablesCoordinatesAndItsRegion() {
    Posterior saved = SampleModels.get("barrier");
    Posterior loaded = reloaded(saved, Posterior.class);
    Table places =
        Table.create(
            DoubleColumn.create("latitude", 41, 45), DoubleColumn.create("longitude", 1, 5));
    assertThat(Data.predictions(loaded, places).printAll())
        .isEqualTo(Data.predictions(saved, places).printAll());
    Regional region = loaded.kernel().manifold().require(Regional.class, "The test");
    assertThat(List.of(region.isInRegion(41, 1), region.isInRegion(43, 3), region.covers(43, 3)))
        .containsExactly(true, false, true);
  }

  /** The mesh is large enough for the cache, and its eigenvalues repeat. */
  @Test
  void anotherProcessWithAnEmptyCacheGivesTheSameSamples() throws Exception {
    Mesh mesh = Mesh.icosphere(3);
    mesh.spectrum(36);
    Gp prior = Gp.prior(Matern.on(mesh).levels(16)).noise(0.1);
    Points x = mesh.randomPoints(30, 1);
    Posterior saved = prior.condition(prior.summarize(x, SampleModels.values(x)));
    saved.save(folder.resolve("model"));
    ProcessBuilder builder =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                Elsewhere.class.getName(),
                folder.resolve("model").toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    builder.environment().put("BELTRAMI_CACHE", folder.resolve("cache").toString());
    List<double[]> printed =
        builder
            .start()
            .inputReader()
            .lines()
            .map(line -> Stream.of(line.split(" ")).mapToDouble(Double::parseDouble).toArray())
            .toList();
    assertClose(printed, SampleModels.predictions(saved, mesh.randomPoints(5, 2)), 1e-8);
  }

  static final class Elsewhere {
    private Elsewhere() {}

    public static void main(String[] arguments) {
      Posterior loaded = Posterior.load(Path.of(arguments[0]));
      for (double[] row :
          SampleModels.predictions(loaded, loaded.kernel().manifold().randomPoints(5, 2))) {
        System.out.println(
            Arrays.stream(row).mapToObj(String::valueOf).collect(Collectors.joining(" ")));
      }
    }
  }

  private static class Laplace extends Likelihood {
    Laplace() {
      super("Laplace");
    }

    @Override
    public double logDensity(double y, double f, Given given) {
      return -Math.abs(y - f) - Math.log(2);
    }
  }

  private static final class Unlisted extends Laplace implements Savable {
    @Override
    public SavedForm savedForm() {
      return SavedForm.of("unlisted");
    }
  }

  @Test
  void whatCannotBeSavedIsRefusedBeforeAnythingIsWritten() throws IOException {
    Gp plain = Gp.prior(Matern.on(SampleModels.PLANE));
    Path file = Files.writeString(folder.resolve("model"), "old");
    Map.of(
            plain.trend("east", at -> at.column(0)), "x.with(\"east\", values)",
            plain.mean(at -> at.column(0)), "offset(\"known\")",
            Gp.prior(HodgeMatern.on(SampleModels.EARTH)).vectorMean(SampleModels::vectors),
                "Subtract the mean",
            plain.likelihood(new Laplace()), "Laplace does not implement Savable",
            plain.likelihood(new Unlisted()), "no installed plugin could load it")
        .forEach(
            (prior, remedy) ->
                assertThatThrownBy(() -> prior.save(file))
                    .isInstanceOf(BeltramiException.class)
                    .hasMessageContainingAll("cannot be saved", remedy));
    assertThatThrownBy(() -> plain.save(folder)).hasMessageContaining("it is a folder");
    assertThatThrownBy(() -> plain.save(file.resolve("inside")))
        .hasMessageContaining("is not a folder");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("model");
  }
}
