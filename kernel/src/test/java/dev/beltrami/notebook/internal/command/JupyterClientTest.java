package dev.beltrami.notebook.internal.command;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The installed kernel, under Jupyter's own clients. */
class JupyterClientTest {
  @TempDir Path folder;
  private Shell shell;

  @BeforeEach
  void enterTheFolder() {
    shell = new Shell(folder);
  }

  @ParameterizedTest
  @ValueSource(strings = {"test_protocol.py", "test_interrupts.py", "test_process.py"})
  void theKernelServesJupyterClient(String script) throws Exception {
    Jupyter.install(shell);
    Jupyter.python(shell, script);
  }

  @Test
  void theKernelPassesJupytersOwnTest() throws Exception {
    Jupyter.install(shell, "jupyter_kernel_test");
    Jupyter.python(shell, "test_conformance.py");
  }

  @Test
  void theDragonRunsThroughNbclient() throws Exception {
    Jupyter.install(shell, "nbclient", "nbformat");
    Jupyter.python(
        shell,
        "run_notebook.py",
        Shell.ROOT.resolve("notebooks/dragon.ipynb"),
        folder.resolve("dragon.ipynb"));
    String result = Files.readString(folder.resolve("dragon.ipynb"));
    assertThat(result.split("\"image/png\": \"iVBOR", -1)).hasSizeGreaterThan(4);
    assertThat(
            Pattern.compile("RMSE over all 100179 vertices: (\\d+[.,]\\d+)")
                .matcher(result)
                .results()
                .map(found -> Double.parseDouble(found.group(1).replace(',', '.'))))
        .singleElement()
        .matches(error -> error < 0.5);
  }

  @Test
  void theNotebooksAndWhatTheRunnerWritesAreValid() throws Exception {
    Jupyter.install(shell, "nbformat");
    shell.write(
        "all.ipynb",
        """
        {"nbformat": 4, "nbformat_minor": 5, "metadata": {}, "cells": [
          {"cell_type": "code", "id": "a", "metadata": {"tags": ["parameters"]}, "source": "int n = 1; System.err.println(n); n"},
          {"cell_type": "code", "id": "b", "metadata": {}, "source": ["display(Plot.surface(Circle.unit()));\\n", "1 / (n - 2)"]},
          {"cell_type": "code", "id": "c", "metadata": {}, "source": "n"}]}
        """);
    assertThat(shell.beltrami("run", "all.ipynb", "-p", "n=2").status()).isEqualTo(1);
    try (Stream<Path> files = Files.list(Shell.ROOT.resolve("notebooks"))) {
      Jupyter.python(
          shell,
          "validate.py",
          Stream.concat(
                  Stream.of(folder.resolve("out/all/all.ipynb")),
                  files.filter(file -> file.toString().endsWith(".ipynb")))
              .toArray(Path[]::new));
    }
  }
}
