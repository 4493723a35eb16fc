package dev.beltrami.plugin;

import dev.beltrami.BeltramiException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What the installed plugins contribute of one kind, by name. Immutable. */
public final class Registry<T> {

  private final Map<String, T> items = new LinkedHashMap<>();
  private final Contributions.Kind<T> kind;
  private final List<Contributions> plugins;

  Registry(Contributions.Kind<T> kind, List<Contributions> plugins) {
    this.kind = kind;
    this.plugins = plugins;
    plugins.forEach(plugin -> items.putAll(plugin.of(kind)));
  }

  /** All of them in the order of discovery. */
  public List<T> all() {
    return List.copyOf(items.values());
  }

  /** Their names, in the same order. */
  public List<String> names() {
    return List.copyOf(items.keySet());
  }

  /** The one of this name, or an error that lists what is installed. */
  public T get(String name) {
    T item = items.get(name);
    if (item == null) {
      throw new BeltramiException(
          "No %s is named \"%s\". Installed: %s."
              .formatted(kind.noun(), name, items.isEmpty() ? "none" : this));
    }
    return item;
  }

  /** The name of the plugin that contributes the one of this name, if any does. */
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
