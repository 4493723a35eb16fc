package dev.beltrami.notebook.internal.command;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's code runs. The notebooks run in {@code reproduce --check}. */
class ManualTest {
  @TempDir Path folder;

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
