package dev.beltrami.notebook.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.notebook.internal.document.NotebookFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Runs the command, and other programs, as a user would: in a process, from a folder. */
final class Shell {
  static final Path ROOT = Path.of(System.getProperty("beltrami.root"));

  /** A process takes the options of the tests' own, which has only the quick compiler. */
  static final String OPTIMISING = "-XX:TieredStopAtLevel=4";

  final Map<String, String> environment = new HashMap<>();
  final List<String> javaOptions = new ArrayList<>();

  List<Path> classPath = Processes.classPath();
  Path home = ROOT;
  String input = "";
  private final Path folder;

  record Result(int status, String out, String err) {
    Result succeeded() {
      assertThat(status).as("%s%n%s", out, err).isZero();
      return this;
    }
  }

  Shell(Path folder) {
    this.folder = folder;
  }

  Path write(String name, String content) throws IOException {
    Files.createDirectories(folder.resolve(name).getParent());
    return Files.writeString(folder.resolve(name), content);
  }

  /** Writes a shell script that stands in for a program. */
  void program(String name, String script) throws IOException {
    assertThat(write(name, "#!/bin/sh\n" + script + "\n").toFile().setExecutable(true)).isTrue();
  }

  /** The first cell is tagged as holding the parameters. */
  Path notebook(String name, String... cells) throws IOException {
    List<Map<String, Object>> all =
        IntStream.range(0, cells.length)
            .mapToObj(
                index ->
                    Map.<String, Object>of(
                        "cell_type",
                        "code",
                        "source",
                        cells[index],
                        "metadata",
                        Map.of("tags", index == 0 ? List.of("parameters") : List.of())))
            .toList();
    return write(
        name,
        NotebookFile.JSON.toJson(
            Map.of(
                "nbformat",
                4,
                "nbformat_minor",
                4,
                "metadata",
                Map.of("mine", "kept"),
                "cells",
                all)));
  }

  Result beltrami(String... arguments) throws IOException, InterruptedException {
    List<String> command =
        Processes.beltrami(
            classPath,
            Stream.concat(Stream.of("-Dbeltrami.home=" + home), javaOptions.stream())
                .toArray(String[]::new));
    command.addAll(List.of(arguments));
    return run(command.toArray(String[]::new));
  }

  Result run(String... command) throws IOException, InterruptedException {
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    ProcessBuilder builder =
        new ProcessBuilder(command)
            .directory(folder.toFile())
            .redirectInput(
                Files.writeString(Files.createTempFile(folder, "in", ".txt"), input).toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().putAll(environment);
    Process process = builder.start();
    try {
      assertThat(process.waitFor(15, TimeUnit.MINUTES)).as("the process ends").isTrue();
      return new Result(process.exitValue(), Files.readString(out), Files.readString(err));
    } finally {
      process.destroyForcibly();
    }
  }
}
