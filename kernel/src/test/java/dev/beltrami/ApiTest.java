package dev.beltrami;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.lang.model.element.Element;
import javax.lang.model.element.ElementKind;
import javax.lang.model.element.ExecutableElement;
import javax.lang.model.element.Modifier;
import javax.lang.model.element.TypeElement;
import javax.lang.model.type.TypeKind;
import javax.lang.model.util.ElementFilter;
import javax.lang.model.util.Elements;
import javax.lang.model.util.Types;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What is public stays public, and is documented. {@code api.txt} lists it. */
class ApiTest {
  private static final Path ROOT = Path.of(System.getProperty("beltrami.root"));

  /** The Spark module runs this test too, on its own sources and list: only it has Spark. */
  private static final String MODULE = System.getProperty("beltrami.api", "kernel");

  private static final Path LIST = ROOT.resolve(MODULE + "/src/test/resources/api.txt");

  /** Each public type and member by its signature, and whether it has the Javadoc that it needs. */
  private static final Map<String, Boolean> API = new TreeMap<>();

  @BeforeAll
  static void readTheSources() throws IOException {
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    try (StandardJavaFileManager files =
        compiler.getStandardFileManager(null, null, StandardCharsets.UTF_8)) {
      JavacTask task =
          (JavacTask)
              compiler.getTask(
                  null,
                  files,
                  null,
                  List.of("-proc:none"),
                  null,
                  files.getJavaFileObjectsFromPaths(sources()));
      List<String> names = new ArrayList<>();
      for (CompilationUnitTree unit : task.parse()) {
        unit.getTypeDecls().stream()
            .filter(ClassTree.class::isInstance)
            .forEach(
                type ->
                    names.add(unit.getPackageName() + "." + ((ClassTree) type).getSimpleName()));
      }
      Reader reader =
          new Reader(task.getElements(), task.getTypes(), Set.copyOf(Files.readAllLines(LIST)));
      names.stream()
          .filter(name -> !name.contains(".internal."))
          .map(task.getElements()::getTypeElement)
          .filter(ApiTest::isVisible)
          .forEach(reader::add);
    }
  }

  private static List<Path> sources() throws IOException {
    List<Path> sources = new ArrayList<>();
    for (String folder :
        MODULE.equals("kernel") ? List.of("core", "plugins", "kernel") : List.of(MODULE)) {
      try (Stream<Path> all = Files.walk(ROOT.resolve(folder))) {
        all.filter(
                file ->
                    ROOT.relativize(file)
                        .toString()
                        .replace('\\', '/')
                        .matches(
                            "(core|kernel|spark|plugins/(?!example/)[^/]+)/src/main/java/.*\\.java"))
            .forEach(sources::add);
      }
    }
    return sources;
  }

  private static boolean isVisible(Element element) {
    return element.getModifiers().contains(Modifier.PUBLIC)
        || element.getModifiers().contains(Modifier.PROTECTED);
  }

  private record Reader(Elements elements, Types types, Set<String> released) {
    void add(TypeElement type) {
      String name = brief(type);
      API.put(
          name + ":" + modifiers(type) + " " + type.getKind().toString().toLowerCase(Locale.ROOT),
          hasJavadoc(type));
      addSupertypes(name, type);
      for (Element member : elements.getAllMembers(type)) {
        Element owner = member.getEnclosingElement();
        // What a hidden superclass declares is seen as the type's own.
        if (!isVisible(member) || (!owner.equals(type) && isVisible(owner))) {
          continue;
        }
        if (member instanceof TypeElement nested) {
          add(nested);
        } else if (member instanceof ExecutableElement method) {
          add(name, type, method);
        } else {
          API.put(
              name
                  + "#"
                  + member.getSimpleName()
                  + ":"
                  + modifiers(member)
                  + " "
                  + brief(member.asType()),
              hasJavadoc(member));
        }
      }
    }

    private void addSupertypes(String name, TypeElement type) {
      for (var supertype : types.directSupertypes(type.asType())) {
        TypeElement parent = (TypeElement) types.asElement(supertype);
        if (!isVisible(parent)) {
          addSupertypes(name, parent);
        } else if (parent.getSuperclass().getKind() != TypeKind.NONE
            || parent.getKind().isInterface()) {
          API.put(name + " extends " + brief(parent), true);
        }
      }
    }

    private void add(String name, TypeElement type, ExecutableElement method) {
      String parameters =
          method.getParameters().stream()
              .map(parameter -> brief(parameter.asType()))
              .collect(Collectors.joining(", "));
      String line =
          name
              + "#"
              + method.getSimpleName()
              + "("
              + parameters
              + "):"
              + modifiers(method)
              + " "
              + brief(method.getReturnType());
      boolean overrides = method.getAnnotation(Override.class) != null;
      // A released method stays on the list when a new supertype comes to declare it.
      boolean inherited = overrides && !narrows(type, method) && !released.contains(line);
      if (!inherited && !isMadeByTheCompiler(type, method)) {
        API.put(line, overrides || hasJavadoc(method) || isImplicit(type, method));
      }
    }

    /** Whether no supertype's method of this name has the same result. */
    private boolean narrows(TypeElement type, ExecutableElement method) {
      return types.directSupertypes(type.asType()).stream()
          .map(supertype -> (TypeElement) types.asElement(supertype))
          .flatMap(parent -> ElementFilter.methodsIn(elements.getAllMembers(parent)).stream())
          .filter(other -> other.getSimpleName().equals(method.getSimpleName()))
          .noneMatch(
              other ->
                  types.isSameType(
                      types.erasure(other.getReturnType()), types.erasure(method.getReturnType())));
    }

    private static boolean isMadeByTheCompiler(TypeElement type, ExecutableElement method) {
      String name = method.getSimpleName().toString();
      return (type.getKind() == ElementKind.ENUM && name.matches("values|valueOf"))
          || (type.getKind() == ElementKind.RECORD && name.matches("equals|hashCode|toString"));
    }

    /** A record's own Javadoc covers its components, and a class's its plain constructor. */
    private static boolean isImplicit(TypeElement type, ExecutableElement method) {
      return method.getKind() == ElementKind.CONSTRUCTOR
          ? type.getKind() == ElementKind.RECORD || method.getParameters().isEmpty()
          : type.getRecordComponents().stream()
              .anyMatch(component -> component.getSimpleName().equals(method.getSimpleName()));
    }

    private boolean hasJavadoc(Element element) {
      return elements.getDocComment(element) != null;
    }

    private static String modifiers(Element element) {
      return Stream.of(Modifier.PROTECTED, Modifier.STATIC, Modifier.ABSTRACT)
          .filter(element.getModifiers()::contains)
          .map(modifier -> " " + modifier)
          .collect(Collectors.joining());
    }

    /** Without annotations, which JDKs print differently, and without well-known packages. */
    private static String brief(Object type) {
      return type.toString()
          .replaceAll(" ?@[\\w.]+ ", "")
          .replace("...", "[]")
          .replaceAll("\\b(dev\\.beltrami|java(\\.[a-z]+)+)\\.", "");
    }
  }

  @Test
  void nothingThatWasReleasedIsGone() throws IOException {
    assertThat(Files.readAllLines(LIST).stream().filter(line -> !API.containsKey(line)))
        .as("Programs written against a release use these")
        .isEmpty();
  }

  @Test
  void nothingBecomesPublicByAccident() throws IOException {
    Path current = Files.write(ROOT.resolve(MODULE + "/target/api.txt"), API.keySet());
    Set<String> listed = Set.copyOf(Files.readAllLines(LIST));
    assertThat(API.keySet().stream().filter(line -> !listed.contains(line)))
        .as(
            "To keep these for good, copy %s over %s. A new abstract method breaks plugins",
            current, LIST)
        .isEmpty();
  }

  @Test
  void allOfItHasJavadoc() {
    assertThat(API.keySet().stream().filter(signature -> !API.get(signature))).isEmpty();
  }
}
