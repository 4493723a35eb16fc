package dev.beltrami.notebook.internal.command;

import dev.beltrami.BeltramiException;
import dev.beltrami.notebook.internal.document.NotebookFile;
import dev.beltrami.notebook.internal.gallery.Gallery;
import dev.beltrami.notebook.internal.runner.Baseline;
import dev.beltrami.notebook.internal.runner.Manifest;
import dev.beltrami.notebook.internal.runner.Run;
import dev.beltrami.notebook.internal.runner.Summary;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "reproduce",
    description =
        "Runs the bundled notebooks and writes their figures and results. Needs no Python.")
final class ReproduceCommand implements Callable<Integer> {
  @Parameters(paramLabel = "NAME", description = "The notebooks to run (default: all).")
  List<String> names = new ArrayList<>();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Results go to DIR/NAME, and their gallery to DIR/index.html (default: ${DEFAULT-VALUE}).")
  Path out = Path.of("out");

  @Option(
      names = "--check",
      description =
          "Fails if a key result differs from notebooks/results.json by more than its tolerance, or is outside its bounds in notebooks/targets.csv.")
  boolean check;

  @Option(
      names = "--update",
      description =
          "Stores the new outputs in the bundled notebooks, and their key results in notebooks/results.json.")
  boolean update;

  @Option(
      names = "--jobs",
      paramLabel = "N",
      description =
          "Runs N notebooks at a time, and shares the cores among them (default: ${DEFAULT-VALUE}). With 1, you see each notebook's output as it runs.")
  int jobs = Math.min(2, Runtime.getRuntime().availableProcessors());

  @Spec CommandLine.Model.@Nullable CommandSpec spec;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (check && update) {
      throw new CommandLine.ParameterException(
          Objects.requireNonNull(spec).commandLine(), "Choose one of --check and --update.");
    } else if (jobs < 1) {
      throw new CommandLine.ParameterException(
          Objects.requireNonNull(spec).commandLine(), "--jobs must be at least 1.");
    }
    Path folder = Main.notebooks();
    List<String> known = known(folder);
    Baseline baseline = check || update ? new Baseline(folder, known) : null;
    List<Path> inputs =
        (names.isEmpty() ? known : names)
            .stream().distinct().map(name -> folder.resolve(name + ".ipynb")).toList();
    int together = Math.max(1, Math.min(jobs, inputs.size()));
    Manifest manifest =
        new Manifest(Version.current(), folder, out, NotebookRuns.threads(together));
    List<String> problems = new ArrayList<>();
    Set<String> failed =
        NotebookRuns.failing(inputs, out, together).stream()
            .map(Run::name)
            .collect(Collectors.toSet());
    for (Path input : inputs) {
      String name = Run.name(input);
      if (failed.contains(name)) {
        manifest.addFailed(name);
        problems.add(name + " failed.");
        continue;
      }
      NotebookFile executed = NotebookFile.read(Run.result(input, out));
      Summary summary = Summary.of(executed);
      manifest.add(name, summary);
      if (baseline != null) {
        problems.addAll(
            check ? baseline.check(name, summary) : baseline.update(name, executed, out));
      }
    }
    manifest.write();
    System.err.println("The figures are gathered in " + Gallery.write(folder, out, known, failed));
    if (!problems.isEmpty()) {
      throw new BeltramiException(String.join("\nbeltrami: ", problems));
    } else if (baseline != null) {
      System.err.println(
          check
              ? "Every key result agrees with the committed one."
              : "The notebooks and key results in " + folder + " are up to date.");
    }
    return 0;
  }

  private List<String> known(Path folder) throws IOException {
    List<String> known;
    try (Stream<Path> files = Files.list(folder)) {
      known =
          files.filter(file -> file.toString().endsWith(".ipynb")).map(Run::name).sorted().toList();
    }
    for (String name : names) {
      if (!known.contains(name)) {
        throw new BeltramiException(
            "No notebook is named \"" + name + "\". There are: " + String.join(", ", known) + ".");
      }
    }
    return known;
  }
}
