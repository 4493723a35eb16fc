package dev.beltrami.plugin;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.saving.SavedType;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** All that one plugin gives. It is asked once, so it is installed whole or not at all. */
final class Contributions {
  /** One of the kinds of thing that are found by name. */
  record Kind<T>(String noun, Function<Plugin, List<T>> source, Function<T, String> naming) {}

  static final Kind<ManifoldType> MANIFOLDS =
      new Kind<>("manifold", Plugin::manifolds, ManifoldType::name);
  static final Kind<Eigensolver> EIGENSOLVERS =
      new Kind<>("eigensolver", Plugin::eigensolvers, Eigensolver::name);
  static final Kind<SparseSolver> SPARSE_SOLVERS =
      new Kind<>("sparse solver", Plugin::sparseSolvers, SparseSolver::name);
  static final Kind<KernelFamily> FAMILIES =
      new Kind<>("kernel family", Plugin::kernelFamilies, KernelFamily::name);
  static final Kind<InferenceType> METHODS =
      new Kind<>("inference method", Plugin::inferenceMethods, InferenceType::name);
  static final Kind<LikelihoodType> LIKELIHOODS =
      new Kind<>("likelihood", Plugin::likelihoods, LikelihoodType::name);
  static final Kind<DenseBackend> BACKENDS =
      new Kind<>("dense back end", Plugin::denseBackends, DenseBackend::name);
  static final Kind<FileFormat<?>> FORMATS =
      new Kind<>("file format", Plugin::fileFormats, FileFormat::name);
  static final Kind<SavedType> SAVED_TYPES =
      new Kind<>("saved type", Plugin::savedTypes, SavedType::name);

  final Plugins.Entry entry;
  final String name;
  final List<String> imports;
  final List<Renderer> renderers;
  private final Map<Kind<?>, Map<String, ?>> items = new LinkedHashMap<>();

  Contributions(Plugin plugin, String origin) {
    entry = new Plugins.Entry(plugin, origin);
    name = Objects.requireNonNull(plugin.name(), "name() gave null");
    imports = List.copyOf(plugin.imports());
    renderers = plugin.renderers().stream().map(this::guarded).toList();
    Stream.of(
            MANIFOLDS,
            EIGENSOLVERS,
            SPARSE_SOLVERS,
            FAMILIES,
            METHODS,
            LIKELIHOODS,
            BACKENDS,
            FORMATS,
            SAVED_TYPES)
        .forEach(kind -> items.put(kind, read(kind, plugin)));
  }

  private static <T> Map<String, T> read(Kind<T> kind, Plugin plugin) {
    Map<String, T> named = new LinkedHashMap<>();
    for (T item : kind.source().apply(plugin)) {
      String name = Objects.requireNonNull(kind.naming().apply(item), "a name is null");
      if (named.put(name, item) != null) {
        throw new BeltramiException(
            "it has more than one " + kind.noun() + " named \"" + name + "\".");
      }
    }
    return named;
  }

  @SuppressWarnings("unchecked") // The constructor files each map under its own kind.
  <T> Map<String, T> of(Kind<T> kind) {
    return (Map<String, T>) Objects.requireNonNull(items.get(kind));
  }

  /** A name that both plugins claim, as in a sentence. */
  Optional<String> clash(Contributions other) {
    return name.equals(other.name)
        ? Optional.of("the name \"" + name + "\"")
        : items.keySet().stream()
            .flatMap(
                kind ->
                    of(kind).keySet().stream()
                        .filter(other.of(kind)::containsKey)
                        .map(shared -> "the " + kind.noun() + " \"" + shared + "\""))
            .findFirst();
  }

  /**
   * Every renderer sees every value, so one that fails on anything would break every cell. One that
   * fails only on its own kind of value has a real error to show.
   */
  private Renderer guarded(Renderer renderer) {
    return value -> {
      try {
        return Objects.requireNonNull(renderer.render(value), "render gave null");
      } catch (RuntimeException | LinkageError failure) {
        if (passesOverStrangers(renderer)) {
          throw failure;
        }
        Notices.post("A renderer of the plugin " + this + " was passed over: " + failure);
        return Optional.empty();
      }
    };
  }

  private static boolean passesOverStrangers(Renderer renderer) {
    try {
      return renderer.render(new Object()).isEmpty();
    } catch (RuntimeException | LinkageError failure) {
      return false;
    }
  }

  @Override
  public String toString() {
    return name + " (" + entry.origin() + ")";
  }
}
