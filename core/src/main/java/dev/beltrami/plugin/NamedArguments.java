package dev.beltrami.plugin;

import dev.beltrami.BeltramiException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/**
 * The arguments that a user gave when asking for an inference method or a likelihood by name. A
 * number may have been given as a number or as text.
 */
public final class NamedArguments {
  private final String subject;
  private final Map<String, Object> values;

  /**
   * Fails if a value has none of the known names.
   *
   * @param subject what is being built, as a sentence would begin
   */
  NamedArguments(String subject, Map<String, ?> values, List<String> known) {
    this.subject = subject;
    this.values = new TreeMap<>(values);
    requireKnown(subject, this.values.keySet(), known);
  }

  static void requireKnown(String subject, Set<String> names, List<String> known) {
    for (String name : names) {
      if (!known.contains(name)) {
        throw new BeltramiException(
            "%s has no argument \"%s\". It takes %s."
                .formatted(subject, name, known.isEmpty() ? "none" : String.join(", ", known)));
      }
    }
  }

  /** Whether the user gave this argument. Ask this before you read one that has a default. */
  public boolean has(String name) {
    return values.containsKey(name);
  }

  /**
   * An argument of any class, such as {@code String} or {@code Points}.
   *
   * @throws BeltramiException if it is absent, or of another class
   */
  public <T> T get(String name, Class<T> type) {
    Object value = values.get(name);
    if (value == null) {
      throw new BeltramiException(
          "%1$s needs the argument \"%2$s\". Pass Map.of(\"%2$s\", …) after its name."
              .formatted(subject, name));
    } else if (!type.isInstance(value)) {
      throw wrong(name, "an object of the class " + type.getSimpleName());
    }
    return type.cast(value);
  }

  /**
   * An argument that is a number.
   *
   * @throws BeltramiException if it is absent, or not a number
   */
  public double number(String name) {
    try {
      return Double.parseDouble(get(name, Object.class).toString());
    } catch (NumberFormatException notANumber) {
      throw wrong(name, "a number");
    }
  }

  /**
   * An argument that is a whole number.
   *
   * @throws BeltramiException if it is absent, or not a whole number
   */
  public int integer(String name) {
    double number = number(name);
    if (number != (int) number) {
      throw wrong(name, "a whole number");
    }
    return (int) number;
  }

  private BeltramiException wrong(String name, String needed) {
    return new BeltramiException(
        "%s needs %s for \"%s\", but was given \"%s\"."
            .formatted(subject, needed, name, values.get(name)));
  }
}
