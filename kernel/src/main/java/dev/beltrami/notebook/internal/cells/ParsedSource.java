package dev.beltrami.notebook.internal.cells;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.Tree;
import com.sun.source.util.DocTrees;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.tools.JavaFileObject;
import javax.tools.SimpleJavaFileObject;
import javax.tools.ToolProvider;

/** A file of Java that is parsed for its declarations and their Javadoc, but not compiled. */
record ParsedSource(DocTrees trees, CompilationUnitTree unit) {
  static ParsedSource of(String text) {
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
    try {
      return new ParsedSource(DocTrees.instance(task), task.parse().iterator().next());
    } catch (IOException exception) {
      throw new UncheckedIOException(exception);
    }
  }

  /** The plain text of a comment that comes without its declaration. */
  static Optional<String> plain(String comment) {
    ParsedSource source = of("/** " + comment + " */ class Documented {}");
    return source.classes().findFirst().flatMap(source::comment);
  }

  /** Every class, nested or not. */
  Stream<ClassTree> classes() {
    return classes(unit.getTypeDecls());
  }

  private static Stream<ClassTree> classes(List<? extends Tree> trees) {
    return trees.stream()
        .filter(ClassTree.class::isInstance)
        .map(ClassTree.class::cast)
        .flatMap(tree -> Stream.concat(Stream.of(tree), classes(tree.getMembers())));
  }

  /** The Javadoc of a declaration, as plain text. */
  Optional<String> comment(Tree declaration) {
    return Optional.ofNullable(trees.getDocCommentTree(TreePath.getPath(unit, declaration)))
        .map(new CommentText(trees)::of);
  }
}
