package dev.beltrami.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The installed kernel, under Jupyter's own Python clients. */
class JupyterClientTest {
  private static final String PYTHON =
      Objects.requireNonNullElse(System.getenv("BELTRAMI_PYTHON"), "/usr/bin/python3");

  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void install() throws Exception {
    shell = new Shell(folder);
    boolean present =
        Files.isExecutable(Path.of(PYTHON))
            && shell.run(PYTHON, "-c", "import nbclient, nbformat").status() == 0;
    assumeTrue(
        present || "true".equals(System.getenv("CI")),
        PYTHON + " with nbclient is needed. BELTRAMI_PYTHON names another Python.");
    shell.beltrami("install", "--prefix", "a prefix").succeeded();
    shell.environment.putAll(
        Map.of(
            "JUPYTER_PATH",
            folder.resolve("a prefix/share/jupyter").toString(),
            "JUPYTER_RUNTIME_DIR",
            folder.toString()));
  }

  private void python(String script, Path... files) throws Exception {
    shell
        .run(
            Stream.concat(
                    Stream.of(
                        PYTHON,
                        Shell.ROOT.resolve("kernel/src/test/python").resolve(script).toString()),
                    Arrays.stream(files).map(Path::toString))
                .toArray(String[]::new))
        .succeeded();
  }

  @Test
  void theKernelSpeaksTheProtocol() throws Exception {
    python("test_protocol.py");
  }

  @Test
  void theDragonRunsThroughNbclient() throws Exception {
    python(
        "run_notebook.py",
        Shell.ROOT.resolve("notebooks/dragon.ipynb"),
        folder.resolve("dragon.ipynb"));
    String result = Files.readString(folder.resolve("dragon.ipynb"));
    assertThat(result.split("\"image/png\": \"iVBOR", -1)).hasSize(1 + 4);
    assertThat(NotebooksTest.number(result, "RMSE over all 100179 vertices: ")).isLessThan(0.5);
  }

  @Test
  void theNotebooksAndWhatTheRunnerWritesAreValid() throws Exception {
    Files.writeString(
        folder.resolve("all.ipynb"),
        """
        {"nbformat": 4, "nbformat_minor": 5, "metadata": {}, "cells": [
          {"cell_type": "code", "id": "a", "metadata": {"tags": ["parameters"]}, "source": "int n = 1; System.err.println(n); n"},
          {"cell_type": "code", "id": "b", "metadata": {}, "source": ["display(Plot.surface(Circle.unit()));\\n", "1 / (n - 2)"]},
          {"cell_type": "code", "id": "c", "metadata": {}, "source": "n"}]}
        """);
    assertThat(shell.beltrami("run", "all.ipynb", "-p", "n=2").status()).isEqualTo(1);
    try (Stream<Path> files = Files.list(Shell.ROOT.resolve("notebooks"))) {
      python(
          "validate.py",
          Stream.concat(
                  Stream.of(folder.resolve("out/all/all.ipynb")),
                  files.filter(file -> file.toString().endsWith(".ipynb")))
              .toArray(Path[]::new));
    }
  }
}
