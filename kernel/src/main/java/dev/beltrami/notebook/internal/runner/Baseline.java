package dev.beltrami.notebook.internal.runner;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.notebook.internal.document.KeyResult;
import dev.beltrami.notebook.internal.document.NotebookFile;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What the notebooks must give: the key results in {@code results.json}, which an update rewrites,
 * and the bounds in {@code targets.csv}, which it must respect.
 */
public final class Baseline {
  private static final int VERSION = 1;

  private record Committed(int version, @Nullable Map<String, List<KeyResult>> notebooks) {}

  private record Target(String notebook, String result, double least, double most) {}

  private final Path folder;
  private final Path file;
  private final Map<String, List<KeyResult>> committed = new TreeMap<>();
  private final List<Target> targets = new ArrayList<>();

  public Baseline(Path folder, List<String> notebooks) throws IOException {
    this.folder = folder;
    file = folder.resolve("results.json");
    if (Files.exists(file)) {
      committed.putAll(readResults());
      committed.keySet().retainAll(notebooks);
    }
    Path bounds = folder.resolve("targets.csv");
    List<String> lines = Files.exists(bounds) ? Files.readAllLines(bounds) : List.of();
    for (int index = 1; index < lines.size(); index++) {
      if (!lines.get(index).isBlank()) {
        targets.add(target(lines.get(index), notebooks, bounds + ", line " + (index + 1)));
      }
    }
  }

  private Map<String, List<KeyResult>> readResults() throws IOException {
    Committed read;
    try {
      read = NotebookFile.JSON.fromJson(Files.readString(file), Committed.class);
    } catch (RuntimeException exception) {
      throw new BeltramiException(
          file + " is damaged. Restore it, or delete it and run reproduce --update.", exception);
    }
    if (read == null || read.version() != VERSION || read.notebooks() == null) {
      throw new BeltramiException(
          file
              + " is not a file of key results of version "
              + VERSION
              + ". Restore it, or delete it and run reproduce --update.");
    }
    return read.notebooks();
  }

  /** A result's name may hold commas, so the bounds are counted from the end. */
  private static Target target(String line, List<String> notebooks, String place) {
    Matcher parts = Pattern.compile("([^,]*),\"?(.*?)\"?,([^,]*),([^,]*)").matcher(line);
    if (!parts.matches() || !notebooks.contains(parts.group(1).strip())) {
      throw new BeltramiException(
          place
              + ": expected notebook,result,least,most, where the notebook is one of "
              + String.join(", ", notebooks)
              + ".");
    }
    try {
      return new Target(
          parts.group(1).strip(),
          parts.group(2).strip(),
          bound(parts.group(3), Double.NEGATIVE_INFINITY),
          bound(parts.group(4), Double.POSITIVE_INFINITY));
    } catch (NumberFormatException exception) {
      throw new BeltramiException(place + ": a bound is neither a number nor empty.", exception);
    }
  }

  private static double bound(String text, double otherwise) {
    return text.isBlank() ? otherwise : Double.parseDouble(text);
  }

  /** A sentence for each key result that has drifted, is missing or new, or misses its target. */
  public List<String> check(String name, Summary summary) {
    List<String> problems = missedTargets(name, summary);
    List<KeyResult> expected = committed.get(name);
    if (expected == null) {
      problems.add(name + " has no committed key results. Run reproduce --update " + name + ".");
      return problems;
    }
    Map<String, Double> values = values(summary);
    for (KeyResult result : expected) {
      Double value = values.remove(result.name());
      if (value == null) {
        problems.add(name + " no longer records \"" + result.name() + "\".");
      } else if (Math.abs(value - result.value()) > result.tolerance()) {
        problems.add(
            name
                + ": \""
                + result.name()
                + "\" has drifted to "
                + value
                + " from "
                + result.value()
                + ", by more than "
                + Numbers.brief(result.tolerance())
                + ".");
      }
    }
    values
        .keySet()
        .forEach(
            result ->
                problems.add(
                    name
                        + " records \""
                        + result
                        + "\", which is not committed. Run reproduce --update "
                        + name
                        + " to add it."));
    return problems;
  }

  /** Commits an executed notebook and its key results, or else says why not. */
  public List<String> update(String name, NotebookFile executed, Path out) throws IOException {
    Summary summary = Summary.of(executed);
    List<String> problems = missedTargets(name, summary);
    Stills.reduce(executed);
    Stills.faults(executed, List.of(folder.resolve(".."), out))
        .forEach(fault -> problems.add(name + " " + fault + "."));
    if (problems.isEmpty()) {
      executed.write(folder.resolve(name + ".ipynb"));
      committed.put(name, summary.results());
      NotebookFile.writeJson(file, new Committed(VERSION, committed));
    }
    return problems;
  }

  private List<String> missedTargets(String name, Summary summary) {
    Map<String, Double> values = values(summary);
    List<String> problems = new ArrayList<>();
    if (values.isEmpty()) {
      problems.add(name + " records no key result. Call result(name, value, tolerance) in a cell.");
    }
    for (Target target : targets.stream().filter(each -> each.notebook().equals(name)).toList()) {
      Double value = values.get(target.result());
      if (value == null) {
        problems.add(
            name + " has a target for \"" + target.result() + "\", and does not record it.");
      } else if (!(target.least() <= value && value <= target.most())) {
        problems.add(
            name
                + ": \""
                + target.result()
                + "\" is "
                + value
                + ", and misses its target of "
                + (value < target.least()
                    ? "at least " + Numbers.brief(target.least())
                    : "at most " + Numbers.brief(target.most()))
                + ".");
      }
    }
    return problems;
  }

  private static Map<String, Double> values(Summary summary) {
    Map<String, Double> values = new LinkedHashMap<>();
    summary.results().forEach(result -> values.put(result.name(), result.value()));
    return values;
  }
}
