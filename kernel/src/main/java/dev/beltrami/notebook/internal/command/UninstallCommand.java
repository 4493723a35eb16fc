package dev.beltrami.notebook.internal.command;

import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
    name = "uninstall",
    description = "Removes the Jupyter kernel \"beltrami\" and its copy of the jars.")
final class UninstallCommand implements Callable<Integer> {
  @Option(
      names = "--prefix",
      paramLabel = "DIR",
      description = "Removes the kernel that was installed with the same --prefix.")
  @Nullable Path prefix;

  @Override
  public Integer call() throws IOException {
    Kernelspec kernelspec = new Kernelspec(prefix);
    System.out.println(
        (kernelspec.uninstall()
                ? "Removed the kernel \"beltrami\" from "
                : "There is no kernel to remove in ")
            + kernelspec.folder);
    return 0;
  }
}
