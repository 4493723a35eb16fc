package dev.beltrami.graphs.internal.paths;

import dev.beltrami.Work;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import java.util.BitSet;
import org.ejml.data.DMatrixRMaj;

/** Dijkstra's algorithm from one vertex, where an edge of weight w has the length 1/√w. */
public final class ShortestPaths {
  private final double[] distances;

  /**
   * A binary heap of the vertices that are reached but not settled, and the place of each in it.
   */
  private final int[] heap;

  private final double[] keys;
  private final int[] places;
  private int size;

  /** Stops once every target is settled. */
  private ShortestPaths(SymmetricSparse laplacian, int source, BitSet targets) {
    distances = new double[laplacian.size()];
    heap = new int[distances.length];
    keys = new double[distances.length];
    places = new int[distances.length];
    Arrays.fill(distances, Double.POSITIVE_INFINITY);
    reach(source, 0);
    for (int left = targets.cardinality(); size > 0 && left > 0; ) {
      int vertex = removeNearest();
      left -= targets.get(vertex) ? 1 : 0;
      for (int entry = laplacian.start(vertex); entry < laplacian.start(vertex + 1); entry++) {
        int next = laplacian.column(entry);
        if (distances[next] > distances[vertex]) {
          reach(next, distances[vertex] + 1 / Math.sqrt(-laplacian.value(entry)));
        }
      }
    }
  }

  /** A row for each source and a column for each target. Infinite between components. */
  public static DMatrixRMaj between(SymmetricSparse laplacian, int[] sources, int[] targets) {
    if (sources.length > targets.length) {
      return Matrices.transpose(between(laplacian, targets, sources));
    }
    BitSet wanted = new BitSet();
    Arrays.stream(targets).forEach(wanted::set);
    DMatrixRMaj matrix = Matrices.zeros(sources.length, targets.length);
    Work.forEach(
        sources.length,
        row -> {
          double[] all = new ShortestPaths(laplacian, sources[row], wanted).distances;
          for (int column = 0; column < targets.length; column++) {
            matrix.set(row, column, all[targets[column]]);
          }
        });
    return matrix;
  }

  private void reach(int vertex, double distance) {
    if (distance < distances[vertex]) {
      int place = distances[vertex] == Double.POSITIVE_INFINITY ? size++ : places[vertex];
      distances[vertex] = distance;
      raise(place, vertex, distance);
    }
  }

  /**
   * The hole at the top sinks to a leaf, which takes fewer comparisons than sinking the last
   * vertex.
   */
  private int removeNearest() {
    int nearest = heap[0];
    size--;
    int place = 0;
    for (int child = 1; child < size; place = child, child = 2 * child + 1) {
      child += keys[child + 1] < keys[child] ? 1 : 0;
      put(place, heap[child], keys[child]);
    }
    if (place < size) {
      raise(place, heap[size], keys[size]);
    }
    return nearest;
  }

  private void raise(int from, int vertex, double key) {
    int place = from;
    for (; place > 0 && key < keys[(place - 1) / 2]; place = (place - 1) / 2) {
      put(place, heap[(place - 1) / 2], keys[(place - 1) / 2]);
    }
    put(place, vertex, key);
  }

  private void put(int place, int vertex, double key) {
    heap[place] = vertex;
    keys[place] = key;
    places[vertex] = place;
  }
}
