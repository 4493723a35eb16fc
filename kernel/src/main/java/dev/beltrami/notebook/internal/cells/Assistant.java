package dev.beltrami.notebook.internal.cells;

import dev.beltrami.notebook.internal.jshell.Code;
import dev.beltrami.notebook.internal.jshell.Snippets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import jdk.jshell.SourceCodeAnalysis;
import jdk.jshell.SourceCodeAnalysis.Completeness;
import jdk.jshell.SourceCodeAnalysis.Documentation;

/** Answers an editor's questions about code that has not been run. */
final class Assistant {
  private static final Pattern MAGIC_NAME = Pattern.compile("(?:^|\\n)[ \\t]*(%%?\\w*)\\z");

  /** JShell writes {@code Type Owner.method(…)} and {@code Owner(…)}. */
  private static final Pattern CALLABLE = Pattern.compile("(?:([\\w.]+)\\.)?(\\w+)\\(");

  /** A member that is named by its class, as in {@code Matern.nu}, at the end of a text. */
  private static final Pattern MEMBER =
      Pattern.compile("(?<![\\w.])((?:\\w++\\.)*[A-Z]\\w*+)(?:\\.|::|#)(\\w++)\\z");

  private final Snippets snippets;
  private final SourceCodeAnalysis analysis;

  Assistant(Snippets snippets) {
    this.snippets = snippets;
    analysis = snippets.shell.sourceCodeAnalysis();
  }

  Evaluator.Readiness readiness(String code) {
    if (code.stripLeading().startsWith("%%")) {
      return code.endsWith("\n\n") ? Evaluator.Readiness.COMPLETE : Evaluator.Readiness.INCOMPLETE;
    } else if (Magics.question(code).isPresent()) {
      return Evaluator.Readiness.COMPLETE;
    }
    SourceCodeAnalysis.CompletionInfo next = analysis.analyzeCompletion(Magics.blanked(code));
    while (next.completeness().isComplete()
        && next.completeness() != Completeness.UNKNOWN
        && !next.remaining().isBlank()) {
      next = analysis.analyzeCompletion(next.remaining());
    }
    return switch (next.completeness()) {
      case DEFINITELY_INCOMPLETE, CONSIDERED_INCOMPLETE -> Evaluator.Readiness.INCOMPLETE;
      case UNKNOWN -> Evaluator.Readiness.INVALID;
      default -> Evaluator.Readiness.COMPLETE;
    };
  }

  Evaluator.Completions complete(String code, int cursor) {
    Matcher magic = MAGIC_NAME.matcher(code.substring(0, cursor));
    if (magic.find()) {
      return new Evaluator.Completions(
          magic.start(1), Magics.names().filter(name -> name.startsWith(magic.group(1))).toList());
    }
    for (String context : contexts(code.substring(0, cursor))) {
      int[] start = {0};
      List<String> texts =
          analysis.completionSuggestions(context, context.length(), start).stream()
              .map(SourceCodeAnalysis.Suggestion::continuation)
              .distinct()
              .toList();
      if (!texts.isEmpty()) {
        return new Evaluator.Completions(cursor - context.length() + start[0], texts);
      }
    }
    return new Evaluator.Completions(cursor, List.of());
  }

  /**
   * Texts that end as this one does. JShell takes a text as one snippet, so the first has the
   * cell's earlier statements in a block, where their variables are known, and the second has none.
   */
  private List<String> contexts(String code) {
    String rest = Magics.blanked(code);
    StringBuilder statements = new StringBuilder();
    SourceCodeAnalysis.CompletionInfo next = analysis.analyzeCompletion(rest);
    while (next.completeness() == Completeness.COMPLETE
        && Code.bare(next.source()).matches("(?s).*[;}]\\s*")) {
      String source = next.source();
      String bare = Code.bare(source).strip();
      boolean declaration =
          bare.startsWith("import ")
              || (Code.methodName(source).isPresent() && !bare.startsWith("record "));
      statements.append(declaration ? "" : source + "\n");
      rest = next.remaining();
      next = analysis.analyzeCompletion(rest);
    }
    return statements.length() == 0 ? List.of(rest) : List.of("{" + statements + rest, rest);
  }

  Optional<String> inspect(String code, int cursor) {
    int end = cursor;
    while (end < code.length() && Character.isJavaIdentifierPart(code.charAt(end))) {
      end++;
    }
    String head = code.substring(0, end);
    boolean called = code.substring(end).stripLeading().startsWith("(");
    // JShell knows an instance's members only on an expression, and a cast makes one.
    Matcher member = MEMBER.matcher(head);
    String onInstance =
        member.find() ? "((" + member.group(1) + ") null)." + member.group(2) : head;
    String dotted = member.replaceFirst("$1.$2");
    return Stream.of(
            called ? dotted + "(" : dotted,
            dotted + "(",
            onInstance + "(",
            onInstance,
            head.substring(0, openCall(head)))
        .distinct()
        .flatMap(text -> contexts(text).stream())
        .map(
            text ->
                analysis.documentation(text, text.length(), true).stream()
                    .map(this::describe)
                    .distinct()
                    .collect(Collectors.joining("\n\n")))
        .filter(text -> !text.isEmpty())
        .findFirst();
  }

  /** The place after the last bracket that is still open. */
  private static int openCall(String text) {
    String bare = Code.bare(text);
    int at = bare.length();
    for (int depth = 0; at > 0; at--) {
      depth += bare.charAt(at - 1) == ')' ? 1 : bare.charAt(at - 1) == '(' ? -1 : 0;
      if (depth < 0) {
        break;
      }
    }
    return at;
  }

  private String describe(Documentation found) {
    // JDK 25 writes a record's components after its name, as in Owner(int x).x().
    String signature = found.signature().replaceFirst("\\([^()]*\\)(?=\\.)", "");
    String plain = Javadoc.erased(signature);
    String theirs =
        Javadoc.entry(signature, Optional.ofNullable(found.javadoc()).flatMap(ParsedSource::plain));
    Matcher callable = CALLABLE.matcher(plain);
    if (callable.find()) {
      String parameters = plain.substring(callable.end(), plain.lastIndexOf(')'));
      return Optional.ofNullable(callable.group(1))
          .flatMap(this::source)
          .flatMap(owner -> owner.overload(callable.group(2), parameters))
          .or(
              () ->
                  source(callable.group().replace("(", ""))
                      .map(type -> type.member("<init>").orElse(signature) + "\n\n" + type.type()))
          .orElse(theirs);
    }
    // What is left is "Type", "Enum.CONSTANT", "Owner.field:Type" or "variable:Type".
    String[] parts = plain.split(":", 2);
    int dot = parts[0].lastIndexOf('.');
    if (parts.length == 1 || dot > 0) {
      return source(parts[0])
          .map(Javadoc::type)
          .or(
              () ->
                  source(parts[0].substring(0, Math.max(0, dot)))
                      .flatMap(owner -> owner.member(parts[0].substring(dot + 1))))
          .orElse(theirs);
    }
    return signature.replaceFirst(":", ": ")
        + source(parts[1]).map(type -> "\n\n" + type.type()).orElse("");
  }

  private Optional<Javadoc> source(String type) {
    return snippets
        .imports
        .meanings(type)
        .flatMap(name -> Javadoc.of(name, snippets.loader).stream())
        .findFirst();
  }
}
