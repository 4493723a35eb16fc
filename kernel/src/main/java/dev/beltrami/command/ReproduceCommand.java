package dev.beltrami.command;

import dev.beltrami.BeltramiException;
import dev.beltrami.runner.Gallery;
import dev.beltrami.runner.Run;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reproduce",
    description = "Runs the papers' experiments and writes their figures, without Python.")
final class ReproduceCommand implements Callable<Integer> {
  @Parameters(paramLabel = "NAME", description = "The notebooks to run (default: all).")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Results go to DIR/NAME, and a page of them to DIR/index.html (default:"
              + " ${DEFAULT-VALUE}).")
  Path out = Path.of("out");

  @Override
  public Integer call() throws IOException, InterruptedException {
    List<String> known;
    try (Stream<Path> files = Files.list(Main.notebooks())) {
      known =
          files.filter(file -> file.toString().endsWith(".ipynb")).map(Run::name).sorted().toList();
    }
    for (String name : names) {
      if (!known.contains(name)) {
        throw new BeltramiException(
            "No notebook is named \"" + name + "\". There are: " + String.join(", ", known) + ".");
      }
    }
    List<String> failed = new ArrayList<>();
    for (String name : names.isEmpty() ? known : names) {
      if (!RunCommand.inItsFolder(Main.notebooks().resolve(name + ".ipynb"), out, Map.of())) {
        failed.add(name);
      }
    }
    System.err.println("The figures are gathered in " + Gallery.write(out, known).toAbsolutePath());
    if (!failed.isEmpty()) {
      throw new BeltramiException("Failed: " + String.join(", ", failed) + ".");
    }
    return 0;
  }
}
