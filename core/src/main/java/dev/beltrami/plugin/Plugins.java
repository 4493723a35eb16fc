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
 * The plugins at one moment, and what they contribute. Immutable: {@link #load} and {@link
 * #register} make a new set the installed one. A plugin that fails, or claims a name that is taken,
 * is listed in {@link #problems}, and the others still load.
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
   * The plugins of the class path, of {@code BELTRAMI_PLUGINS} and of the {@link #userFolder}, with
   * those that were added since. The first call discovers them, and posts a notice for each
   * problem.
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

  /** The folder whose jars are loaded for this user. It need not exist. */
  public static Path userFolder() {
    return PluginPath.userFolder();
  }

  /**
   * Adds jars, or folders of jars or classes, to the installed plugins. Libraries among them can be
   * used by the plugins and by a notebook's cells.
   *
   * @return the names of the new plugins
   * @throws BeltramiException naming each that failed, once all the others are installed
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
   * Installs a plugin that is at hand, such as one written in a cell. It replaces any that was
   * registered so and has one of its names, so the cell can be run again.
   *
   * @throws BeltramiException if a plugin from a jar or folder has one of its names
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

  /** The plugins of the class path and of more locations. They are not installed. */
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

  /** The plugins that loaded. */
  public List<Entry> entries() {
    return plugins.stream().map(plugin -> plugin.entry).toList();
  }

  /** A sentence for each jar or plugin that did not load. */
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

  /** The kinds of thing that saved models can hold. */
  public Registry<SavedType> savedTypes() {
    return new Registry<>(Contributions.SAVED_TYPES, plugins);
  }

  /** What notebooks import. */
  public List<String> imports() {
    return plugins.stream().flatMap(plugin -> plugin.imports.stream()).distinct().toList();
  }

  /** Those of later plugins come first, so that a third party's can stand in for a built-in one. */
  public List<Renderer> renderers() {
    List<Renderer> renderers = new ArrayList<>();
    plugins.forEach(plugin -> renderers.addAll(0, plugin.renderers));
    return List.copyOf(renderers);
  }

  /** The loader that sees the classes of every plugin from a jar or folder. */
  public ClassLoader classLoader() {
    return path;
  }

  /** The jars and folders that {@link #classLoader} has beyond the class path. */
  public List<Path> extraClassPath() {
    return extraClassPath;
  }
}
