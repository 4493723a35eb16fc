package dev.beltrami.plugin;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.inference.Likelihood;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A likelihood that users can ask for by name, with {@link Likelihood#named}.
 *
 * @param name such as {@code "student-t"}. No other installed likelihood may have it
 * @param arguments the names of the arguments that the factory reads. Leave out the likelihood's
 *     parameters, which are set after the factory has built it
 * @param factory builds the likelihood from the user's arguments
 */
public record LikelihoodType(
    String name, List<String> arguments, Function<NamedArguments, Likelihood> factory) {
  /** Copies the list. */
  public LikelihoodType {
    arguments = List.copyOf(arguments);
  }

  /**
   * Builds the likelihood.
   *
   * @param values the factory's arguments, and values for any of the likelihood's parameters
   * @throws BeltramiException if one is unknown, missing, of the wrong kind or out of range
   */
  public Likelihood create(Map<String, ?> values) {
    String subject = "The likelihood \"" + name + "\"";
    // Which parameters there are is known only once the likelihood is built.
    Likelihood likelihood =
        factory.apply(new NamedArguments(subject, values, List.copyOf(values.keySet())));
    List<String> parameters = likelihood.parameters().stream().map(Parameter::name).toList();
    NamedArguments given =
        new NamedArguments(
            subject,
            values,
            Stream.concat(arguments.stream(), parameters.stream()).distinct().toList());
    for (String parameter : parameters) {
      if (given.has(parameter) && !arguments.contains(parameter)) {
        likelihood = likelihood.with(parameter, given.number(parameter));
      }
    }
    return likelihood;
  }
}
