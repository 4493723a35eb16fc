package dev.beltrami.notebook.internal.command;

import dev.beltrami.BeltramiException;
import dev.beltrami.notebook.internal.jupyter.JupyterKernel;
import dev.beltrami.notebook.internal.jupyter.Lifetime;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;

/**
 * What the kernelspec starts, with the connection file. It passes the command line's parser by,
 * which is slow to load, and ignores further options, which clients mean for Python's kernel.
 */
public final class KernelMain {
  private KernelMain() {}

  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    PrintStream log = System.err;
    try {
      if (arguments.length == 0) {
        throw new BeltramiException("The kernel needs a connection file.");
      }
      JupyterKernel kernel =
          JupyterKernel.start(Files.readString(Path.of(arguments[0])), Version.current());
      Lifetime.endWithParent();
      // Some clients send the signal although the kernelspec asks for messages.
      Lifetime.onInterruptSignal(kernel::interrupt);
    } catch (BeltramiException | IOException failure) {
      log.println("beltrami: " + (failure instanceof IOException ? failure : failure.getMessage()));
      System.exit(1);
    }
  }
}
