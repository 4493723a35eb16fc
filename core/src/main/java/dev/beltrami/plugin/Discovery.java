package dev.beltrami.plugin;

import dev.beltrami.BeltramiException;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Enumeration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** The walk over service entries, a jar at a time so that each failure has a jar to be named by. */
final class Discovery {
  private static final String SERVICES = "META-INF/services/" + Plugin.class.getName();

  private final ClassLoader loader;
  private final Set<Path> searched = new HashSet<>();
  private final Map<Class<?>, Path> origins = new HashMap<>();

  Discovery(ClassLoader loader) {
    this.loader = loader;
  }

  /**
   * Hands over each plugin that has not been met yet, with its origin. A failure, here or in the
   * action, costs that plugin alone.
   */
  void forEachNew(BiConsumer<Plugin, String> action, Consumer<String> problems) {
    for (URL list : loader.resources(SERVICES).toList()) {
      Path origin = origin(list);
      try {
        if (searched.add(origin)
            && (!Files.isRegularFile(origin) || PluginPath.isUsable(origin, problems))) {
          search(list, origin, action, problems);
        }
      } catch (IOException exception) {
        problems.accept(origin + " cannot be read: " + exception);
      }
    }
  }

  private void search(
      URL list, Path origin, BiConsumer<Plugin, String> action, Consumer<String> problems) {
    ClassLoader oneList =
        new ClassLoader(loader) {
          @Override
          public Enumeration<URL> getResources(String name) {
            return Collections.enumeration(List.of(list));
          }
        };
    Iterator<ServiceLoader.Provider<Plugin>> providers =
        ServiceLoader.load(Plugin.class, oneList).stream().iterator();
    Set<String> reported = new HashSet<>();
    while (true) {
      String subject = "A plugin";
      try {
        if (!providers.hasNext()) {
          return;
        }
        ServiceLoader.Provider<Plugin> provider = providers.next();
        subject = "The plugin " + provider.type().getName();
        Path first = origins.putIfAbsent(provider.type(), origin);
        if (first == null) {
          action.accept(provider.get(), origin.toString());
        } else if (!provider.type().getModule().isNamed() && !areCopies(first, origin)) {
          throw new BeltramiException("it is also in " + first + ", which came first. Remove one.");
        }
      } catch (Throwable failure) {
        String problem = subject + " in " + origin + " was not loaded: " + cause(failure);
        if (!reported.add(problem)) {
          return; // ServiceLoader only promises to try to move past a failure.
        }
        problems.accept(problem);
      }
    }
  }

  private static boolean areCopies(Path one, Path other) throws IOException {
    return Files.isRegularFile(one) && Files.isRegularFile(other) && Files.mismatch(one, other) < 0;
  }

  private static String cause(Throwable failure) {
    if (failure instanceof BeltramiException) {
      return String.valueOf(failure.getMessage());
    }
    Throwable cause =
        failure instanceof ServiceConfigurationError
                || failure instanceof ExceptionInInitializerError
            ? failure.getCause()
            : null;
    if (cause != null) {
      return cause(cause);
    }
    return failure
        + (failure instanceof NoClassDefFoundError
                || failure instanceof IncompatibleClassChangeError
            ? ". Is a library missing, or was it made for another version of Beltrami?"
            : "");
  }

  /** The jar or folder that holds a list of services. */
  private static Path origin(URL list) {
    String address = list.toString();
    String holder =
        address
            .substring(0, address.length() - SERVICES.length())
            .replaceFirst("^jar:(.*)!/$", "$1");
    try {
      return Path.of(new URI(holder));
    } catch (URISyntaxException | RuntimeException notAFile) {
      return Path.of(holder.replaceAll("[^\\w./-]", "_"));
    }
  }
}
