package dev.beltrami.plugin;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.jar.JarFile;
import java.util.jar.Manifest;
import java.util.stream.Stream;

/**
 * The jars and folders beyond the class path. One loader has them all, so plugins see each other.
 * It only grows.
 */
final class PluginPath extends URLClassLoader {
  static {
    registerAsParallelCapable();
  }

  /** When each was last changed before it came here. */
  private final Map<Path, FileTime> entries = new LinkedHashMap<>();

  PluginPath() {
    super(new URL[0], PluginPath.class.getClassLoader());
  }

  /** Those of {@code BELTRAMI_PLUGINS}, and then the user's folder if there is one. */
  static List<Path> standardLocations() {
    Stream<Path> listed =
        Arrays.stream(
                Objects.requireNonNullElse(System.getenv("BELTRAMI_PLUGINS"), "")
                    .split(File.pathSeparator, -1))
            .filter(entry -> !entry.isBlank())
            .map(Path::of);
    return Stream.concat(listed, Stream.of(userFolder()).filter(Files::exists)).toList();
  }

  static Path userFolder() {
    String system = System.getProperty("os.name", "");
    Path home = variable("HOME").orElse(Path.of(System.getProperty("user.home")));
    return variable("XDG_DATA_HOME")
        .or(() -> variable("APPDATA").filter(unused -> system.startsWith("Windows")))
        .orElse(
            home.resolve(system.startsWith("Mac") ? "Library/Application Support" : ".local/share"))
        .resolve("beltrami/plugins");
  }

  private static Optional<Path> variable(String name) {
    return Optional.ofNullable(System.getenv(name)).filter(value -> !value.isBlank()).map(Path::of);
  }

  /** Adds a jar, or a folder and the jars in it. */
  synchronized void include(Path location, Consumer<String> problems) {
    try {
      Path real = location.toRealPath();
      FileTime changed = Files.getLastModifiedTime(real);
      if (Files.isDirectory(real)) {
        try (Stream<Path> files = Files.list(real)) {
          files
              .filter(file -> file.toString().toLowerCase(Locale.ROOT).endsWith(".jar"))
              .sorted()
              .forEach(jar -> include(jar, problems));
        }
      } else if (!entries.getOrDefault(real, changed).equals(changed)) {
        problems.accept(
            real + " has changed since it was loaded. Restart the kernel to use the new one.");
      } else if (!isUsable(real, problems)) {
        return;
      }
      if (entries.putIfAbsent(real, changed) == null) {
        addURL(real.toUri().toURL());
      }
    } catch (IOException | UncheckedIOException exception) {
      problems.accept(
          location.toAbsolutePath()
              + (Files.exists(location)
                  ? " is not a jar, is damaged or cannot be read: " + exception
                  : " does not exist, so no plugin was loaded from it."));
    }
  }

  /** A class loader would pass over a damaged jar without a word, and link a newer one in vain. */
  static boolean isUsable(Path jar, Consumer<String> problems) throws IOException {
    try (JarFile file = new JarFile(jar.toFile())) {
      Manifest manifest = file.getManifest();
      String needed =
          manifest == null ? null : manifest.getMainAttributes().getValue("Beltrami-SPI");
      if (needed == null
          || (needed.strip().matches("\\d{1,9}")
              && Integer.parseInt(needed.strip()) <= Plugin.SPI_VERSION)) {
        return true;
      }
      problems.accept(
          "%s was made for version %s of the plugin interface, and this Beltrami has version %d. It was not loaded: update Beltrami."
              .formatted(jar, needed, Plugin.SPI_VERSION));
      return false;
    }
  }

  synchronized List<Path> entries() {
    return List.copyOf(entries.keySet());
  }
}
