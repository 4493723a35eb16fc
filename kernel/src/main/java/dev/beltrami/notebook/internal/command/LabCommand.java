package dev.beltrami.notebook.internal.command;

import dev.beltrami.BeltramiException;
import dev.beltrami.notebook.internal.jupyter.Lifetime;
import dev.beltrami.notebook.internal.runner.Terminal;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.regex.Pattern;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Unmatched;

@Command(
    name = "lab",
    description =
        "Installs the kernel and opens Jupyter on the bundled notebooks, or on a folder or notebook that you name. Other options are passed to Jupyter.")
final class LabCommand implements Callable<Integer> {
  private static final boolean WINDOWS = File.separatorChar == '\\';

  private static final Pattern NAMES_FOLDER =
      Pattern.compile("--(notebook-dir|\\w+\\.(root_dir|notebook_dir))(=.*)?");

  /** Jupyter's options whose value, in the next word, may be a path but is not one to open. */
  private static final Pattern TAKES_VALUE =
      Pattern.compile("--(\\w+\\.\\w+|[a-z]+-dir|config|certfile|keyfile|client-ca|browser|sock)");

  @Option(
      names = "--yes",
      description =
          "If there is no Jupyter, installs JupyterLab into a private virtual environment without asking.")
  boolean yes;

  @Unmatched List<String> forJupyter = new ArrayList<>();

  private final Path environment = Kernelspec.userData().resolve("beltrami-lab").toAbsolutePath();

  @Override
  public Integer call() throws IOException, InterruptedException {
    new InstallCommand().call();
    Optional<List<String>> found = find();
    List<String> command = new ArrayList<>(found.isPresent() ? found.get() : offer());
    command.addAll(arguments(forJupyter, Path.of(""), Main.notebooks()));
    // Ctrl-C reaches Jupyter too, which asks before it ends its kernels.
    Lifetime.onInterruptSignal(() -> {});
    return Processes.run(command, Path.of("."));
  }

  /**
   * Jupyter runs in the caller's folder, so that relative paths mean what they do in the shell. It
   * is sent to the bundled notebooks unless the caller names a folder or a file to open.
   */
  static List<String> arguments(List<String> given, Path caller, Path notebooks) {
    List<String> arguments = new ArrayList<>();
    boolean placed = false;
    String previous = "";
    for (String word : given) {
      boolean path = !word.startsWith("-") && !TAKES_VALUE.matcher(previous).matches();
      boolean own = path && exists(caller, word);
      boolean bundled = path && !own && exists(notebooks, word);
      arguments.add(bundled ? notebooks.resolve(word).toString() : word);
      placed |= own || bundled || NAMES_FOLDER.matcher(word).matches();
      previous = word;
    }
    if (!placed) {
      arguments.add("--notebook-dir=" + notebooks);
    }
    return arguments;
  }

  /** A word need not be a valid path. */
  private static boolean exists(Path folder, String word) {
    File file = new File(word);
    return (file.isAbsolute() ? file : new File(folder.toAbsolutePath().toFile(), word)).exists();
  }

  /** The user's own Jupyter comes before ours. */
  private Optional<List<String>> find() throws IOException {
    Optional<Path> program = onPath("jupyter-lab", "jupyter-notebook");
    if (program.isPresent()) {
      return Optional.of(List.of(program.get().toString()));
    }
    Optional<Path> python = python();
    for (String module : List.of("jupyterlab", "notebook")) {
      // As after "pip install --user", whose programs are often not on the PATH.
      if (python.isPresent()
          && Processes.output(
                  List.of(
                      python.get().toString(),
                      "-c",
                      "import %s as m; print(m.__name__)".formatted(module)))
              .strip()
              .equals(module)) {
        return Optional.of(List.of(python.get().toString(), "-m", module));
      }
    }
    return Optional.of(inEnvironment("jupyter-lab"))
        .filter(Files::isExecutable)
        .map(ours -> List.of(ours.toString()));
  }

  private List<String> offer() throws IOException, InterruptedException {
    String missing = "Neither JupyterLab nor Jupyter Notebook was found. ";
    String python =
        python()
            .orElseThrow(
                () ->
                    new BeltramiException(
                        missing
                            + "They need Python 3: install that, and run \"beltrami lab\" again. \"beltrami run\" needs neither."))
            .toString();
    if (!yes && !agrees(missing + "Install JupyterLab into " + environment + "? [y/N] ")) {
      throw new BeltramiException(
          missing
              + "Run \"beltrami lab --yes\" to install JupyterLab into a private virtual environment, or install it yourself with \"python3 -m pip install jupyterlab\".");
    }
    step(
        List.of(python, "-m", "venv", environment.toString()),
        "On Debian and Ubuntu it needs the package python3-venv.");
    step(
        List.of(inEnvironment("python").toString(), "-m", "pip", "install", "jupyterlab"),
        "See pip's messages above. Run \"beltrami lab\" to try again.");
    return List.of(inEnvironment("jupyter-lab").toString());
  }

  /** Waits only for someone at a terminal. An answer that was piped in counts too. */
  private static boolean agrees(String question) throws IOException {
    if (!Terminal.isPresent() && System.in.available() == 0) {
      return false;
    }
    System.err.print(question);
    System.err.flush();
    String answer =
        new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8)).readLine();
    return answer != null && answer.strip().matches("(?i)y(es)?");
  }

  private static void step(List<String> command, String advice)
      throws IOException, InterruptedException {
    if (Processes.run(command, Path.of(".")) != 0) {
      throw new BeltramiException("\"" + String.join(" ", command) + "\" failed. " + advice);
    }
  }

  private Path inEnvironment(String program) {
    return environment.resolve(WINDOWS ? "Scripts/" + program + ".exe" : "bin/" + program);
  }

  private static Optional<Path> python() {
    return onPath("python3", "python");
  }

  private static Optional<Path> onPath(String... programs) {
    List<Path> folders = Processes.paths(Objects.requireNonNullElse(System.getenv("PATH"), ""));
    return Arrays.stream(programs)
        .flatMap(
            program ->
                folders.stream()
                    .map(folder -> folder.resolve(WINDOWS ? program + ".exe" : program)))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .findFirst();
  }
}
