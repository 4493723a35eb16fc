package dev.beltrami.notebook.internal.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "install",
    description = "Installs the Jupyter kernel \"beltrami\", with its own copy of the jars.")
final class InstallCommand implements Callable<Integer> {
  @Option(
      names = "--prefix",
      paramLabel = "DIR",
      description =
          "Installs under DIR/share/jupyter, as for a virtual environment, instead of in your own Jupyter folder.")
  @Nullable Path prefix;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Kernelspec kernelspec = new Kernelspec(prefix);
    kernelspec.install();
    System.out.println("Installed the kernel \"beltrami\" in " + kernelspec.folder);
    return 0;
  }
}
