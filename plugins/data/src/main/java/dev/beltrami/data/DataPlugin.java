package dev.beltrami.data;

import dev.beltrami.plugin.Plugin;
import java.util.List;

/** Makes this package known to notebooks. */
public final class DataPlugin implements Plugin {
  @Override
  public String name() {
    return "data";
  }

  @Override
  public List<String> imports() {
    return List.of("dev.beltrami.data.*");
  }
}
