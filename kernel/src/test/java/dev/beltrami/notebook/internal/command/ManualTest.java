package dev.beltrami.notebook.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.notebook.internal.runner.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * The manual's code runs, and its links lead somewhere. The notebooks run in {@code reproduce
 * --check}. To try only some pages, set MANUAL_PAGES to a regular expression for their names.
 */
class ManualTest {
  @TempDir Path folder;

  /** Runs notebooks one after another, each with its own variables, in one warm process. */
  public static void main(String[] notebooks) throws IOException {
    int failures = 0;
    for (String notebook : notebooks) {
      if (Run.execute(Path.of(notebook), Path.of("out"), Map.of()) != 0) {
        System.err.println("The page of " + notebook + " failed.");
        failures++;
      }
    }
    System.exit(failures);
  }

  /** A page's Java blocks run as cells, beside the notebooks' data, and draw its pictures. */
  @Test
  void theManualsCodeRuns() throws Exception {
    Path data = Files.createDirectory(folder.resolve("data"));
    try (Stream<Path> files = Files.list(Shell.ROOT.resolve("notebooks/data"))) {
      for (Path file : files.toList()) {
        Files.copy(file, data.resolve(file.getFileName()));
      }
    }
    List<String> command =
        Processes.java(Processes.classPath(), ManualTest.class, Shell.OPTIMISING);
    Shell shell = new Shell(folder);
    List<Path> pictures = new ArrayList<>();
    for (Path page : pages()) {
      String name = Run.name(page), text = Files.readString(page);
      String[] cells = found("(?s)```java\n(.*?)```", text).toArray(String[]::new);
      if (cells.length > 0) {
        command.add(shell.notebook(name + ".ipynb", cells).toString());
      }
      for (String picture : found("!\\[[^]]*]\\((?:docs/|\\.\\./)?pictures/([^)]+)\\)", text)) {
        pictures.add(folder.resolve("out").resolve(name).resolve(picture));
      }
    }
    shell.run(command.toArray(String[]::new)).succeeded();
    assertThat(pictures).allSatisfy(picture -> assertThat(picture).isNotEmptyFile());
  }

  @Test
  void everyLinkHasItsTarget() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : pages()) {
      for (String link : found("]\\((?!https?:)([^) ]+)\\)", prose(page))) {
        String[] parts = link.split("#", 2);
        Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
        if (!Files.exists(target) || (parts.length == 2 && !anchors(target).contains(parts[1]))) {
          broken.add(page.getFileName() + ": " + link);
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  private static List<Path> pages() throws IOException {
    String wanted = System.getenv().getOrDefault("MANUAL_PAGES", ".*");
    try (Stream<Path> files = Files.walk(Shell.ROOT.resolve("docs"))) {
      return Stream.concat(Stream.of(Shell.ROOT.resolve("README.md")), files.sorted())
          .filter(file -> file.toString().endsWith(".md") && Run.name(file).matches(wanted))
          .toList();
    }
  }

  private static String prose(Path page) throws IOException {
    return Files.readString(page).replaceAll("(?s)```.*?```", "");
  }

  /** The anchors that GitHub gives to a page's headings. */
  private static List<String> anchors(Path page) throws IOException {
    return found("(?m)^#+ (.*)$", prose(page)).stream()
        .map(heading -> heading.toLowerCase(Locale.ROOT).replaceAll("[^\\p{L}\\p{Nd} _-]", ""))
        .map(heading -> heading.replace(' ', '-'))
        .toList();
  }

  private static List<String> found(String regex, String text) {
    return Pattern.compile(regex).matcher(text).results().map(match -> match.group(1)).toList();
  }
}
