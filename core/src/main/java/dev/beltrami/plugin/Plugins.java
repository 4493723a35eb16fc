package dev.beltrami.plugin;

import dev.beltrami.Notices;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.linalg.SparseSolver;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The plugins that were discovered, and what they contribute. A plugin that fails is listed in
 * {@link #problems} and the others still load. Immutable.
 */
public final class Plugins {
  private static @Nullable Plugins installed;

  private final Registry<ManifoldType> manifolds = new Registry<>("manifold", ManifoldType::name);
  private final Registry<Eigensolver> eigensolvers =
      new Registry<>("eigensolver", Eigensolver::name);
  private final Registry<SparseSolver> sparseSolvers =
      new Registry<>("sparse solver", SparseSolver::name);
  private final Registry<KernelFamily> kernelFamilies =
      new Registry<>("kernel family", KernelFamily::name);
  private final Registry<DenseBackend> denseBackends =
      new Registry<>("dense back end", DenseBackend::name);
  private final Registry<FileFormat<?>> fileFormats =
      new Registry<>("file format", FileFormat::name);
  private final Map<String, Entry> entries = new LinkedHashMap<>();
  private final Set<String> imports = new LinkedHashSet<>();
  private final List<Renderer> renderers = new ArrayList<>();
  private final List<String> problems = new ArrayList<>();
  private final PluginPath path;

  /** A plugin, and the jar or folder that it came from. */
  public record Entry(Plugin plugin, String origin) {}

  private Plugins(ClassLoader parent, List<Path> locations) {
    path = new PluginPath(parent, locations, problems::add);
    path.forEachPlugin(this::add);
    for (Registry<?> registry :
        List.of(
            manifolds, eigensolvers, sparseSolvers, kernelFamilies, denseBackends, fileFormats)) {
      problems.addAll(registry.clashes());
    }
  }

  /**
   * The plugins of the class path and of {@code BELTRAMI_PLUGINS}. The first call discovers them,
   * and posts a notice for each problem.
   */
  public static synchronized Plugins installed() {
    if (installed == null) {
      String listed = Objects.requireNonNullElse(System.getenv("BELTRAMI_PLUGINS"), "");
      installed =
          discover(
              Arrays.stream(listed.split(File.pathSeparator, -1))
                  .filter(entry -> !entry.isBlank())
                  .map(Path::of)
                  .toList());
      installed.problems.forEach(Notices::post);
    }
    return installed;
  }

  /**
   * The plugins of the class path and of more locations: jars, or folders of jars or of classes.
   */
  public static Plugins discover(List<Path> locations) {
    return new Plugins(Plugins.class.getClassLoader(), locations);
  }

  private void add(Plugin plugin, String origin) {
    String name = plugin.name();
    Entry first = entries.get(name);
    if (first != null) {
      problems.add(
          "Two plugins are named \""
              + name
              + "\": "
              + first.origin()
              + " was loaded and "
              + origin
              + " was not. Remove one.");
      return;
    }
    String owner = name + " (" + origin + ")";
    List<String> moreImports = List.copyOf(plugin.imports());
    List<Renderer> moreRenderers = List.copyOf(plugin.renderers());
    List.of(
            manifolds.prepare(plugin.manifolds(), owner),
            eigensolvers.prepare(plugin.eigensolvers(), owner),
            sparseSolvers.prepare(plugin.sparseSolvers(), owner),
            kernelFamilies.prepare(plugin.kernelFamilies(), owner),
            denseBackends.prepare(plugin.denseBackends(), owner),
            fileFormats.prepare(plugin.fileFormats(), owner))
        .forEach(Runnable::run);
    imports.addAll(moreImports);
    renderers.addAll(moreRenderers);
    entries.put(name, new Entry(plugin, origin));
  }

  /** The plugins that loaded. */
  public List<Entry> entries() {
    return List.copyOf(entries.values());
  }

  /** A sentence for each plugin that failed to load, and for each clash of names. */
  public List<String> problems() {
    return List.copyOf(problems);
  }

  public Registry<ManifoldType> manifolds() {
    return manifolds;
  }

  public Registry<Eigensolver> eigensolvers() {
    return eigensolvers;
  }

  public Registry<SparseSolver> sparseSolvers() {
    return sparseSolvers;
  }

  public Registry<KernelFamily> kernelFamilies() {
    return kernelFamilies;
  }

  public Registry<DenseBackend> denseBackends() {
    return denseBackends;
  }

  public Registry<FileFormat<?>> fileFormats() {
    return fileFormats;
  }

  public List<String> imports() {
    return List.copyOf(imports);
  }

  public List<Renderer> renderers() {
    return List.copyOf(renderers);
  }

  /** The loader that sees the classes of every plugin. */
  public ClassLoader classLoader() {
    return path.loader();
  }

  /** The jars and folders that {@link #classLoader} has beyond the class path. */
  public List<Path> extraClassPath() {
    return path.entries();
  }
}
