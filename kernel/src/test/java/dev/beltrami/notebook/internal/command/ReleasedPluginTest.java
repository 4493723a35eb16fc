package dev.beltrami.notebook.internal.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A plugin compiled against the first release, which the README beside its jar describes. */
class ReleasedPluginTest {
  @Test
  void itsManifoldEigensolverAndFamilyStillFit(@TempDir Path folder) throws Exception {
    for (String name : List.of("example-71b290c.jar", "use.jsh")) {
      Files.copy(
          Shell.ROOT.resolve("kernel/src/test/resources/released/" + name), folder.resolve(name));
    }
    Shell shell = new Shell(folder);
    // A cached spectrum would spare the plugin's solver.
    shell.environment.put("BELTRAMI_CACHE", folder.resolve("cache").toString());
    String out = shell.beltrami("run", "use.jsh").succeeded().out();
    assertThat(out).contains("Loaded the plugin example.", "SO(3) cannot be saved");
    assertThat(folder.resolve("model.beltrami")).doesNotExist();
    Map<String, Double> printed =
        out.lines()
            .map(line -> line.split(" = ", -1))
            .filter(parts -> parts.length == 2)
            .collect(Collectors.toMap(parts -> parts[0], parts -> Double.valueOf(parts[1])));

    assertThat(printed.get("evidence on rotations")).isCloseTo(52.53327059241735, within(1e-6));
    assertThat(printed.get("evidence on the sphere")).isCloseTo(17.80546175564453, within(1e-6));
    assertThat(printed.get("error of the eigenvalues")).isLessThan(1e-9);
    // The functions that are fitted vary by 2 or more.
    assertThat(printed.get("error of the family")).isLessThan(0.1);
    assertThat(printed.get("error of its sample")).isLessThan(0.3);
    assertThat(printed.get("error of Matern")).isLessThan(0.1);
    assertThat(printed.get("error on the mesh")).isLessThan(0.1);
  }
}
