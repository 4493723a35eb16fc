package dev.beltrami.notebook.internal.jshell;

import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import jdk.jshell.JShell;
import jdk.jshell.MethodSnippet;
import jdk.jshell.SnippetEvent;

/**
 * Lets methods of one name call each other on JDK 17. Its JShell compiles each alone, where the
 * method hides the others. Here they are compiled again together, as one snippet.
 */
final class Overloads {
  private static final Pattern MODIFIER =
      Pattern.compile("\\G(public|protected|private|static|final)\\b|\\G\\s+");

  private record Definition(String source, Place place) {}

  private final JShell shell;
  private final Failures failures;

  /** By name, and then by the types of the parameters. */
  private final Map<String, Map<String, Definition>> definitions = new HashMap<>();

  Overloads(JShell shell, Failures failures) {
    this.shell = shell;
    this.failures = failures;
  }

  /** Evaluates any snippet. */
  List<SnippetEvent> evaluate(String source, Place place) {
    Collection<Definition> others = others(source);
    StringBuilder joined = new StringBuilder(source);
    Map<Integer, Place> starts = new HashMap<>();
    for (Definition other : others) {
      joined.append("\npublic static ");
      starts.put(
          (int) joined.chars().filter(character -> character == '\n').count() + 1, other.place());
      joined.append(
          MODIFIER
              .matcher(other.source())
              .replaceAll(found -> found.group().replaceAll("\\S", " ")));
    }
    List<SnippetEvent> events = shell.eval(joined.toString());
    if (!events.isEmpty()
        && events.get(0).snippet() instanceof MethodSnippet method
        && events.get(0).status().isActive()
        && Runtime.version().feature() < 18) {
      definitions
          .computeIfAbsent(method.name(), unused -> new LinkedHashMap<>())
          .put(method.parameterTypes(), new Definition(source, place));
      starts.forEach((line, start) -> failures.remember(method, line, start));
      shell
          .methods()
          .filter(older -> older.name().equals(method.name()) && !older.equals(method))
          .toList()
          .forEach(shell::drop);
    }
    return events;
  }

  /** If the source declares a method, the others of its name. */
  private Collection<Definition> others(String source) {
    if (Code.methodName(source).filter(definitions::containsKey).isPresent()
        && shell.sourceCodeAnalysis().sourceToSnippets(source).get(0)
            instanceof MethodSnippet method) {
      Map<String, Definition> others =
          new LinkedHashMap<>(definitions.getOrDefault(method.name(), Map.of()));
      others.remove(method.parameterTypes());
      return others.values();
    }
    return List.of();
  }
}
