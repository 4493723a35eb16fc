package dev.beltrami.notebook.internal.cells;

import dev.beltrami.BeltramiException;
import dev.beltrami.Progress;
import dev.beltrami.notebook.internal.document.Outcome;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The programs that magics start. Their output is the cell's, and an interrupt ends them. */
final class Programs {
  private static final Pattern COORDINATES =
      Pattern.compile("([\\w.-]+):([\\w.-]+):([\\w.+-]+)(?::([\\w.-]+))?");

  private Programs() {}

  static Outcome bash(String script) throws InterruptedException {
    int status = run(List.of("bash", "-c", script));
    return status == 0
        ? new Outcome.Done()
        : Outcome.Failure.of("BashError", "The script ended with status " + status + ".");
  }

  /** The jars of these libraries and of all that they need. The user's Maven knows their mirror. */
  static List<Path> maven(List<String> coordinates) throws IOException, InterruptedException {
    if (coordinates.isEmpty()) {
      throw new BeltramiException(
          "%maven needs the coordinates of a library, as GROUP:ARTIFACT:VERSION.");
    }
    String project =
        """
        <project>
          <modelVersion>4.0.0</modelVersion>
          <groupId>dev.beltrami</groupId><artifactId>notebook</artifactId><version>0</version>
          <dependencies>%s</dependencies>
        </project>
        """
            .formatted(
                coordinates.stream().map(Programs::dependency).collect(Collectors.joining()));
    Path folder = Files.createTempDirectory("beltrami-maven");
    Path pom = folder.resolve("pom.xml");
    Path list = folder.resolve("classpath.txt");
    try (Progress unused = Progress.start("Resolving " + String.join(", ", coordinates))) {
      Files.writeString(pom, project);
      if (run(
              List.of(
                  File.separatorChar == '\\' ? "mvn.cmd" : "mvn",
                  "--batch-mode",
                  "--quiet",
                  "--file",
                  pom.toString(),
                  "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:build-classpath",
                  "-DincludeScope=runtime",
                  "-DoutputEncoding=UTF-8",
                  "-Dmdep.outputFile=" + list))
          != 0) {
        throw new BeltramiException(
            "Maven could not resolve "
                + String.join(", ", coordinates)
                + ". See its messages above.");
      }
      return Arrays.stream(Files.readString(list).strip().split(File.pathSeparator, -1))
          .filter(entry -> entry.endsWith(".jar"))
          .map(Path::of)
          .toList();
    } finally {
      // Maven's extensions may leave more, which is then the system's to remove.
      Stream.of(pom, list, folder).forEach(file -> file.toFile().delete());
    }
  }

  private static String dependency(String coordinates) {
    Matcher parts = COORDINATES.matcher(coordinates);
    if (!parts.matches()) {
      throw new BeltramiException(
          "\"" + coordinates + "\" is not GROUP:ARTIFACT:VERSION, with or without :CLASSIFIER.");
    }
    return "<dependency><groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version><classifier>%s</classifier></dependency>"
        .formatted(
            parts.group(1),
            parts.group(2),
            parts.group(3),
            Objects.requireNonNullElse(parts.group(4), ""));
  }

  private static int run(List<String> command) throws InterruptedException {
    Process process;
    try {
      process = new ProcessBuilder(command).start();
      process.getOutputStream().close();
    } catch (IOException exception) {
      throw new BeltramiException(
          command.get(0) + " cannot be started. Is it on the PATH that Jupyter has?", exception);
    }
    List<Thread> copiers =
        List.of(
            copy(process.getInputStream(), System.out), copy(process.getErrorStream(), System.err));
    try {
      int status = process.waitFor();
      for (Thread copier : copiers) {
        // What the script left running in the background may keep the pipe open.
        copier.join(1000);
      }
      return status;
    } catch (InterruptedException stopped) {
      Stream.concat(Stream.of(process.toHandle()), process.descendants())
          .toList()
          .forEach(ProcessHandle::destroyForcibly);
      throw stopped;
    }
  }

  private static Thread copy(InputStream from, OutputStream to) {
    Thread thread =
        new Thread(
            () -> {
              try (from) {
                from.transferTo(to);
              } catch (IOException closed) {
                // The process was ended, and its pipe with it.
              }
            },
            "beltrami-pipe");
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
