package dev.beltrami.command;

import com.google.gson.GsonBuilder;
import dev.beltrami.AtomicFiles;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Stream;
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
          "Installs under DIR/share/jupyter, as for a virtual environment, and not for this user.")
  @Nullable Path prefix;

  @Override
  public Integer call() throws IOException {
    Path data =
        prefix != null
            ? prefix.resolve("share/jupyter")
            : userData(
                System.getenv(),
                System.getProperty("os.name", ""),
                Path.of(System.getProperty("user.home")));
    Path target = data.resolve("kernels/beltrami").toAbsolutePath().normalize();
    install(target);
    System.out.println("Installed the kernel \"beltrami\" in " + target);
    return 0;
  }

  /** Where Jupyter keeps one user's data. */
  static Path userData(Map<String, String> environment, String system, Path home) {
    Function<String, Optional<Path>> variable =
        name ->
            Optional.ofNullable(environment.get(name))
                .filter(value -> !value.isBlank())
                .map(Path::of);
    return variable
        .apply("JUPYTER_DATA_DIR")
        .orElseGet(
            () -> {
              if (system.startsWith("Mac")) {
                return home.resolve("Library/Jupyter");
              } else if (system.startsWith("Windows")) {
                return variable
                    .apply("APPDATA")
                    .map(folder -> folder.resolve("jupyter"))
                    .orElse(home.resolve(".jupyter/data"));
              }
              return variable
                  .apply("XDG_DATA_HOME")
                  .orElse(home.resolve(".local/share"))
                  .resolve("jupyter");
            });
  }

  /**
   * Each file is replaced atomically and the kernelspec last, so a running kernel keeps its jars.
   */
  private static void install(Path target) throws IOException {
    Path library = target.resolve("lib");
    List<Path> copies = new ArrayList<>();
    for (Path entry : Processes.classPath().stream().filter(Files::exists).toList()) {
      Path copy =
          library.resolve(
              Files.isDirectory(entry)
                  ? "classes-" + copies.size()
                  : String.valueOf(entry.getFileName()));
      try (Stream<Path> files = Files.walk(entry)) {
        for (Path file : files.filter(Files::isRegularFile).toList()) {
          AtomicFiles.write(
              copy.resolve(entry.relativize(file).toString()), out -> Files.copy(file, out));
        }
      }
      copies.add(copy);
    }
    List<String> command = Processes.beltrami(copies);
    command.addAll(List.of("kernel", "{connection_file}"));
    // A signal would kill the JVM, so interrupts come as messages.
    Map<String, Object> specification =
        new TreeMap<>(
            Map.of(
                "argv",
                command,
                "display_name",
                "Beltrami",
                "language",
                "java",
                "interrupt_mode",
                "message"));
    AtomicFiles.write(
        target.resolve("kernel.json"),
        out ->
            out.write(
                new GsonBuilder()
                    .setPrettyPrinting()
                    .disableHtmlEscaping()
                    .create()
                    .toJson(specification)
                    .getBytes(StandardCharsets.UTF_8)));
    try (Stream<Path> files = Files.list(library)) {
      for (Path stale :
          files
              .filter(file -> file.toString().endsWith(".jar") && !copies.contains(file))
              .toList()) {
        Files.delete(stale);
      }
    }
  }
}
