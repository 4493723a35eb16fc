package dev.beltrami.notebook.internal.cells;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.Trees;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** The documentation of a class whose jar has its source under {@code META-INF/sources}. */
final class Javadoc {
  private final Class<?> type;
  private final Trees trees;
  private final CompilationUnitTree unit;
  private final ClassTree tree;

  private Javadoc(Class<?> type, Trees trees, CompilationUnitTree unit, ClassTree tree) {
    this.type = type;
    this.trees = trees;
    this.unit = unit;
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
      String text = new String(in.readAllBytes(), StandardCharsets.UTF_8);
      JavaFileObject source =
          new SimpleJavaFileObject(URI.create("source:/Source.java"), JavaFileObject.Kind.SOURCE) {
            @Override
            public CharSequence getCharContent(boolean ignoreEncodingErrors) {
              return text;
            }
          };
      JavacTask task =
          (JavacTask)
              ToolProvider.getSystemJavaCompiler()
                  .getTask(null, null, problem -> {}, List.of("-proc:none"), null, List.of(source));
      CompilationUnitTree unit = task.parse().iterator().next();
      return classes(unit.getTypeDecls())
          .filter(tree -> tree.getSimpleName().contentEquals(type.getSimpleName()))
          .findFirst()
          .map(tree -> new Javadoc(type, Trees.instance(task), unit, tree));
    } catch (IOException exception) {
      throw new UncheckedIOException(exception);
    }
  }

  private static Stream<ClassTree> classes(List<? extends Tree> trees) {
    return trees.stream()
        .filter(ClassTree.class::isInstance)
        .map(ClassTree.class::cast)
        .flatMap(tree -> Stream.concat(Stream.of(tree), classes(tree.getMembers())));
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
    return entry(type.getCanonicalName(), comment(tree))
        + (methods.isEmpty() ? "" : "\n\n    Methods: " + methods);
  }

  /** Each public field, method or {@code <init>} of this name, with its comment. */
  Optional<String> member(String name) {
    List<String> entries = new ArrayList<>();
    for (Tree member : tree.getMembers()) {
      if (member instanceof MethodTree method
          && method.getName().contentEquals(name)
          && isPublic(method)) {
        String title =
            method.getReturnType() == null
                ? type.getSimpleName()
                : method.getReturnType() + " " + type.getSimpleName() + "." + name;
        entries.add(
            entry(
                title
                    + method.getParameters().stream()
                        .map(Object::toString)
                        .collect(Collectors.joining(", ", "(", ")")),
                comment(name, types(method))));
      } else if (member instanceof VariableTree field
          && field.getName().contentEquals(name)
          && field.getModifiers().getFlags().contains(Modifier.PUBLIC)) {
        entries.add(
            entry(field.getType() + " " + type.getSimpleName() + "." + name, comment(field)));
      }
    }
    return Optional.of(String.join("\n\n", entries)).filter(text -> !text.isEmpty());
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
        .flatMap(this::comment)
        .or(
            () ->
                Stream.concat(
                        Stream.<Class<?>>ofNullable(type.getSuperclass()),
                        Arrays.stream(type.getInterfaces()))
                    .flatMap(
                        parent ->
                            of(parent).flatMap(source -> source.comment(name, parameters)).stream())
                    .findFirst());
  }

  private Optional<String> comment(Tree member) {
    return Optional.ofNullable(trees.getDocComment(TreePath.getPath(unit, member)));
  }

  private static String entry(String title, Optional<String> comment) {
    return title + comment.map(text -> "\n" + plain(text).indent(4).stripTrailing()).orElse("");
  }

  /** A comment without its markup. */
  static String plain(String comment) {
    return comment
        .replaceAll("(?m)^ ", "")
        .replaceAll("</?(p|pre|em|i|b|ul|ol|code|blockquote)>|</li>", "")
        .replace("<li>", "- ")
        .replaceAll("\\{@link(?:plain)?\\s+#?[^\\s}]+\\s+([^}]+)}", "$1")
        .replaceAll("\\{@link(?:plain)?\\s+#?([^}]+)}", "$1")
        .replaceAll("\\{@\\w+\\s((?:[^{}]++|\\{(?:[^{}]++|\\{[^{}]*+})*+})*+)}", "$1")
        .replaceAll("(?m)^@param (\\w+)", "$1:")
        .replaceAll("(?m)^@return", "Returns")
        .replaceAll("(?m)^@throws", "Throws")
        .replace("&lt;", "<")
        .replace("&gt;", ">")
        .replace("&amp;", "&")
        .strip();
  }
}
