package dev.beltrami.notebook.internal.cells;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;

/** The documentation of a class whose jar has its source under {@code META-INF/sources}. */
final class Javadoc {
  private final Class<?> type;
  private final ParsedSource source;
  private final ClassTree tree;

  private Javadoc(Class<?> type, ParsedSource source, ClassTree tree) {
    this.type = type;
    this.source = source;
    this.tree = tree;
  }

  /** By the full name that the class has in code. */
  static Optional<Javadoc> of(String name, ClassLoader loader) {
    try {
      return of(loader.loadClass(name.replaceAll("(?<=\\.[A-Z]\\w{0,99})\\.", "\\$")));
    } catch (ClassNotFoundException | NoClassDefFoundError absent) {
      return Optional.empty();
    }
  }

  private static Optional<Javadoc> of(Class<?> type) {
    String file = "/META-INF/sources/" + type.getNestHost().getName().replace('.', '/') + ".java";
    try (InputStream in = type.getResourceAsStream(file)) {
      if (in == null) {
        return Optional.empty();
      }
      ParsedSource source = ParsedSource.of(new String(in.readAllBytes(), StandardCharsets.UTF_8));
      return source
          .classes()
          .filter(tree -> tree.getSimpleName().contentEquals(type.getSimpleName()))
          .findFirst()
          .map(tree -> new Javadoc(type, source, tree));
    } catch (IOException exception) {
      throw new UncheckedIOException(exception);
    }
  }

  /** The class's name, its comment, and the names of its methods. */
  String type() {
    String methods =
        Arrays.stream(type.getMethods())
            .filter(method -> !method.getDeclaringClass().equals(Object.class))
            .map(java.lang.reflect.Method::getName)
            .filter(name -> !List.of("equals", "hashCode", "toString").contains(name))
            .distinct()
            .sorted()
            .collect(Collectors.joining(", "));
    return entry(type.getCanonicalName(), source.comment(tree))
        + (methods.isEmpty() ? "" : "\n\n" + CommentText.wrap(methods, "    Methods: ", "      "));
  }

  /** The method that has these parameters, or else each that has this name. */
  Optional<String> overload(String name, String parameters) {
    return members(name, method -> simpleTypes(parameters(method)).equals(simpleTypes(parameters)))
        .or(() -> member(name));
  }

  private static String parameters(MethodTree method) {
    return method.getParameters().stream().map(Javadoc::bare).collect(Collectors.joining(", "));
  }

  /** A list of parameters without their names, packages and type arguments. */
  private static String simpleTypes(String parameters) {
    return erased(parameters)
        .replace("...", "[]")
        .replaceAll("final |\\w+\\.|(?<!,)\\s\\w+(?=,|$)|\\s", "");
  }

  /** Code without its type arguments. */
  static String erased(String code) {
    String shorter = code.replaceAll("<[^<>]*>", "");
    return shorter.equals(code) ? code : erased(shorter);
  }

  /** Each public field, method or {@code <init>} of this name, with its comment. */
  Optional<String> member(String name) {
    return members(name, method -> true);
  }

  private Optional<String> members(String name, Predicate<MethodTree> wanted) {
    List<String> entries = new ArrayList<>();
    for (Tree member : tree.getMembers()) {
      if (member instanceof MethodTree method
          && method.getName().contentEquals(name)
          && isPublic(method)
          && wanted.test(method)) {
        String title =
            method.getReturnType() == null
                ? type.getSimpleName()
                : (method.getModifiers().getFlags().contains(Modifier.STATIC) ? "static " : "")
                    + bare(method.getReturnType())
                    + " "
                    + type.getSimpleName()
                    + "."
                    + name;
        entries.add(entry(title + "(" + parameters(method) + ")", comment(name, types(method))));
      } else if (member instanceof VariableTree field
          && field.getName().contentEquals(name)
          && (type.isInterface() || field.getModifiers().getFlags().contains(Modifier.PUBLIC))) {
        entries.add(
            entry(
                bare(field.getType()) + " " + type.getSimpleName() + "." + name,
                source.comment(field)));
      }
    }
    if (entries.isEmpty() && type.isRecord()) {
      // A record's components are described in the record's own comment.
      Arrays.stream(type.getRecordComponents())
          .filter(component -> component.getName().equals(name))
          .map(
              component ->
                  component.getType().getSimpleName()
                      + " "
                      + type.getSimpleName()
                      + "."
                      + name
                      + "()")
          .forEach(title -> entries.add(entry(title, source.comment(tree))));
    }
    return Optional.of(String.join("\n\n", entries)).filter(text -> !text.isEmpty());
  }

  /** Code without its annotations. */
  private static String bare(Tree code) {
    return code.toString().replaceAll("@\\w+(\\([^)]*\\))?\\s+", "");
  }

  private boolean isPublic(MethodTree method) {
    Set<Modifier> flags = method.getModifiers().getFlags();
    return flags.contains(Modifier.PUBLIC)
        || (type.isInterface() && !flags.contains(Modifier.PRIVATE));
  }

  private static List<String> types(MethodTree method) {
    return method.getParameters().stream()
        .map(parameter -> parameter.getType().toString())
        .toList();
  }

  /** A method's own comment, or else the one that it inherits. */
  private Optional<String> comment(String name, List<String> parameters) {
    return tree.getMembers().stream()
        .filter(
            member ->
                member instanceof MethodTree method
                    && method.getName().contentEquals(name)
                    && types(method).equals(parameters))
        .findFirst()
        .flatMap(source::comment)
        .or(
            () ->
                Stream.concat(
                        Stream.<Class<?>>ofNullable(type.getSuperclass()),
                        Arrays.stream(type.getInterfaces()))
                    .flatMap(
                        parent ->
                            of(parent).flatMap(theirs -> theirs.comment(name, parameters)).stream())
                    .findFirst());
  }

  /** A signature, with its comment indented below it. */
  static String entry(String title, Optional<String> comment) {
    return title + comment.map(text -> "\n" + text.replaceAll("(?m)^(?=.)", "    ")).orElse("");
  }
}
