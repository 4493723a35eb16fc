package dev.beltrami.notebook.internal.jshell;

import dev.beltrami.Notices;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jdk.jshell.ImportSnippet;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;

/** The imports that every cell starts with. */
public final class Imports {
  private static final List<String> STANDARD =
      List.of(
          "java.io.*",
          "java.nio.file.*",
          "java.time.Instant",
          "java.time.LocalDate",
          "java.time.LocalDateTime",
          "java.util.*",
          "java.util.function.*",
          "java.util.stream.*",
          "static dev.beltrami.notebook.Cells.*");

  /** The name of the type that a snippet declares or imports. */
  private static final Pattern TYPE =
      Pattern.compile(
          "(?:[\\w@-]+\\s+)*?(?:class|interface|enum|record)\\s+(\\w+)|import\\s+[\\w.]+\\.(\\w+)\\s*;");

  private final JShell shell;
  private final List<String> names = new ArrayList<>(STANDARD);

  Imports(JShell shell, List<String> ofPlugins) {
    this.shell = shell;
    names.addAll(ofPlugins);
    declareWith(ofPlugins);
  }

  /** Adds the imports of plugins that came later. */
  void add(List<String> ofPlugins) {
    if (names.addAll(ofPlugins)) {
      declareWith(ofPlugins);
    }
  }

  private void declareWith(List<String> ofPlugins) {
    if (!declare(names)) {
      for (String name : ofPlugins) {
        if (!declare(List.of(name))) {
          Notices.post(
              "A plugin asks for \"import "
                  + name
                  + "\", which does not compile, so cells run without that import.");
          names.remove(name);
        }
      }
      declare(names);
    }
  }

  /**
   * Each snippet costs a compilation, so all go in one. JShell knows it by its first import, which
   * is one that no user will repeat, and replaces it when that comes again.
   */
  private boolean declare(List<String> imported) {
    String source =
        imported.stream()
            .map(name -> " import " + name + ";")
            .collect(Collectors.joining("", "import java.lang.Void.*;", ""));
    return shell.eval(source).get(0).status() == Snippet.Status.VALID;
  }

  /**
   * Withdraws an import that would clash with the type of this snippet, such as the user's own
   * Color.
   */
  void makeWayFor(String source) {
    Matcher type = TYPE.matcher(Code.bare(source));
    if (type.lookingAt()) {
      String ending = "." + Objects.requireNonNullElse(type.group(1), type.group(2));
      if (names.removeIf(name -> name.endsWith(ending) && !source.contains(name))) {
        declare(names);
      }
    }
  }

  /** The full names that a type's name could stand for, by these imports and the user's. */
  public Stream<String> meanings(String type) {
    String outermost = type.split("\\.", 2)[0];
    return Stream.concat(
        Stream.of(type),
        Stream.concat(shell.imports().map(ImportSnippet::fullname), names.stream())
            .filter(name -> name.endsWith(".*") || name.endsWith("." + outermost))
            .map(name -> name.substring(0, name.lastIndexOf('.') + 1) + type));
  }
}
