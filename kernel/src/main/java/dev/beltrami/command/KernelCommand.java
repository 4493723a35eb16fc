package dev.beltrami.command;

import dev.beltrami.jupyter.JupyterKernel;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Unmatched;

@Command(
    name = "kernel",
    hidden = true,
    description = "Serves a Jupyter client. The kernelspec runs this.")
final class KernelCommand implements Callable<Integer> {
  @Parameters(index = "0", paramLabel = "CONNECTION_FILE")
  Path connectionFile = Path.of("");

  /** Clients may append options that are meant for Python's kernel. */
  @Unmatched List<String> ignored = new ArrayList<>();

  @Override
  public Integer call() throws IOException, InterruptedException {
    Processes.exitWithParent();
    // The process's own standard input is Jupyter's terminal, which no cell may wait on.
    System.setIn(InputStream.nullInputStream());
    JupyterKernel.start(connectionFile, Main.version());
    Thread.currentThread().join();
    return 0;
  }
}
