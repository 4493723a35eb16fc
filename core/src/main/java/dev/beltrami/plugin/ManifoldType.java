package dev.beltrami.plugin;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Manifold;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;

/**
 * A kind of manifold that users can build by name.
 *
 * @param name such as {@code "sphere"}. No other installed kind of manifold may have it
 * @param capabilities the capabilities that its manifolds can have. An error about a missing
 *     capability suggests the kinds that list it
 * @param arguments the names of the arguments that the factory reads. Any other is refused
 * @param factory builds a manifold from the arguments that the user gave, each as text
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
   * Builds a manifold.
   *
   * @param values the arguments by name. Each is a number, a path or text
   * @throws BeltramiException if an argument is unknown, or is not a number where one is needed
   */
  public Manifold create(Map<String, ?> values) {
    Map<String, String> given = new TreeMap<>();
    values.forEach((argument, value) -> given.put(argument, String.valueOf(value)));
    NamedArguments.requireKnown("The manifold " + name, given.keySet(), arguments);
    try {
      return factory.apply(given);
    } catch (NumberFormatException exception) {
      throw new BeltramiException(
          "The manifold " + name + " needs a number among " + given + ". " + exception.getMessage(),
          exception);
    }
  }
}
