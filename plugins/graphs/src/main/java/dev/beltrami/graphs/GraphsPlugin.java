package dev.beltrami.graphs;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.plugin.ManifoldType;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.saving.SavedType;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Contributes the space {@code graph}. */
public final class GraphsPlugin implements Plugin {
  @Override
  public String name() {
    return "graphs";
  }

  @Override
  public List<ManifoldType> manifolds() {
    return List.of(
        new ManifoldType(
            "graph",
            Set.of(DiscreteSpectrum.class, HeatKernel.class),
            List.of("file"),
            GraphsPlugin::read));
  }

  private static Graph read(Map<String, String> arguments) {
    return Graph.read(
        Path.of(
            Optional.ofNullable(arguments.get("file"))
                .orElseThrow(
                    () ->
                        new BeltramiException("The manifold graph needs the argument \"file\"."))));
  }

  @Override
  public List<String> imports() {
    return List.of("dev.beltrami.graphs.*");
  }

  @Override
  public List<SavedType> savedTypes() {
    return List.of(new SavedType("graph", Graph::rebuild));
  }
}
