package dev.beltrami.fractional;

import dev.beltrami.plugin.Plugin;
import java.util.List;

/** Makes this package known to notebooks. */
public final class FractionalPlugin implements Plugin {
  @Override
  public String name() {
    return "fractional";
  }

  @Override
  public List<String> imports() {
    return List.of("dev.beltrami.fractional.*");
  }
}
