package dev.beltrami.plugin;

import java.io.IOException;
import java.net.URISyntaxException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.jar.JarFile;
import java.util.stream.Stream;

/**
 * The jars and folders in which plugins are looked for, and the walk over their service entries.
 */
final class PluginPath {
  private final List<Path> entries = new ArrayList<>();
  private final Consumer<String> problems;
  private final ClassLoader loader;

  PluginPath(ClassLoader parent, List<Path> locations, Consumer<String> problems) {
    this.problems = problems;
    List<URL> urls = new ArrayList<>();
    locations.forEach(location -> include(location.toAbsolutePath(), urls));
    loader = urls.isEmpty() ? parent : new URLClassLoader(urls.toArray(URL[]::new), parent);
  }

  private void include(Path location, List<URL> urls) {
    try {
      if (Files.isDirectory(location)) {
        try (Stream<Path> files = Files.list(location)) {
          files
              .filter(
                  file ->
                      Files.isRegularFile(file)
                          && file.toString().toLowerCase(Locale.ROOT).endsWith(".jar"))
              .sorted()
              .forEach(jar -> include(jar, urls));
        }
      } else {
        // A class loader passes over a missing or damaged jar without a word.
        new JarFile(location.toFile()).close();
      }
      urls.add(location.toUri().toURL());
      entries.add(location);
    } catch (IOException exception) {
      problems.accept("The plugin location " + location + " cannot be read: " + exception);
    }
  }

  ClassLoader loader() {
    return loader;
  }

  List<Path> entries() {
    return List.copyOf(entries);
  }

  /**
   * Hands over each plugin with its origin. A failure, here or in the action, costs that plugin.
   */
  void forEachPlugin(BiConsumer<Plugin, String> action) {
    Iterator<ServiceLoader.Provider<Plugin>> providers =
        ServiceLoader.load(Plugin.class, loader).stream().iterator();
    Set<String> seen = new HashSet<>();
    while (true) {
      String subject = "A plugin";
      try {
        if (!providers.hasNext()) {
          return;
        }
        ServiceLoader.Provider<Plugin> provider = providers.next();
        String origin = origin(provider.type());
        subject = "The plugin " + provider.type().getName() + " (" + origin + ")";
        action.accept(provider.get(), origin);
      } catch (ServiceConfigurationError
          | LinkageError
          | AssertionError
          | RuntimeException failure) {
        Throwable cause = Objects.requireNonNullElse(failure.getCause(), failure);
        String problem = subject + " failed to load: " + cause;
        if (!seen.add(problem)) {
          return; // ServiceLoader only promises to try to move past a failure.
        }
        problems.accept(problem);
      }
    }
  }

  private static String origin(Class<?> type) {
    CodeSource source = type.getProtectionDomain().getCodeSource();
    if (source == null || source.getLocation() == null) {
      return "unknown origin";
    }
    try {
      return Path.of(source.getLocation().toURI()).toString();
    } catch (URISyntaxException | RuntimeException notAFile) {
      return source.getLocation().toString();
    }
  }
}
