package dev.beltrami.notebook.internal.command;

import dev.beltrami.BeltramiException;
import dev.beltrami.notebook.internal.jupyter.Lifetime;
import dev.beltrami.notebook.internal.runner.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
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
      return NotebookRuns.alone(file, out, parameters) ? 0 : 1;
    }
    return Run.execute(file, out, parameters);
  }
}
