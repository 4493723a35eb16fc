package dev.beltrami.plugin;

import dev.beltrami.BeltramiException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** What the installed plugins contribute of one kind, by name. */
public final class Registry<T> {
  private final String kind;
  private final Function<T, String> naming;
  private final Map<String, T> items = new LinkedHashMap<>();
  private final Map<String, String> owners = new HashMap<>();
  private final Map<String, String> clashes = new LinkedHashMap<>();

  Registry(String kind, Function<T, String> naming) {
    this.kind = kind;
    this.naming = naming;
  }

  /**
   * Reads the names now, and returns the step that adds the items: a plugin is added whole or not.
   */
  Runnable prepare(List<? extends T> contributed, String owner) {
    List<Map.Entry<String, T>> named = new ArrayList<>();
    for (T item : contributed) {
      named.add(Map.entry(naming.apply(item), item));
    }
    return () -> named.forEach(entry -> add(entry.getKey(), entry.getValue(), owner));
  }

  private void add(String name, T item, String owner) {
    String first = owners.putIfAbsent(name, owner);
    if (first == null) {
      items.put(name, item);
    } else {
      clashes.put(
          name,
          "The "
              + kind
              + " \""
              + name
              + "\" comes from both "
              + first
              + " and "
              + owner
              + ". Remove one.");
    }
  }

  Collection<String> clashes() {
    return clashes.values();
  }

  /** All of them in the order of discovery. Of two with one name, the first. */
  public List<T> all() {
    return List.copyOf(items.values());
  }

  /** The one of this name, or an error that lists what is installed or says who else claims it. */
  public T get(String name) {
    String clash = clashes.get(name);
    if (clash != null) {
      throw new BeltramiException(clash);
    }
    T item = items.get(name);
    if (item == null) {
      throw new BeltramiException(
          "No "
              + kind
              + " is named \""
              + name
              + "\". Installed: "
              + (items.isEmpty() ? "none" : String.join(", ", items.keySet()))
              + ".");
    }
    return item;
  }
}
