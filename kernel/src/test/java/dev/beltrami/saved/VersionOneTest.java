package dev.beltrami.saved;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.SufficientStatistics;
import dev.beltrami.matern.Matern;
import dev.beltrami.plugin.Plugins;
import dev.beltrami.plugin.Registry;
import dev.beltrami.saving.SavedType;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Files of version 1 of the format, which every later release must open. */
class VersionOneTest {
  private static final Path ROOT = Path.of(System.getProperty("beltrami.root"));
  private static final Path FOLDER = ROOT.resolve("kernel/src/test/resources/saved");

  /** Adds the files of any sample model that has none. It never replaces one. */
  public static void main(String[] arguments) throws IOException {
    for (String name : SampleModels.names()) {
      if (!Files.exists(file(name))) {
        Posterior posterior = SampleModels.get(name);
        Points z = posterior.kernel().manifold().randomPoints(3, 9);
        List<double[]> rows = new ArrayList<>(List.of(z.rows()));
        rows.addAll(meansAndVariances(posterior, z));
        posterior.save(file(name));
        Files.write(
            FOLDER.resolve(name + ".txt"),
            rows.stream()
                .map(
                    row ->
                        Arrays.stream(row)
                            .mapToObj(String::valueOf)
                            .collect(Collectors.joining(" ")))
                .toList());
      }
    }
    if (!Files.exists(file("prior"))) {
      Points x = SampleModels.points(SampleModels.EARTH, 60, 1);
      RoundTripTest.prior().save(file("prior"));
      RoundTripTest.prior().summarize(x, SampleModels.values(x)).save(file("summary"));
    }
  }

  private static Path file(String name) {
    return FOLDER.resolve(name + ".beltrami");
  }

  private static List<double[]> meansAndVariances(Posterior posterior, Points z) {
    Points complete =
        z.with("height", new double[] {10, 400, 800})
            .with("effort", new double[] {0, 0.1, 0.3})
            .with("soil", new String[] {"sand", "clay", "löss \"fine\""});
    return SampleModels.predictions(posterior, complete).subList(0, 2);
  }

  private static double[] numbers(String line) {
    return Stream.of(line.split(" ")).mapToDouble(Double::parseDouble).toArray();
  }

  static Set<String> names() {
    return SampleModels.names();
  }

  @ParameterizedTest
  @MethodSource("names")
  void itPredictsAsWhenItWasSaved(String name) throws IOException {
    Posterior posterior = Posterior.load(file(name));
    List<double[]> rows =
        Files.readAllLines(FOLDER.resolve(name + ".txt")).stream()
            .map(VersionOneTest::numbers)
            .toList();
    Points z = posterior.kernel().manifold().points(rows.subList(0, 3).toArray(double[][]::new));
    RoundTripTest.assertClose(meansAndVariances(posterior, z), rows.subList(3, 5), 1e-6);
  }

  @Test
  void aPriorAndItsStatisticsStillFit() {
    Points x = SampleModels.points(SampleModels.EARTH, 60, 1);
    assertThat(Gp.load(file("prior")).fit(SufficientStatistics.load(file("summary"))).logEvidence())
        .isCloseTo(
            RoundTripTest.prior().fit(x, SampleModels.values(x)).logEvidence(), within(1e-3));
  }

  /** For a new type, add a model to {@link SampleModels} and run {@link #main}. */
  @Test
  void everyBuiltInTypeIsInSomeFile() throws IOException {
    Set<String> found = new HashSet<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(FOLDER, "*.beltrami")) {
      for (Path file : files) {
        Pattern.compile("\"plugin\": \"[^\"]+\",\\s*\"type\": \"([^\"]+)\"")
            .matcher(BadFilesTest.unzip(Files.readAllBytes(file)).getOrDefault("model.json", ""))
            .results()
            .forEach(match -> found.add(match.group(1)));
      }
    }
    Registry<SavedType> types = Plugins.discover(List.of()).savedTypes();
    assertThat(found)
        .containsAll(
            types.names().stream()
                .filter(name -> !types.pluginOf(name).equals(Optional.of("example")))
                .toList());
  }

  private static boolean hasNumpy() throws InterruptedException {
    try {
      return new ProcessBuilder("/usr/bin/python3", "-c", "import numpy").start().waitFor() == 0;
    } catch (IOException absent) {
      return false;
    }
  }

  @Test
  void theManualsPythonRecomputesAPrediction(@TempDir Path folder) throws Exception {
    assumeTrue("true".equals(System.getenv("CI")) || hasNumpy(), "Python with NumPy is absent");
    Points x = SampleModels.PLANE.randomPoints(30, 1);
    Posterior posterior =
        Gp.prior(Matern.on(SampleModels.PLANE).nu(0.5)).mean(0.4).fit(x, SampleModels.values(x));
    posterior.save(folder.resolve("field.beltrami"));
    String manual = Files.readString(ROOT.resolve("docs/saving.md"));
    String script = manual.substring(manual.indexOf("```python\n") + 10).split("```", 2)[0];
    Process python =
        new ProcessBuilder("/usr/bin/python3", "-c", script)
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .start();
    List<String> printed = python.inputReader().lines().toList();
    assertThat(python.waitFor()).as("%s", printed).isZero();
    assertThat(numbers(printed.get(0)))
        .containsExactly(
            posterior.mean(SampleModels.PLANE.points(new double[][] {{0.3, -0.2}})), within(1e-8));
  }
}
