package dev.beltrami.data;

import dev.beltrami.plugin.Plugin;
import dev.beltrami.plugin.Renderer;
import java.util.List;
import java.util.Optional;

/** Makes this package and Tablesaw known to notebooks, and shows tables. */
public final class DataPlugin implements Plugin {
  @Override
  public String name() {
    return "data";
  }

  @Override
  public List<String> imports() {
    return List.of("dev.beltrami.data.*", "tech.tablesaw.api.*");
  }

  @Override
  public List<Renderer> renderers() {
    return List.of(
        value -> mayBeTable(value.getClass()) ? TableDisplay.render(value) : Optional.empty());
  }

  /** By name, so that Tablesaw is not loaded until a notebook has used it. */
  private static boolean mayBeTable(Class<?> type) {
    return type.getName().startsWith("tech.tablesaw.")
        || type.getName().startsWith("dev.beltrami.data.internal.column.")
        || type.getName().equals("dev.beltrami.data.TableBuilder");
  }
}
