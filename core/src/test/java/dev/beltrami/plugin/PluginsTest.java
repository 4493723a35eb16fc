package dev.beltrami.plugin;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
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
    try (JarOutputStream jar =
        new JarOutputStream(Files.newOutputStream(folder.resolve("extra.jar")))) {
      jar.putNextEntry(new JarEntry("META-INF/services/" + Plugin.class.getName()));
      jar.write(
          Arrays.stream(classes)
              .map(name -> PluginsTest.class.getName() + "$" + name)
              .collect(Collectors.joining("\n"))
              .getBytes(StandardCharsets.UTF_8));
    }
    return Plugins.discover(List.of(folder));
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
  void namesMayNotClash() throws IOException {
    Plugins plugins = discover("Good", "SameName", "SameFamily");
    assertThat(names(plugins)).containsExactly("core", "good", "rival");
    assertThat(plugins.problems().get(0)).contains("Two plugins are named \"good\"");
    assertThatThrownBy(() -> plugins.kernelFamilies().get("wiggly"))
        .hasMessageContainingAll("good", "rival", "Remove one");
  }

  @Test
  void aMissingLocationIsReported() {
    assertThat(Plugins.discover(List.of(folder.resolve("nowhere.jar"))).problems())
        .singleElement()
        .asString()
        .contains("nowhere.jar");
  }
}
