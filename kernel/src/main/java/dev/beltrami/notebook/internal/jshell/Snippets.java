package dev.beltrami.notebook.internal.jshell;

import dev.beltrami.Notices;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.notebook.internal.document.Outcome;
import dev.beltrami.notebook.internal.render.ValueDisplay;
import dev.beltrami.plugin.Plugins;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jdk.jshell.DeclarationSnippet;
import jdk.jshell.Diag;
import jdk.jshell.JShell;
import jdk.jshell.Snippet;
import jdk.jshell.SnippetEvent;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.SourceCodeAnalysis.Completeness;
import jdk.jshell.TypeDeclSnippet;
import jdk.jshell.UnresolvedReferenceException;
import jdk.jshell.VarSnippet;
import org.jspecify.annotations.Nullable;

/** Runs Java in a JShell, one declaration or statement after another. */
public final class Snippets implements AutoCloseable {
  public final JShell shell;
  public final SnippetLoader loader;
  public final Imports imports;
  private final Interrupts interrupts;
  private final Failures failures;
  private final Execution execution;
  private final Overloads overloads;

  /** The plugins whose jars and imports the compiler has. */
  private Plugins known;

  public Snippets(Interrupts interrupts, Failures failures) {
    this.interrupts = interrupts;
    this.failures = failures;
    Plugins plugins = Plugins.installed();
    loader = new SnippetLoader(plugins.classLoader());
    execution = new Execution(loader, interrupts);
    shell =
        JShell.builder()
            .executionEngine(execution, Map.of())
            .fileManager(LazyClassPath::new)
            .build();
    plugins.extraClassPath().forEach(entry -> shell.addToClasspath(entry.toString()));
    overloads = new Overloads(shell, failures);
    imports = new Imports(shell, plugins.imports());
    known = plugins;
  }

  /**
   * Gives the compiler the jars and imports of plugins that have been loaded or registered since.
   */
  public void followPlugins() {
    Plugins now = Plugins.installed();
    if (!now.equals(known)) {
      now.extraClassPath().stream()
          .skip(known.extraClassPath().size())
          .forEach(entry -> shell.addToClasspath(entry.toString()));
      imports.add(now.imports().stream().filter(name -> !known.imports().contains(name)).toList());
      known = now;
    }
  }

  /**
   * Runs the code from a place on, until a snippet fails.
   *
   * @param shown whether to show the value of a last expression that no semicolon follows
   */
  public Outcome run(Place start, boolean shown) {
    Object value = null;
    // JShell miscounts the lines of a snippet that begins with a line break.
    Place place = start.skipSpace();
    while (!place.rest().isEmpty() && !interrupts.isRequested()) {
      String rest = place.rest();
      SourceCodeAnalysis.CompletionInfo next = shell.sourceCodeAnalysis().analyzeCompletion(rest);
      if (next.completeness() == Completeness.EMPTY) {
        break;
      } else if (next.completeness() == Completeness.DEFINITELY_INCOMPLETE) {
        return Failures.compilation(
            place, "the code that begins here is not finished: is a bracket or a quote left open?");
      }
      boolean whole =
          next.completeness() == Completeness.CONSIDERED_INCOMPLETE
              || next.completeness() == Completeness.UNKNOWN;
      String source = whole ? rest : next.source();
      List<VarSnippet> before = validVariables().toList();
      int runs = execution.runs();
      List<SnippetEvent> events = evaluate(source, place);
      Object result = execution.takeResult();
      followPlugins();
      if (result instanceof Hooks.Exit exit) {
        return new Outcome.Exit(exit.status);
      }
      Optional<Outcome.Failure> failure = failure(events, place);
      if (failure.isEmpty()
          && execution.runs() == runs
          && events.stream()
              .anyMatch(
                  event ->
                      event.snippet().subKind().isExecutable() && event.status().isDefined())) {
        // JShell says nothing when javac crashes.
        failure =
            Optional.of(
                Failures.compilation(
                    place,
                    "the compiler of this JDK failed on this code. It may help to write out the types of its variables."));
      }
      revive(before);
      events.forEach(this::simplifyIntersection);
      if (failure.isPresent()) {
        return failure.get();
      }
      // JShell's analysis ends a snippet at its semicolon, and adds none to an expression.
      value =
          events.stream().anyMatch(Snippets::hasValue)
                  && !Code.bare(source).stripTrailing().endsWith(";")
              ? result
              : null;
      place = place.plus(rest.length() - (whole ? 0 : next.remaining().length())).skipSpace();
    }
    Object last = value;
    return last == null || !shown
        ? new Outcome.Done()
        : call(() -> new Outcome.Value(ValueDisplay.render(last)));
  }

  /** Runs work that may call the user's code or take long, so that an interrupt ends it. */
  public Outcome call(Callable<Outcome> work) {
    try {
      return interrupts.call(loader, work);
    } catch (ExecutionException failure) {
      return failures.thrown(Objects.requireNonNullElse(failure.getCause(), failure));
    }
  }

  /** Returns what became of the snippet itself, and not of those that depend on it. */
  private List<SnippetEvent> evaluate(String source, Place place) {
    Optional<TypeDeclSnippet> same =
        shell
            .types()
            .filter(
                type ->
                    type.source().strip().equals(source.strip())
                        && shell.status(type) == Snippet.Status.VALID)
            .findAny();
    if (same.isPresent()) {
      // Declaring a class again as it stands would only orphan its objects.
      failures.remember(same.get(), place);
      return List.of();
    }
    imports.makeWayFor(source);
    List<SnippetEvent> events = overloads.evaluate(source, place);
    events.forEach(this::clearOrphans);
    List<SnippetEvent> own = events.stream().filter(event -> event.causeSnippet() == null).toList();
    for (SnippetEvent event : own) {
      failures.remember(event.snippet(), place);
      if (event.snippet().subKind() == Snippet.SubKind.TEMP_VAR_EXPRESSION_SUBKIND) {
        shell.drop(event.snippet());
      } else if (event.snippet() instanceof VarSnippet variable) {
        loader.variables.forgive(variable.name());
      }
    }
    return own;
  }

  /**
   * A {@code List<Point>} would otherwise go on holding objects of a class Point that is no more.
   */
  private void clearOrphans(SnippetEvent event) {
    if (event.snippet() instanceof TypeDeclSnippet type
        && event.previousStatus().isDefined()
        && event.isSignatureChange()) {
      Pattern name = Pattern.compile("(?<![\\w.])" + Pattern.quote(type.name()) + "\\b");
      shell
          .variables()
          .filter(variable -> name.matcher(variable.typeName()).find())
          .forEach(variable -> loader.variables.clear(variable.name()));
    }
  }

  /**
   * JShell takes a variable away when its declaration would no longer compile, or a new one fails
   * to. Its value is still good, so it is declared again.
   */
  private void revive(List<VarSnippet> before) {
    Set<String> valid = validVariables().map(VarSnippet::name).collect(Collectors.toSet());
    for (VarSnippet variable : before) {
      if (!valid.contains(variable.name())) {
        redeclare(variable, variable.typeName());
      }
    }
  }

  /**
   * JDK 25's compiler crashes on any use of a {@code var} whose type is, or holds, an intersection.
   * Older ones see only the first bound of one that it holds, which for a list of manifolds may be
   * a capability.
   */
  private void simplifyIntersection(SnippetEvent event) {
    if (event.snippet() instanceof VarSnippet variable
        && variable.typeName().contains("&")
        && (Runtime.version().feature() > 21
            || variable.typeName().matches(".*<.*&" + Manifold.class.getName() + "\\b.*"))
        && shell.status(variable) == Snippet.Status.VALID) {
      String type = Code.withoutIntersections(variable.typeName());
      redeclare(variable, type);
      Notices.post(
          "This JDK cannot use the type that it infers for "
              + variable.name()
              + ", so it was given the type "
              + type
              + ". To choose another, declare the variable with that type instead of var.");
    }
  }

  private void redeclare(VarSnippet variable, String type) {
    loader.variables.keeping(
        variable.name(),
        () ->
            failures.remember(
                shell.eval(type + " " + variable.name() + ";").get(0).snippet(),
                failures.placeOf(variable)));
    execution.takeResult();
  }

  private Stream<VarSnippet> validVariables() {
    return shell.variables().filter(variable -> shell.status(variable) == Snippet.Status.VALID);
  }

  private static boolean hasValue(SnippetEvent event) {
    Snippet.SubKind kind = event.snippet().subKind();
    return kind == Snippet.SubKind.TEMP_VAR_EXPRESSION_SUBKIND
        || kind == Snippet.SubKind.VAR_VALUE_SUBKIND
        || kind == Snippet.SubKind.OTHER_EXPRESSION_SUBKIND;
  }

  private Optional<Outcome.Failure> failure(List<SnippetEvent> events, Place place) {
    for (SnippetEvent event : events) {
      if (event.status() == Snippet.Status.REJECTED) {
        return Optional.of(
            Failures.compilation(
                place, shell.diagnostics(event.snippet()).filter(Diag::isError).toList()));
      } else if (event.exception() instanceof UnresolvedReferenceException unresolved) {
        return Optional.of(unresolved(unresolved.getSnippet()));
      } else if (event.exception() != null) {
        return Optional.of(failures.thrown(event.exception()));
      } else if (event.snippet() instanceof VarSnippet variable
          && event.status() != Snippet.Status.VALID) {
        return Optional.of(unresolved(variable));
      }
    }
    return Optional.empty();
  }

  private Outcome.Failure unresolved(DeclarationSnippet declared) {
    List<String> missing =
        Stream.concat(
                shell.unresolvedDependencies(declared),
                shell.diagnostics(declared).map(error -> error.getMessage(Locale.ROOT)))
            .toList();
    return Failures.compilation(
        failures.placeOf(declared),
        declared.name()
            + " cannot be used yet, because it needs something that is missing or does not compile: "
            + String.join(", ", missing));
  }

  /** A variable of the cells, with its declared type. */
  public record Variable(String name, String type, @Nullable Object value) {}

  /** The variables that cells can use, in the order of their declarations. */
  public List<Variable> variables() {
    return validVariables()
        .map(
            variable ->
                new Variable(
                    variable.name(), variable.typeName(), loader.variables.get(variable.name())))
        .toList();
  }

  @Override
  public void close() {
    shell.close();
  }
}
