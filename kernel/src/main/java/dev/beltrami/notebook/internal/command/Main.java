package dev.beltrami.notebook.internal.command;

import dev.beltrami.BeltramiException;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The {@code beltrami} command. It exits with 1 if the work fails, and with 2 if it is misused. */
@Command(
    name = "beltrami",
    description = "Gaussian processes and random fields on manifolds.",
    mixinStandardHelpOptions = true,
    scope = ScopeType.INHERIT,
    versionProvider = Version.class,
    subcommands = {
      ReproduceCommand.class,
      RunCommand.class,
      LabCommand.class,
      InstallCommand.class,
      UninstallCommand.class,
      PluginsCommand.class,
      NewPluginCommand.class
    })
public final class Main {
  private Main() {}

  public static void main(String[] arguments) {
    System.setProperty("java.awt.headless", "true");
    // In the C locale JDK 17 would print every κ as a question mark.
    System.setOut(
        new PrintStream(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8));
    System.setErr(
        new PrintStream(new FileOutputStream(FileDescriptor.err), true, StandardCharsets.UTF_8));
    System.exit(
        new CommandLine(new Main())
            .setExpandAtFiles(false)
            .setExecutionExceptionHandler(Main::explain)
            .execute(arguments));
  }

  private static int explain(Exception failure, CommandLine command, CommandLine.ParseResult parsed)
      throws Exception {
    if (!(failure instanceof BeltramiException || failure instanceof IOException)) {
      throw failure;
    }
    command
        .getErr()
        .println("beltrami: " + (failure instanceof IOException ? failure : failure.getMessage()));
    return 1;
  }

  /** The folder of the notebooks that come with Beltrami. */
  static Path notebooks() {
    return bundled("notebooks");
  }

  /** A folder of the checkout, or of the unpacked archive. */
  static Path bundled(String name) {
    Path folder =
        Path.of(System.getProperty("beltrami.home", "")).resolve(name).toAbsolutePath().normalize();
    if (!Files.isDirectory(folder)) {
      throw new BeltramiException(
          "There is no folder " + folder + ". Start this command through the beltrami launcher.");
    }
    return folder;
  }
}
