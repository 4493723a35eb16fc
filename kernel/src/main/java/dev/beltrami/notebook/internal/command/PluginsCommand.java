package dev.beltrami.notebook.internal.command;

import dev.beltrami.notebook.internal.cells.PluginList;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;

@Command(
    name = "plugins",
    description = "Lists the plugins, where they came from and what they provide.")
final class PluginsCommand implements Callable<Integer> {
  /** Discovery itself reports, on standard error, each plugin that failed. */
  @Override
  public Integer call() {
    System.out.println(PluginList.describe());
    return 0;
  }
}
