package dev.beltrami.plugin;

import dev.beltrami.BeltramiException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The contributions of one kind, such as the manifolds, looked up by name. It is immutable. */
public final class Registry<T> {

  private final Map<String, T> items = new LinkedHashMap<>();
  private final Contributions.Kind<T> kind;
  private final List<Contributions> plugins;

  Registry(Contributions.Kind<T> kind, List<Contributions> plugins) {
    this.kind = kind;
    this.plugins = plugins;
    plugins.forEach(plugin -> items.putAll(plugin.of(kind)));
  }

  /** All the contributions, in the order in which their plugins were found. */
  public List<T> all() {
    return List.copyOf(items.values());
  }

  /** Their names, in the same order. */
  public List<String> names() {
    return List.copyOf(items.keySet());
  }

  /**
   * The contribution of this name.
   *
   * @throws BeltramiException if there is none, with a list of those that are installed
   */
  public T get(String name) {
    T item = items.get(name);
    if (item == null) {
      throw new BeltramiException(
          "No %s is named \"%s\". Installed: %s."
              .formatted(kind.noun(), name, items.isEmpty() ? "none" : this));
    }
    return item;
  }

  /** The name of the plugin that a contribution comes from, or empty if none has this name. */
  public Optional<String> pluginOf(String name) {
    return plugins.stream()
        .filter(plugin -> plugin.of(kind).containsKey(name))
        .map(plugin -> plugin.name)
        .findFirst();
  }

  @Override
  public String toString() {
    return String.join(", ", items.keySet());
  }
}
