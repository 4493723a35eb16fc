package dev.beltrami.graphs;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Eigenfields;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Network;
import dev.beltrami.plugin.ManifoldType;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.saving.SavedType;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Contributes the spaces {@code graph}, {@code graph-edges} and {@code hamming}. */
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
            Set.of(DiscreteSpectrum.class, HeatKernel.class, FiniteElements.class, Network.class),
            List.of("file", "laplacian"),
            GraphsPlugin::graph),
        new ManifoldType(
            "graph-edges",
            Set.of(DiscreteSpectrum.class, Eigenfields.class, Network.class),
            List.of("file"),
            arguments -> GraphEdges.of(Graph.read(required(arguments, "graph-edges", "file")))),
        new ManifoldType(
            "hamming",
            Set.of(DiscreteSpectrum.class, HeatKernel.class),
            List.of("length", "letters", "alphabet"),
            GraphsPlugin::hamming));
  }

  private static Graph graph(Map<String, String> arguments) {
    Graph graph = Graph.read(required(arguments, "graph", "file"));
    return switch (arguments.getOrDefault("laplacian", "combinatorial")) {
      case "combinatorial" -> graph;
      case "normalised", "normalized" -> graph.normalised();
      default ->
          throw new BeltramiException(
              "The laplacian of a graph is \"combinatorial\" or \"normalised\", not \""
                  + arguments.get("laplacian")
                  + "\".");
    };
  }

  private static Hamming hamming(Map<String, String> arguments) {
    int length = Integer.parseInt(required(arguments, "hamming", "length"));
    String alphabet = arguments.get("alphabet");
    if (alphabet != null && arguments.containsKey("letters")) {
      throw new BeltramiException(
          "The manifold hamming takes \"letters\" or \"alphabet\", but not both.");
    }
    return alphabet != null
        ? Hamming.of(length, alphabet)
        : Hamming.of(length, Integer.parseInt(arguments.getOrDefault("letters", "2")));
  }

  private static String required(Map<String, String> arguments, String manifold, String name) {
    return Optional.ofNullable(arguments.get(name))
        .orElseThrow(
            () ->
                new BeltramiException(
                    "The manifold %s needs the argument \"%s\".".formatted(manifold, name)));
  }

  @Override
  public List<String> imports() {
    return List.of("dev.beltrami.graphs.*");
  }

  @Override
  public List<SavedType> savedTypes() {
    return List.of(
        new SavedType("graph", Graph::rebuild),
        new SavedType("graph-edges", GraphEdges::rebuild),
        new SavedType("hamming", Hamming::rebuild));
  }
}
