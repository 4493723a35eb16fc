package dev.beltrami.plugin;

import dev.beltrami.BeltramiException;
import dev.beltrami.inference.Inference;
import dev.beltrami.inference.spi.InferenceMethod;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/**
 * An inference method that users can ask for by name, with {@link Inference#named}.
 *
 * @param name such as {@code "nearest-neighbours"}. No other installed method may have it
 * @param arguments the names of the arguments that the factory reads. Any other is refused
 * @param factory builds the method from the user's arguments
 */
public record InferenceType(
    String name, List<String> arguments, Function<NamedArguments, InferenceMethod> factory) {
  /** Copies the list. */
  public InferenceType {
    arguments = List.copyOf(arguments);
  }

  /**
   * Builds the method.
   *
   * @throws BeltramiException if an argument is unknown, missing or of the wrong kind
   */
  public Inference create(Map<String, ?> values) {
    return Inference.of(
        factory.apply(
            new NamedArguments("The inference method \"" + name + "\"", values, arguments)));
  }
}
