package dev.beltrami.inference.internal.precision;

import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** The part of some finite elements that lies around a point, with a free boundary. */
final class Patch implements FiniteElements {
  /** The points that lie wholly on the patch. */
  final int[] observed;

  private final FiniteElements whole;
  private final int[] vertices;

  /** The place of each of the whole's vertices among the patch's, or −1. */
  private final int[] places;

  private Patch(FiniteElements whole, int[] vertices, int[] observed) {
    this.whole = whole;
    this.vertices = vertices;
    this.observed = observed;
    places = new int[whole.mass().size()];
    Arrays.fill(places, -1);
    for (int place = 0; place < vertices.length; place++) {
      places[vertices[place]] = place;
    }
  }

  /**
   * The fewest vertices, by their steps from one of the points, that hold so many of the points.
   */
  static Patch around(FiniteElements whole, Points points, int centre, int count) {
    int[] first = {0};
    whole.basisValues(
        points.range(centre, centre + 1), (point, function, value) -> first[0] = function);
    int[] order = breadthFirst(whole.stiffness(), first[0]);
    int[] ranks = new int[order.length];
    for (int rank = 0; rank < order.length; rank++) {
      ranks[order[rank]] = rank;
    }
    int[] needed = new int[points.size()];
    whole.basisValues(
        points,
        (point, function, value) -> needed[point] = Math.max(needed[point], ranks[function] + 1));
    // Points on a boundary that holds the field need no vertex, and tell nothing of it.
    int size = Arrays.stream(needed).filter(own -> own > 0).sorted().limit(count).max().orElse(1);
    return new Patch(
        whole,
        Arrays.copyOf(order, size),
        IntStream.range(0, needed.length)
            .filter(point -> needed[point] > 0 && needed[point] <= size)
            .toArray());
  }

  /** All the vertices, one connected component after another. */
  private static int[] breadthFirst(SymmetricSparse graph, int first) {
    int[] order = new int[graph.size()];
    BitSet reached = new BitSet();
    int count = 0;
    for (int done = 0, next = first; done < order.length; done++) {
      if (done == count) {
        next = reached.nextClearBit(done == 0 ? first : next == first ? 0 : next);
        reached.set(next);
        order[count++] = next;
      }
      for (int entry = graph.start(order[done]); entry < graph.start(order[done] + 1); entry++) {
        if (!reached.get(graph.column(entry))) {
          reached.set(graph.column(entry));
          order[count++] = graph.column(entry);
        }
      }
    }
    return order;
  }

  int size() {
    return vertices.length;
  }

  @Override
  public SymmetricSparse stiffness() {
    SymmetricSparse inside = whole.stiffness().select(vertices);
    SymmetricSparse.Builder edges = SymmetricSparse.builder(size());
    for (int row = 0; row < size(); row++) {
      for (int entry = inside.start(row); entry < inside.start(row + 1); entry++) {
        if (inside.column(entry) <= row) {
          edges.addEdge(row, inside.column(entry), -inside.value(entry));
        }
      }
    }
    return edges.build();
  }

  @Override
  public SymmetricSparse mass() {
    return whole.mass().select(vertices);
  }

  @Override
  public Features functions(DMatrixRMaj coefficients) {
    int count = coefficients.numCols;
    DMatrixRMaj all = Matrices.zeros(places.length, count);
    for (int place = 0; place < size(); place++) {
      System.arraycopy(coefficients.data, place * count, all.data, vertices[place] * count, count);
    }
    return whole.functions(all);
  }

  @Override
  public void basisValues(Points points, BasisValue consumer) {
    whole.basisValues(
        points,
        (point, function, value) -> {
          if (places[function] >= 0) {
            consumer.accept(point, places[function], value);
          }
        });
  }
}
