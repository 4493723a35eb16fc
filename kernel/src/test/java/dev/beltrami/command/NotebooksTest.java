package dev.beltrami.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The notebooks reach their targets, and the manual's code runs. */
class NotebooksTest {
  @TempDir Path folder;

  /** The number that follows a label in a notebook's output. */
  static double number(String output, String label) {
    Matcher matcher = Pattern.compile(Pattern.quote(label) + "(-?\\d+\\.\\d+)").matcher(output);
    assertThat(matcher.find()).as(label).isTrue();
    return Double.parseDouble(matcher.group(1));
  }

  private String reproduce(String name) throws Exception {
    Shell shell = new Shell(folder);
    shell.javaOptions.addAll(List.of("-Duser.language=en", "-Duser.country=US"));
    return shell.beltrami("reproduce", name).succeeded().out();
  }

  @Test
  void thePendulumsFieldIsLearnedToTwoPercent() throws Exception {
    String output = reproduce("pendulum-hamiltonian");
    assertThat(output).contains("converged after");
    assertThat(number(output, "fresh points: ")).isLessThan(2);
    assertThat(number(output, "hold the true trajectory in ")).isGreaterThan(80);
    assertThat(folder.resolve("out/pendulum-hamiltonian/figure-4-pendulum.png")).isNotEmptyFile();
  }

  @Test
  void theKernelsNotebookShowsWhatItClaims() throws Exception {
    String output = reproduce("matern-kernels");
    assertThat(number(output, "geodesic Gaussian ")).isLessThan(-1);
    assertThat(number(output, "off by up to ")).isEqualTo(0.32);
    assertThat(number(output, "The classifier:        accuracy "))
        .isGreaterThan(number(output, "The true probability:  accuracy ") - 5);
  }

  /** The Java blocks of each page run in order, as one script. */
  @Test
  void theManualsCodeRuns() throws Exception {
    try (Stream<Path> pages = Files.list(Shell.ROOT.resolve("docs"))) {
      for (Path page :
          Stream.concat(
                  Stream.of(Shell.ROOT.resolve("README.md")),
                  pages.filter(file -> file.toString().endsWith(".md")))
              .toList()) {
        String code =
            Pattern.compile("```java\n(.*?)```", Pattern.DOTALL)
                .matcher(Files.readString(page))
                .results()
                .map(block -> block.group(1))
                .collect(Collectors.joining());
        if (!code.isEmpty()) {
          new Shell(folder)
              .beltrami(
                  "run",
                  Files.writeString(folder.resolve(page.getFileName() + ".jsh"), code).toString())
              .succeeded();
        }
      }
    }
  }
}
