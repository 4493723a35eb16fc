package dev.beltrami.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.beltrami.Notices;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class PluginsTest {
  @TempDir Path folder;

  public static class Good implements Plugin {
    @Override
    public String name() {
      return "good";
    }

    @Override
    public List<KernelFamily> kernelFamilies() {
      return List.of(new KernelFamily("wiggly", manifold -> null));
    }
  }

  public static class SameName extends Good {}

  public static class SameFamily extends Good {
    @Override
    public String name() {
      return "rival";
    }
  }

  public static class FailsAtBirth implements Plugin {
    public FailsAtBirth() {
      throw new IllegalStateException("no licence");
    }
  }

  public static class FailsHalfWay extends SameFamily {
    @Override
    public List<FileFormat<?>> fileFormats() {
      throw new NoClassDefFoundError("com/example/Gone");
    }
  }

  private Plugins discover(String... classes) throws IOException {
    jar("extra.jar", Plugin.SPI_VERSION, classes);
    return Plugins.discover(List.of(folder));
  }

  private Path jar(String file, int version, String... classes) throws IOException {
    Manifest manifest = new Manifest();
    manifest.getMainAttributes().putValue("Manifest-Version", "1.0");
    manifest.getMainAttributes().putValue("Beltrami-SPI", String.valueOf(version));
    try (JarOutputStream jar =
        new JarOutputStream(Files.newOutputStream(folder.resolve(file)), manifest)) {
      jar.putNextEntry(new JarEntry("META-INF/services/" + Plugin.class.getName()));
      jar.write(
          Arrays.stream(classes)
              .map(name -> PluginsTest.class.getName() + "$" + name)
              .collect(Collectors.joining("\n"))
              .getBytes(StandardCharsets.UTF_8));
    }
    return folder.resolve(file);
  }

  private static List<String> names(Plugins plugins) {
    return plugins.entries().stream().map(entry -> entry.plugin().name()).toList();
  }

  @Test
  void aMissListsWhatIsInstalled() throws IOException {
    Plugins plugins = discover("Good");
    assertThat(plugins.problems()).isEmpty();
    assertThat(plugins.kernelFamilies().get("wiggly").name()).isEqualTo("wiggly");
    assertThatThrownBy(() -> plugins.kernelFamilies().get("wobbly"))
        .hasMessage("No kernel family is named \"wobbly\". Installed: wiggly.");
  }

  @Test
  void brokenPluginsAreNamedAndLeaveNothingBehind() throws IOException {
    Files.writeString(folder.resolve("damaged.jar"), "not a zip file");
    Plugins plugins = discover("FailsAtBirth", "Absent", "FailsHalfWay", "Good");
    assertThat(names(plugins)).containsExactly("core", "good");
    assertThat(plugins.kernelFamilies().get("wiggly")).isNotNull();
    assertThat(plugins.problems()).hasSize(4);
    assertThat(String.join("\n", plugins.problems()))
        .contains("damaged.jar", "FailsAtBirth", "no licence", "Absent", "com/example/Gone");
  }

  @Test
  void theFirstClaimOnANameStands() throws IOException {
    Plugins plugins = discover("Good", "SameName", "SameFamily");
    assertThat(names(plugins)).containsExactly("core", "good");
    assertThat(plugins.problems().get(0))
        .contains("SameName", "extra.jar", "the name \"good\" is taken");
    assertThat(plugins.problems().get(1))
        .contains("SameFamily", "the kernel family \"wiggly\" is taken by the plugin good");
    assertThat(plugins.kernelFamilies().get("wiggly")).isNotNull();
  }

  @Test
  void aJarForANewerInterfaceIsRefusedUnopened() throws IOException {
    jar("future.jar", Plugin.SPI_VERSION + 1, "FailsAtBirth");
    Plugins plugins = discover("Good");
    assertThat(names(plugins)).containsExactly("core", "good");
    assertThat(plugins.problems())
        .singleElement()
        .asString()
        .contains("future.jar was made for version " + (Plugin.SPI_VERSION + 1));
  }

  @Test
  void aSecondVersionIsNamedAndACopyIsNot() throws IOException {
    Files.copy(jar("a.jar", 1, "Good"), folder.resolve("b.jar"));
    jar("c.jar", 0, "Good");
    assertThat(Plugins.discover(List.of(folder, folder)).problems())
        .singleElement()
        .asString()
        .contains("c.jar was not loaded", "a.jar, which came first");
  }

  public static class Inquisitive implements Plugin {
    private final List<String> backends = Plugins.installed().denseBackends().names();

    @Override
    public String name() {
      return "saw " + backends;
    }

    @Override
    public List<Renderer> renderers() {
      return List.of(
          value -> Optional.of(Display.text((String) value)),
          value ->
              value instanceof Integer number
                  ? Optional.of(Display.text("" + 1 / number))
                  : Optional.empty());
    }
  }

  @Test
  void aRendererThatFailsOnEverythingIsPassedOver() throws IOException {
    Plugins plugins = discover("Inquisitive");
    List<Renderer> renderers = plugins.renderers();
    assertThat(Notices.collect(() -> assertThat(renderers.get(0).render(0)).isEmpty()))
        .singleElement()
        .asString()
        .contains("saw [ejml]", "extra.jar", "ClassCastException");
    assertThatThrownBy(() -> renderers.get(1).render(0)).isInstanceOf(ArithmeticException.class);
  }

  @Test
  void aMissingLocationIsReported() {
    assertThat(Plugins.discover(List.of(folder.resolve("nowhere.jar"))).problems())
        .singleElement()
        .asString()
        .contains("nowhere.jar");
  }
}
