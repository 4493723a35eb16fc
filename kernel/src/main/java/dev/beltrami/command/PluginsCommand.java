package dev.beltrami.command;

import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.plugin.DenseBackend;
import dev.beltrami.plugin.FileFormat;
import dev.beltrami.plugin.KernelFamily;
import dev.beltrami.plugin.ManifoldType;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.plugin.Plugins;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.stream.Collectors;
import picocli.CommandLine.Command;

@Command(name = "plugins", description = "Lists the plugins that were discovered, and from where.")
final class PluginsCommand implements Callable<Integer> {
  /** Discovery itself reports, on standard error, each plugin that failed. */
  @Override
  public Integer call() {
    for (Plugins.Entry entry : Plugins.installed().entries()) {
      Plugin plugin = entry.plugin();
      System.out.println(plugin.name() + "  " + entry.origin());
      list("manifolds", plugin.manifolds(), ManifoldType::name);
      list("eigensolvers", plugin.eigensolvers(), Eigensolver::name);
      list("kernel families", plugin.kernelFamilies(), KernelFamily::name);
      list("dense back ends", plugin.denseBackends(), DenseBackend::name);
      list("file formats", plugin.fileFormats(), FileFormat::name);
      list("imports", plugin.imports(), name -> name);
    }
    System.out.println("Dense algebra in use: " + Dense.algebra().name());
    return 0;
  }

  private static <T> void list(String kind, List<T> items, Function<T, String> naming) {
    if (!items.isEmpty()) {
      System.out.println(
          "    " + kind + ": " + items.stream().map(naming).collect(Collectors.joining(", ")));
    }
  }
}
