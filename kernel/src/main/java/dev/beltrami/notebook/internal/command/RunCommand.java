package dev.beltrami.notebook.internal.command;

import dev.beltrami.BeltramiException;
import dev.beltrami.notebook.internal.jupyter.Lifetime;
import dev.beltrami.notebook.internal.runner.Run;
import dev.beltrami.notebook.internal.runner.Terminal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "run", description = "Runs one notebook (.ipynb) or script (.jsh), without Python.")
final class RunCommand implements Callable<Integer> {
  @Parameters(
      paramLabel = "FILE",
      description =
          "The notebook or script. A notebook runs in its own folder, and a script in the current one.")
  Path file = Path.of("");

  @Option(
      names = "-p",
      paramLabel = "name=value",
      description = "Sets a variable of the notebook's cell that is tagged \"parameters\".")
  Map<String, String> parameters = new LinkedHashMap<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Writes the results to DIR/NAME, where NAME is the file's name without its extension (default: ${DEFAULT-VALUE}).")
  Path out = Path.of("out");

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (!Files.isRegularFile(file)) {
      throw new BeltramiException("There is no file " + file + ".");
    }
    if (System.getProperty(Run.CALLER_FOLDER) != null) {
      Lifetime.endWithParent();
    } else if (Run.isNotebook(file)) {
      return inItsFolder(file, out, parameters) == 0 ? 0 : 1;
    }
    return Run.execute(file, out, parameters);
  }

  /** Jupyter starts a notebook in its own folder, and only a new Java process can change folder. */
  static int inItsFolder(Path notebook, Path out, Map<String, String> parameters)
      throws IOException, InterruptedException {
    Path absolute = notebook.toAbsolutePath();
    List<String> command =
        Processes.beltrami(
            Processes.classPath(),
            "-D" + Run.CALLER_FOLDER + "=" + Path.of("").toAbsolutePath(),
            "-D" + Terminal.PROPERTY + "=" + Terminal.isPresent());
    command.addAll(List.of("run", absolute.toString(), "--out", out.toAbsolutePath().toString()));
    parameters.forEach((name, value) -> command.addAll(List.of("-p", name + "=" + value)));
    return Processes.run(command, Objects.requireNonNull(absolute.getParent()));
  }
}
