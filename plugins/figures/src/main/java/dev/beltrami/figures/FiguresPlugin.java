package dev.beltrami.figures;

import dev.beltrami.plugin.Plugin;
import dev.beltrami.plugin.Renderer;
import java.util.List;
import java.util.Optional;

/** Shows figures in notebooks. */
public final class FiguresPlugin implements Plugin {
  @Override
  public String name() {
    return "figures";
  }

  @Override
  public List<String> imports() {
    return List.of("dev.beltrami.figures.*", "java.awt.Color");
  }

  @Override
  public List<Renderer> renderers() {
    return List.of(
        value -> value instanceof Figure figure ? Optional.of(figure.display()) : Optional.empty());
  }
}
