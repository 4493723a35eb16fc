package dev.beltrami.vectorfields;

import dev.beltrami.plugin.Plugin;
import java.util.List;

/** Makes this package known to notebooks. */
public final class VectorFieldsPlugin implements Plugin {
  @Override
  public String name() {
    return "vector-fields";
  }

  @Override
  public List<String> imports() {
    return List.of("dev.beltrami.vectorfields.*");
  }
}
