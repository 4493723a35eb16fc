package dev.beltrami.plugin;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Manifold;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A kind of manifold that can be built by name.
 *
 * @param capabilities those that its manifolds can have, for error messages and listings
 * @param arguments the names that the factory understands
 */
public record ManifoldType(
    String name,
    Set<Class<?>> capabilities,
    List<String> arguments,
    Function<Map<String, String>, Manifold> factory) {
  /** Copies the collections. */
  public ManifoldType {
    capabilities = Set.copyOf(capabilities);
    arguments = List.copyOf(arguments);
  }

  /**
   * Builds a manifold from arguments such as numbers and paths, or from those as a user types them.
   */
  public Manifold create(Map<String, ?> values) {
    Map<String, String> given = new TreeMap<>();
    values.forEach((argument, value) -> given.put(argument, String.valueOf(value)));
    for (String argument : given.keySet()) {
      if (!arguments.contains(argument)) {
        throw new BeltramiException(
            "The manifold "
                + name
                + " has no argument \""
                + argument
                + "\". It takes "
                + arguments
                + ".");
      }
    }
    try {
      return factory.apply(given);
    } catch (NumberFormatException exception) {
      throw new BeltramiException(
          "The manifold " + name + " needs a number among " + given + ". " + exception.getMessage(),
          exception);
    }
  }
}
