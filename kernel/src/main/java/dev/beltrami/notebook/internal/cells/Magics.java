package dev.beltrami.notebook.internal.cells;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.notebook.internal.document.NotebookFile;
import dev.beltrami.notebook.internal.document.Outcome;
import dev.beltrami.notebook.internal.jshell.Code;
import dev.beltrami.notebook.internal.jshell.Interrupts;
import dev.beltrami.notebook.internal.jshell.Place;
import dev.beltrami.notebook.internal.jshell.Snippets;
import dev.beltrami.notebook.internal.render.TextTable;
import dev.beltrami.notebook.internal.render.ValueDisplay;
import dev.beltrami.plugin.Display;
import dev.beltrami.plugin.Plugins;
import java.io.File;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Runs a cell, in which lines that begin with {@code %} are commands and the rest is Java. */
final class Magics {
  /** How each is used, and what it does. */
  private static final List<List<String>> HELP =
      List.of(
          List.of(
              "%help [NAME]",
              "Lists the magics, or explains a class, method or variable. So does a cell NAME?"),
          List.of("%plugins", "Lists the plugins, where they came from and what they provide"),
          List.of("%vars", "Lists the variables, with their types and values"),
          List.of("%time CODE", "Runs the rest of the line, and says how long it took"),
          List.of("%load FILE", "Runs a file of Java snippets, or the code of a notebook"),
          List.of(
              "%classpath [PATH…]",
              "Adds jars or folders, such as lib/*.jar, with their plugins. With no path, lists those added"),
          List.of(
              "%maven GROUP:ARTIFACT:VERSION…",
              "Adds libraries or plugins and their dependencies, by running your mvn"),
          List.of("%%time", "Runs the rest of the cell, and says how long it took"),
          List.of("%%bash", "Runs the rest of the cell in bash"));

  /**
   * A line such as "% count" goes on with a remainder, so only these names end the Java before it.
   */
  private static final Pattern KNOWN =
      Pattern.compile(names().collect(Collectors.joining("|", "(?m)^[ \\t]*(", ")(?=\\s|$)")));

  /** Such as {@code Matern}, {@code Matern#nu} or {@code Matern.on(sphere).nu}. */
  private static final String SUBJECT = "([\\w.#:]+(?:\\([^;/\\n]*\\)[\\w.]*)?)";

  private static final Pattern QUESTION =
      Pattern.compile("\\?{1,2}" + SUBJECT + "|" + SUBJECT + "\\?{1,2}");
  private static final Pattern WORD = Pattern.compile("\"([^\"]*)\"|'([^']*)'|(\\S+)");

  private final Snippets snippets;
  private final Interrupts interrupts;

  private final Set<Path> loading = new HashSet<>();

  Magics(Snippets snippets, Interrupts interrupts) {
    this.snippets = snippets;
    this.interrupts = interrupts;
  }

  static Stream<String> names() {
    return HELP.stream().map(row -> row.get(0).split(" ", 2)[0]);
  }

  /** The name that a cell asks about, as in {@code Matern?}. */
  static Optional<String> question(String code) {
    Matcher question = QUESTION.matcher(code.strip());
    return question.matches()
        ? Optional.of(Objects.requireNonNullElse(question.group(1), question.group(2)))
        : Optional.empty();
  }

  /** The code with spaces for its magics, and so Java alone. */
  static String blanked(String code) {
    StringBuilder java = new StringBuilder(code);
    for (Matcher magic = KNOWN.matcher(code); magic.find(); ) {
      int end =
          magic.group(1).endsWith("%time") ? magic.end() : Code.endOf(code, "\n", magic.end());
      java.replace(magic.start(), end, " ".repeat(end - magic.start()));
    }
    return java.toString();
  }

  Outcome runCell(Place start) {
    Optional<String> name = question(start.code());
    return name.isPresent() ? new Outcome.Page(documentation(name.get())) : run(start);
  }

  private Outcome run(Place start) {
    Outcome outcome = new Outcome.Done();
    Place place = start.skipSpace();
    while (!place.rest().isEmpty() && goesOn(outcome)) {
      if (outcome instanceof Outcome.Value value) {
        CurrentCell.display(value.display());
      }
      String rest = place.rest();
      int length;
      if (rest.startsWith("%")) {
        length = rest.startsWith("%%") ? rest.length() : Code.endOf(rest, "\n", 0);
        outcome = magic(place.limit(length));
      } else {
        Matcher next = KNOWN.matcher(Code.bare(rest));
        length = next.find() ? next.start() : rest.length();
        outcome = snippets.run(place.limit(length), length == rest.length());
      }
      place = place.plus(length).skipSpace();
    }
    return outcome;
  }

  private boolean goesOn(Outcome outcome) {
    return !interrupts.isRequested()
        && (outcome instanceof Outcome.Done || outcome instanceof Outcome.Value);
  }

  private Outcome magic(Place place) {
    String name = place.rest().split("\\s", 2)[0];
    Place after = place.plus(name.length());
    String argument = after.rest().strip();
    try {
      return switch (name) {
        case "%help" ->
            new Outcome.Value(
                argument.isEmpty()
                    ? new TextTable("", List.of("Magic", "Does"), HELP).display()
                    : documentation(argument));
        case "%plugins" ->
            snippets.call(() -> new Outcome.Value(Display.text(PluginList.describe())));
        case "%vars" -> variables(snippets.variables());
        case "%time", "%%time" -> time(after);
        case "%load" -> load(argument);
        case "%classpath" -> argument.isEmpty() ? listAdded() : add(paths(argument));
        case "%maven" -> maven(words(argument));
        case "%%bash" -> snippets.call(() -> Programs.bash(after.rest()));
        default ->
            throw new BeltramiException(
                "There is no magic "
                    + name
                    + ". The magics are "
                    + names().collect(Collectors.joining(", "))
                    + ".");
      };
    } catch (BeltramiException | IOException misuse) {
      String message =
          misuse instanceof IOException ? misuse.toString() : String.valueOf(misuse.getMessage());
      return new Outcome.Failure("MagicError", message, place.marked(message));
    }
  }

  private Display documentation(String subject) {
    String name = subject.replaceFirst("\\([^()]*\\)$", "");
    return Display.text(
        new Assistant(snippets)
            .inspect(name, name.length())
            .orElseThrow(
                () ->
                    new BeltramiException(
                        "No class, method or variable is named "
                            + name
                            + ". Check its spelling, or press Tab to complete it.")));
  }

  private Outcome variables(List<Snippets.Variable> variables) {
    return snippets.call(
        () ->
            new Outcome.Value(
                new TextTable(
                        "",
                        List.of("Variable", "Type", "Value"),
                        variables.stream()
                            .map(
                                variable ->
                                    List.of(
                                        variable.name(),
                                        variable.type().replaceAll("\\b[a-z]\\w*\\.", ""),
                                        ValueDisplay.summary(variable.value())))
                            .toList())
                    .display()));
  }

  private Outcome time(Place code) {
    if (code.rest().isBlank()) {
      throw new BeltramiException(
          "There is nothing to time. Put code after %time, or below %%time.");
    }
    Duration before = processorTime();
    long start = System.nanoTime();
    Outcome outcome = run(code);
    System.out.printf(
        Locale.ROOT,
        "Wall time: %.3f s, CPU time: %.2f s, compiling included%n",
        (System.nanoTime() - start) / 1e9,
        processorTime().minus(before).toMillis() / 1e3);
    return outcome;
  }

  private static Duration processorTime() {
    return ProcessHandle.current().info().totalCpuDuration().orElse(Duration.ZERO);
  }

  private Outcome load(String argument) throws IOException {
    Path file = path(argument.replaceFirst("^([\"'])(.*)\\1$", "$2"));
    if (!Files.isRegularFile(file)) {
      throw new BeltramiException(
          argument.isEmpty() ? "%load needs a file." : "There is no file " + file + ".");
    }
    Path real = file.toRealPath();
    if (!loading.add(real)) {
      throw new BeltramiException(
          file + " loads itself, directly or through another file. Remove that %load.");
    }
    try {
      boolean notebook = file.toString().endsWith(".ipynb");
      List<String> cells =
          (notebook ? NotebookFile.read(file) : NotebookFile.ofScript(file))
              .codeCells().stream().map(NotebookFile::source).toList();
      Outcome outcome = new Outcome.Done();
      for (int index = 0; index < cells.size() && goesOn(outcome); index++) {
        outcome =
            run(
                new Place(
                    file.getFileName() + (notebook ? ", cell " + (index + 1) : ""),
                    cells.get(index),
                    0));
      }
      return outcome;
    } finally {
      loading.remove(real);
    }
  }

  private static List<String> words(String text) {
    return WORD.matcher(text)
        .results()
        .map(
            word ->
                Stream.of(word.group(1), word.group(2), word.group(3))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseThrow())
        .toList();
  }

  private static Path path(String word) {
    return word.isEmpty() ? Path.of("") : InputFiles.path(word);
  }

  /** Wildcards may stand in the last part of a path. */
  private static List<Path> paths(String text) throws IOException {
    List<Path> paths = new ArrayList<>();
    for (String word : words(text)) {
      int cut = Math.max(word.lastIndexOf('/'), word.lastIndexOf(File.separatorChar)) + 1;
      Path folder = path(word.substring(0, cut)).toAbsolutePath();
      List<Path> found = new ArrayList<>();
      if (word.matches(".*[*?].*") && Files.isDirectory(folder)) {
        try (DirectoryStream<Path> matches =
            Files.newDirectoryStream(folder, word.substring(cut))) {
          matches.forEach(found::add);
        }
        found.removeIf(match -> !match.toString().endsWith(".jar"));
      } else if (Files.exists(path(word))) {
        found.add(path(word));
      }
      if (found.isEmpty()) {
        throw new BeltramiException("There is no jar or folder " + word + ".");
      }
      found.stream().sorted().forEach(paths::add);
    }
    return paths;
  }

  private Outcome maven(List<String> coordinates) {
    List<Path> jars = new ArrayList<>();
    Outcome outcome =
        snippets.call(
            () -> {
              jars.addAll(Programs.maven(coordinates));
              return new Outcome.Done();
            });
    return goesOn(outcome) ? add(jars) : outcome;
  }

  /** A plugin's own code runs while it loads, so an interrupt must be able to end that. */
  private Outcome add(List<Path> paths) {
    Outcome outcome =
        snippets.call(
            () -> {
              for (String name : Plugins.load(paths.toArray(Path[]::new))) {
                System.out.println("Loaded the plugin " + name + ".");
              }
              return new Outcome.Done();
            });
    snippets.followPlugins();
    return outcome;
  }

  private static Outcome listAdded() {
    List<Path> added = Plugins.installed().extraClassPath();
    return new Outcome.Value(
        Display.text(
            added.isEmpty()
                ? "Nothing has been added."
                : added.stream().map(Path::toString).collect(Collectors.joining("\n"))));
  }
}
