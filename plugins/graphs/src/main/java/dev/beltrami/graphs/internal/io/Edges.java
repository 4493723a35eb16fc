package dev.beltrami.graphs.internal.io;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Checks edges one by one, and assembles the Laplacian. */
public final class Edges {
  private final List<String> names;
  private final SymmetricSparse.Builder laplacian;
  private final Map<Ends, Double> seen = new HashMap<>();
  private int repeats;
  private int loops;

  private record Ends(int lower, int upper) {}

  public Edges(List<String> names) {
    this.names = names;
    laplacian = SymmetricSparse.builder(names.size());
  }

  /** Adds an edge. Errors begin with its place. */
  public void add(int one, int other, double weight, String place) {
    Numbers.requirePositive(weight, place + ": the weight");
    if (one == other) {
      loops++;
      return;
    }
    Double earlier = seen.putIfAbsent(new Ends(Math.min(one, other), Math.max(one, other)), weight);
    if (earlier == null) {
      laplacian.addEdge(one, other, weight);
    } else if (earlier == weight) {
      repeats++;
    } else {
      throw new BeltramiException(
          "%s: the edge between %s and %s has the weight %s, but had %s before. Edges have no direction: give each one weight."
              .formatted(place, names.get(one), names.get(other), weight, earlier));
    }
  }

  /** Reports the edges that were repeats or loops. */
  public Edges finish(String source) {
    if (repeats > 0) {
      Notices.post(
          source
              + " repeats "
              + repeats
              + " of its edges, in one direction or the other. Each counts once.");
    }
    if (loops > 0) {
      Notices.post(
          source
              + " has "
              + loops
              + " of its edges from a vertex to itself. They do not change the Laplacian.");
    }
    return this;
  }

  public List<String> names() {
    return names;
  }

  public SymmetricSparse laplacian() {
    return laplacian.build();
  }
}
