package dev.beltrami.graphs.internal.io;

import dev.beltrami.BeltramiException;
import dev.beltrami.linalg.SymmetricSparse;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The saved form of a graph: the names of its vertices, and each edge once. */
public final class SavedGraph {
  private SavedGraph() {}

  public static SavedForm write(List<String> names, SymmetricSparse laplacian) {
    IntStream.Builder from = IntStream.builder();
    IntStream.Builder to = IntStream.builder();
    DoubleStream.Builder weights = DoubleStream.builder();
    for (int row = 0; row < laplacian.size(); row++) {
      for (int entry = laplacian.start(row); entry < laplacian.start(row + 1); entry++) {
        if (laplacian.column(entry) > row) {
          from.add(row);
          to.add(laplacian.column(entry));
          weights.add(-laplacian.value(entry));
        }
      }
    }
    return SavedForm.of("graph")
        .withTexts("names", names)
        .with("from", from.build().toArray())
        .with("to", to.build().toArray())
        .with("weights", weights.build().toArray());
  }

  public static Edges read(SavedForm form) {
    Edges edges = new Edges("The saved graph", edge -> "Edge " + edge, "");
    List<String> names = form.texts("names");
    names.forEach(edges.names()::number);
    int[] from = form.integers("from");
    int[] to = form.integers("to");
    double[] weights = form.numbers("weights");
    if (names.isEmpty()
        || edges.names().size() != names.size()
        || from.length != weights.length
        || to.length != weights.length
        || IntStream.concat(Arrays.stream(from), Arrays.stream(to))
            .anyMatch(end -> end < 0 || end >= names.size())) {
      throw new BeltramiException(
          "A graph needs vertices with names that differ, and two of them and a weight for each edge.");
    }
    for (int edge = 0; edge < weights.length; edge++) {
      edges.add(from[edge], to[edge], weights[edge], edge);
    }
    return edges;
  }
}
