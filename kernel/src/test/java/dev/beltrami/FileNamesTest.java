package dev.beltrami;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaModifier;
import java.lang.reflect.Method;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A user can give a file's name wherever a {@link Path} goes. */
class FileNamesTest {
  /** The authors of readers and writers call these, and have a path by then. */
  private static final Set<Class<?>> FOR_PLUGINS = Set.of(InputFiles.class, AtomicFiles.class);

  @Test
  void everyPublicMethodThatTakesAPathAlsoTakesAString() {
    List<Method> takingPaths =
        ArchitectureTest.CLASSES.stream()
            .filter(type -> !type.getPackageName().contains(".internal"))
            .filter(type -> type.getModifiers().contains(JavaModifier.PUBLIC))
            .map(JavaClass::reflect)
            .filter(type -> !FOR_PLUGINS.contains(type) && type != Libraries.class)
            .flatMap(type -> Stream.of(type.getMethods()))
            .filter(method -> !withNames(method).equals(List.of(method.getParameterTypes())))
            .toList();
    assertThat(takingPaths).hasSizeGreaterThan(30).filteredOn(method -> !hasTwin(method)).isEmpty();
  }

  private static boolean hasTwin(Method method) {
    return Stream.of(method.getDeclaringClass().getMethods())
        .filter(other -> other.getName().equals(method.getName()))
        .anyMatch(other -> List.of(other.getParameterTypes()).equals(withNames(method)));
  }

  /** {@code Path...} becomes {@code String, String...}, so a call with none stays unambiguous. */
  private static List<Class<?>> withNames(Method method) {
    return Arrays.stream(method.getParameterTypes())
        .<Class<?>>flatMap(
            type ->
                type == Path[].class
                    ? Stream.of(String.class, String[].class)
                    : Stream.of(type == Path.class ? String.class : type))
        .toList();
  }

  @Test
  void onlyALeadingTildeIsTheHomeFolder() {
    Path home = Path.of(System.getProperty("user.home"));
    assertThat(InputFiles.path("~/data/rain.csv")).isEqualTo(home.resolve("data/rain.csv"));
    assertThat(InputFiles.path("~")).isEqualTo(home);
    assertThat(InputFiles.path("~$book.xlsx")).isEqualTo(Path.of("~$book.xlsx"));
    assertThat(InputFiles.path("data/~/rain.csv")).isEqualTo(Path.of("data/~/rain.csv"));
  }

  @Test
  void whatIsNoFileNameIsRefused() {
    assertThatThrownBy(() -> InputFiles.path("")).hasMessageContaining("empty");
    assertThatThrownBy(() -> InputFiles.path("a\0b")).isInstanceOf(BeltramiException.class);
    assertThatThrownBy(() -> InputFiles.path("https://example.invalid/rain.csv"))
        .hasMessageContaining("Download");
  }
}
