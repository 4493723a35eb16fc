package dev.beltrami.notebook.internal.cells;

import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.plugin.DenseBackend;
import dev.beltrami.plugin.FileFormat;
import dev.beltrami.plugin.InferenceType;
import dev.beltrami.plugin.KernelFamily;
import dev.beltrami.plugin.LikelihoodType;
import dev.beltrami.plugin.ManifoldType;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.plugin.Plugins;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What was discovered, for {@code beltrami plugins} and {@code %plugins}. */
public final class PluginList {
  private PluginList() {}

  public static String describe() {
    List<String> lines = new ArrayList<>();
    for (Plugins.Entry entry : Plugins.installed().entries()) {
      Plugin plugin = entry.plugin();
      lines.add(plugin.name() + "  " + entry.origin());
      Stream.of(
              line("manifolds", plugin.manifolds(), ManifoldType::name),
              line("eigensolvers", plugin.eigensolvers(), Eigensolver::name),
              line("sparse solvers", plugin.sparseSolvers(), SparseSolver::name),
              line("kernel families", plugin.kernelFamilies(), KernelFamily::name),
              line("inference methods", plugin.inferenceMethods(), InferenceType::name),
              line("likelihoods", plugin.likelihoods(), LikelihoodType::name),
              line("dense back ends", plugin.denseBackends(), DenseBackend::name),
              line("file formats", plugin.fileFormats(), FileFormat::name),
              line("imports", plugin.imports(), name -> name))
          .filter(line -> !line.isEmpty())
          .forEach(lines::add);
    }
    lines.add("Your own jars are loaded from " + Plugins.userFolder());
    lines.add("Dense algebra in use: " + Dense.algebra().name());
    return String.join("\n", lines);
  }

  private static <T> String line(String kind, List<T> items, Function<T, String> naming) {
    return items.isEmpty()
        ? ""
        : "    " + kind + ": " + items.stream().map(naming).collect(Collectors.joining(", "));
  }
}
