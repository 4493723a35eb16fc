package dev.beltrami.notebook.internal.command;

import dev.beltrami.notebook.internal.runner.Run;
import dev.beltrami.notebook.internal.runner.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;

/**
 * Runs notebooks in processes of their own. Jupyter starts a notebook in its own folder, and only a
 * new Java process can change folder.
 */
final class NotebookRuns {
  private NotebookRuns() {}

  /** Runs one notebook on this terminal, and returns whether it succeeded. */
  static boolean alone(Path notebook, Path out, Map<String, String> parameters)
      throws IOException, InterruptedException {
    ProcessBuilder builder =
        process(notebook, out, "-D" + Terminal.PROPERTY + "=" + Terminal.isPresent());
    parameters.forEach(
        (name, value) -> builder.command().addAll(List.of("-p", name + "=" + value)));
    return Processes.run(builder) == 0;
  }

  /**
   * Runs so many notebooks at a time, and returns those that failed. Compiling cells and encoding
   * figures use one core, so two notebooks together finish sooner than one after the other.
   */
  static List<Path> failing(List<Path> notebooks, Path out, int jobs)
      throws IOException, InterruptedException {
    List<Callable<Boolean>> runs = new ArrayList<>();
    for (Path notebook : notebooks) {
      runs.add(
          () -> jobs == 1 ? alone(notebook, out, Map.of()) : besideOthers(notebook, out, jobs));
    }
    ExecutorService pool = Executors.newFixedThreadPool(jobs);
    try {
      List<Future<Boolean>> results = pool.invokeAll(runs);
      List<Path> failed = new ArrayList<>();
      for (int index = 0; index < notebooks.size(); index++) {
        if (!results.get(index).get()) {
          failed.add(notebooks.get(index));
        }
      }
      return failed;
    } catch (ExecutionException failure) {
      throw new IOException(failure.getCause());
    } finally {
      pool.shutdownNow();
    }
  }

  /** The cores that each of so many notebooks may use. */
  static int threads(int jobs) {
    return Math.max(1, Runtime.getRuntime().availableProcessors() / jobs);
  }

  /** Its output is held back until it ends, so that no two notebooks' lines are mixed. */
  private static boolean besideOthers(Path notebook, Path out, int jobs)
      throws IOException, InterruptedException {
    System.err.println("Running " + Run.name(notebook) + ".");
    Path printed = Files.createTempFile("beltrami", ".out");
    Path reported = Files.createTempFile("beltrami", ".err");
    printed.toFile().deleteOnExit();
    reported.toFile().deleteOnExit();
    ProcessBuilder builder =
        process(
                notebook,
                out,
                "-D" + Terminal.PROPERTY + "=false",
                "-XX:ActiveProcessorCount=" + threads(jobs))
            .redirectOutput(printed.toFile())
            .redirectError(reported.toFile());
    // OpenBLAS's threads wait for one another, which is very slow on cores that they must share.
    builder.environment().putIfAbsent("OPENBLAS_NUM_THREADS", String.valueOf(threads(jobs)));
    int status = Processes.run(builder);
    synchronized (NotebookRuns.class) {
      Files.copy(reported, System.err);
      Files.copy(printed, System.out);
    }
    return status == 0;
  }

  private static ProcessBuilder process(Path notebook, Path out, String... javaOptions) {
    Path absolute = notebook.toAbsolutePath();
    List<String> options = new ArrayList<>(List.of(javaOptions));
    options.add("-D" + Run.CALLER_FOLDER + "=" + Path.of("").toAbsolutePath());
    List<String> command =
        Processes.beltrami(Processes.classPath(), options.toArray(String[]::new));
    command.addAll(1, Processes.PATIENT_COMPILER);
    command.addAll(List.of("run", absolute.toString(), "--out", out.toAbsolutePath().toString()));
    return Processes.onThisTerminal(command, Objects.requireNonNull(absolute.getParent()));
  }
}
