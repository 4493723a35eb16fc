package dev.beltrami.command;

import dev.beltrami.BeltramiException;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;

@Command(name = "lab", description = "Installs the kernel and opens Jupyter on the notebooks.")
final class LabCommand implements Callable<Integer> {
  @Override
  public Integer call() throws IOException, InterruptedException {
    new InstallCommand().call();
    Path jupyter =
        Stream.of("jupyter-lab", "jupyter-notebook")
            .flatMap(LabCommand::onPath)
            .findFirst()
            .orElseThrow(
                () ->
                    new BeltramiException(
                        "Neither JupyterLab nor Jupyter Notebook is on the PATH. Install one, for"
                            + " example with \"pipx install jupyterlab\", and run this again."));
    return Processes.run(List.of(jupyter.toString()), Main.notebooks());
  }

  private static Stream<Path> onPath(String program) {
    return Arrays.stream(
            Objects.requireNonNullElse(System.getenv("PATH"), "").split(File.pathSeparator, -1))
        .filter(folder -> !folder.isBlank())
        .flatMap(folder -> Stream.of(Path.of(folder, program), Path.of(folder, program + ".exe")))
        .filter(file -> Files.isRegularFile(file) && Files.isExecutable(file))
        .map(Path::toAbsolutePath);
  }
}
