package dev.beltrami.plugin;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Notices;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.saving.SavedType;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A set of plugins, and what they contribute. Start from {@link #installed}.
 *
 * <p>A set is immutable: {@link #load} and {@link #register} replace the installed set by a new
 * one. A plugin that fails, or that claims a name which is taken, is listed in {@link #problems},
 * and the others still load.
 */
public final class Plugins {
  private static final String REGISTERED = "registered by code";
  private static volatile @Nullable Plugins installed;

  /** What has loaded so far, for a plugin that asks for the installed ones while it is loading. */
  private static @Nullable Supplier<Plugins> loading;

  private final PluginPath path;
  private final Discovery discovery;
  private final List<Contributions> plugins;
  private final List<String> problems;
  private final List<Path> extraClassPath;

  /** A plugin, and the jar or folder that it came from. */
  public record Entry(Plugin plugin, String origin) {}

  private Plugins(
      PluginPath path, Discovery discovery, List<Contributions> plugins, List<String> problems) {
    this.path = path;
    this.discovery = discovery;
    this.plugins = List.copyOf(plugins);
    this.problems = List.copyOf(problems);
    extraClassPath = path.entries();
  }

  /**
   * The installed plugins. They come from the class path, from {@code BELTRAMI_PLUGINS}, from the
   * {@link #userFolder}, and from calls to {@link #load} and {@link #register}. The first call
   * finds them, and posts a notice for each that could not be loaded.
   */
  public static Plugins installed() {
    Plugins known = installed;
    return known != null ? known : start();
  }

  private static synchronized Plugins start() {
    if (installed == null) {
      if (loading != null) {
        return loading.get();
      }
      installed = discover(PluginPath.standardLocations());
      installed.problems.forEach(Notices::post);
    }
    return installed;
  }

  /**
   * The folder in which a user can put jars to have them loaded at every start. It need not exist.
   */
  public static Path userFolder() {
    return PluginPath.userFolder();
  }

  /**
   * Installs more plugins. Any libraries among the jars become available to plugins and to a
   * notebook's cells.
   *
   * @param locations jars, or folders of jars or classes
   * @return the names of the new plugins
   * @throws BeltramiException if any fails to load. The message names each that failed, and the
   *     others are still installed
   */
  public static synchronized List<String> load(Path... locations) {
    Plugins before = installed();
    Plugins after = before.with(List.of(locations));
    installed = after;
    List<String> failures = after.problems.subList(before.problems.size(), after.problems.size());
    if (!failures.isEmpty()) {
      throw new BeltramiException(String.join("\n", failures));
    }
    return after.plugins.stream().skip(before.plugins.size()).map(plugin -> plugin.name).toList();
  }

  /** As {@link #load(Path...)}, given their names. A leading {@code ~} is your home folder. */
  public static List<String> load(String first, String... more) {
    return load(
        Stream.concat(Stream.of(first), Stream.of(more))
            .map(InputFiles::path)
            .toArray(Path[]::new));
  }

  /**
   * Installs a plugin object, such as one that was written in a notebook's cell. It replaces any
   * earlier registered plugin with which it shares a name, so the cell can be run again.
   *
   * @throws BeltramiException if a plugin from a jar or folder already has its name, or the name of
   *     one of its contributions
   */
  public static synchronized void register(Plugin plugin) {
    Plugins before = installed();
    List<Contributions> all = new ArrayList<>(before.plugins);
    Contributions added;
    try {
      added = new Contributions(plugin, REGISTERED);
      all.removeIf(
          other -> other.entry.origin().equals(REGISTERED) && added.clash(other).isPresent());
      add(added, all);
    } catch (BeltramiException refusal) {
      throw new BeltramiException(
          "The plugin was not registered: " + refusal.getMessage(), refusal);
    }
    before.plugins.stream()
        .filter(other -> !all.contains(other) && !other.name.equals(added.name))
        .forEach(
            other ->
                Notices.post(
                    "The plugin "
                        + other.name
                        + " is replaced by one that has "
                        + added.clash(other).orElseThrow()
                        + " too."));
    installed = new Plugins(before.path, before.discovery, all, before.problems);
  }

  /**
   * Finds plugins without installing them.
   *
   * @param locations jars, or folders of jars or classes, to search besides the class path
   */
  public static Plugins discover(List<Path> locations) {
    PluginPath path = new PluginPath();
    return new Plugins(path, new Discovery(path), List.of(), List.of()).with(locations);
  }

  private Plugins with(List<Path> locations) {
    List<Contributions> all = new ArrayList<>(plugins);
    List<String> failures = new ArrayList<>(problems);
    Supplier<Plugins> current = () -> new Plugins(path, discovery, all, failures);
    synchronized (Plugins.class) {
      Supplier<Plugins> outer = loading;
      loading = current;
      try {
        locations.forEach(location -> path.include(location, failures::add));
        discovery.forEachNew(
            (plugin, origin) -> add(new Contributions(plugin, origin), all), failures::add);
      } finally {
        loading = outer;
      }
    }
    return current.get();
  }

  private static void add(Contributions plugin, List<Contributions> all) {
    for (Contributions other : all) {
      plugin
          .clash(other)
          .ifPresent(
              name -> {
                throw new BeltramiException(
                    name + " is taken by the plugin " + other + ". Rename or remove one.");
              });
    }
    all.add(plugin);
  }

  /** The plugins that were loaded, in the order in which they were found. */
  public List<Entry> entries() {
    return plugins.stream().map(plugin -> plugin.entry).toList();
  }

  /** A sentence for each jar or plugin that could not be loaded, which says why. */
  public List<String> problems() {
    return problems;
  }

  /** The kinds of manifold. */
  public Registry<ManifoldType> manifolds() {
    return new Registry<>(Contributions.MANIFOLDS, plugins);
  }

  /** The eigensolvers. */
  public Registry<Eigensolver> eigensolvers() {
    return new Registry<>(Contributions.EIGENSOLVERS, plugins);
  }

  /** The sparse direct solvers. */
  public Registry<SparseSolver> sparseSolvers() {
    return new Registry<>(Contributions.SPARSE_SOLVERS, plugins);
  }

  /** The families of kernels. */
  public Registry<KernelFamily> kernelFamilies() {
    return new Registry<>(Contributions.FAMILIES, plugins);
  }

  /** The inference methods. */
  public Registry<InferenceType> inferenceMethods() {
    return new Registry<>(Contributions.METHODS, plugins);
  }

  /** The likelihoods. */
  public Registry<LikelihoodType> likelihoods() {
    return new Registry<>(Contributions.LIKELIHOODS, plugins);
  }

  /** The dense back ends, whether this machine can run them or not. */
  public Registry<DenseBackend> denseBackends() {
    return new Registry<>(Contributions.BACKENDS, plugins);
  }

  /** The readers of files. */
  public Registry<FileFormat<?>> fileFormats() {
    return new Registry<>(Contributions.FORMATS, plugins);
  }

  /** The readers that rebuild the parts of saved models. */
  public Registry<SavedType> savedTypes() {
    return new Registry<>(Contributions.SAVED_TYPES, plugins);
  }

  /** What notebooks import. */
  public List<String> imports() {
    return plugins.stream().flatMap(plugin -> plugin.imports.stream()).distinct().toList();
  }

  /** The renderers. Those of later plugins come first, so that yours can replace a built-in one. */
  public List<Renderer> renderers() {
    List<Renderer> renderers = new ArrayList<>();
    plugins.forEach(plugin -> renderers.addAll(0, plugin.renderers));
    return List.copyOf(renderers);
  }

  /** The class loader that all plugins from jars and folders share. */
  public ClassLoader classLoader() {
    return path;
  }

  /** The jars and folders that {@link #classLoader} has beyond the class path. */
  public List<Path> extraClassPath() {
    return extraClassPath;
  }
}
