package dev.beltrami.notebook.internal.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.beltrami.Libraries;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Plugins in a running kernel, and {@code new-plugin}. {@code .ci/outside} builds what that writes.
 */
class PluginLoadingTest {
  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void openShell() {
    shell = new Shell(folder);
  }

  /** A jar with the plugin NAME.Entry, which imports its package and renders itself. */
  private void jar(String name, String more) throws IOException {
    Path source =
        shell.write(
            name + "/Entry.java",
            """
        package %1$s;
        import dev.beltrami.plugin.*;
        import java.util.*;
        public class Entry implements Plugin {
          public String name() { return "%1$s"; }
          public List<String> imports() { return List.of("%1$s.Entry.*"); }
          public List<Renderer> renderers() {
            return List.of(value -> Optional.of(value).filter(Entry.class::isInstance).map(own -> Display.text("drawn by %1$s")));
          }
          %2$s
        }
        """
                .formatted(name, more));
    String classes = folder.resolve(name).toString();
    Libraries.compile(source, folder.resolve(name));
    shell.write(name + "/META-INF/services/dev.beltrami.plugin.Plugin", name + ".Entry");
    Libraries.run("jar", "cf", folder.resolve(name + ".jar").toString(), "-C", classes, ".");
  }

  @Test
  void jarsAndCellsAddPluginsAndBrokenOnesCostNothing() throws Exception {
    jar("first", "public static class One extends Entry {}");
    jar("second", "public static class Two extends Entry {}");
    jar(
        "rival",
        "public List<KernelFamily> kernelFamilies() { return List.of(new KernelFamily(\"matern\", null)); }");
    shell.write("damaged.jar", "not a zip file");
    shell.write(
        "use.jsh",
        """
        int kept = 7;
        %classpath first.jar
        display(new One());
        try {
          Plugins.load(Path.of("damaged.jar"), Path.of("rival.jar"), Path.of("second.jar"));
        } catch (BeltramiException refusal) {
          System.out.println(refusal.getMessage());
        }
        display(new Two());
        Plugin mine(String name, double nu) {
          return new Plugin() {
            public List<String> imports() { return List.of("java.math.*"); }
            public List<KernelFamily> kernelFamilies() {
              return List.of(KernelFamily.of(name, manifold -> Matern.on(manifold).nu(nu), Matern::levels));
            }
          };
        }
        Plugins.register(mine("mine", 1));
        Plugins.register(mine("mine", 2));
        try {
          Plugins.register(mine("matern", 3));
        } catch (BeltramiException refusal) {
          System.out.println(refusal.getMessage());
        }
        var sphere = Plugins.installed().manifolds().get("sphere").create(Map.of("dimension", 3));
        System.out.println(Plugins.installed().kernelFamilies().get("mine").on(sphere, Map.of("levels", "5", "variance", kept)));
        System.out.println(Plugins.installed().kernelFamilies().get("matern").on(sphere, Map.of("nu", "inf")));
        BigInteger.TEN.pow(kept)
        """);
    assertThat(shell.beltrami("run", "use.jsh").succeeded().out())
        .containsSubsequence(
            "Loaded the plugin first.",
            "drawn by first",
            "damaged.jar is not a jar",
            "rival.jar was not loaded: the kernel family \"matern\" is taken",
            "drawn by second",
            "was not registered",
            "variance = 7, lengthScale = 1, nu = 2, levels = 5",
            "nu = Infinity",
            "10000000");
  }

  @Test
  void newPluginNamesTheProjectAndOverwritesNothing() throws Exception {
    assumeTrue(
        shell.classPath.stream()
            .anyMatch(entry -> entry.toString().matches(".*beltrami-core.*\\.jar")),
        "The jars are built by mvn verify, and not by mvn test");
    shell.beltrami("new-plugin", "3D Shapes").succeeded();
    Path project = folder.resolve("3D Shapes");
    assertThat(project.resolve("pom.xml"))
        .content()
        .contains("<artifactId>3d-shapes<")
        .doesNotContain("@");
    assertThat(project.resolve("src/main/java/org/example/_3dshapes/ExamplePlugin.java"))
        .content(StandardCharsets.UTF_8)
        .contains("\"3d-shapes\"", "\"org.example._3dshapes.*\"");

    Files.writeString(project.resolve("pom.xml"), "mine");
    assertThat(shell.beltrami("new-plugin", "3D Shapes").err()).contains("is not an empty folder");
    assertThat(project.resolve("pom.xml")).hasContent("mine");
    assertThat(shell.beltrami("new-plugin", "other", "--package", "a.new.one").err())
        .contains("cannot be the package");
    assertThat(folder.resolve("other")).doesNotExist();
  }
}
