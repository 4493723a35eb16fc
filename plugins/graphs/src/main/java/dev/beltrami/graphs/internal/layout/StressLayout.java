package dev.beltrami.graphs.internal.layout;

import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.simple.SimpleMatrix;

/**
 * Places the vertices of a connected graph so that their distances in the plane are close to their
 * distances d in edges, with the weights 1/d². It starts from classical scaling and then majorises
 * that stress. In a large graph, each vertex heeds only its surroundings and some pivots, each of
 * which stands for the vertices nearest to it, so the time is linear in the size of the graph.
 */
final class StressLayout {
  private static final int FEWEST_PIVOTS = 60;
  private static final int PAIRS_WITH_PIVOTS = 300_000;
  private static final int SIBLINGS = 16;
  private static final int SWEEPS = 100;

  private final int[][] neighbours;
  private final int[] pivots;

  /** From each vertex to each pivot. */
  private final int[][] hops;

  /** How many vertices each pivot stands for. */
  private final int[] regions;

  private final double[][] positions;

  private StressLayout(int[][] neighbours) {
    this.neighbours = neighbours;
    int size = neighbours.length;
    pivots = new int[Math.min(size, Math.max(FEWEST_PIVOTS, PAIRS_WITH_PIVOTS / size))];
    hops = new int[size][pivots.length];
    regions = new int[pivots.length];
    choosePivots();
    positions = classicalScaling();
  }

  static double[][] of(int[][] neighbours) {
    if (neighbours.length <= 2) {
      return IntStream.range(0, neighbours.length)
          .mapToObj(vertex -> new double[] {vertex, 0})
          .toArray(double[][]::new);
    }
    StressLayout layout = new StressLayout(neighbours);
    int[][] siblings = layout.siblings();
    for (int sweep = 0; sweep < SWEEPS; sweep++) {
      Work.checkInterrupt();
      for (int vertex = 0; vertex < neighbours.length; vertex++) {
        layout.move(vertex, siblings[vertex]);
      }
    }
    return layout.positions;
  }

  /** Each pivot is the vertex farthest from those before it. */
  private void choosePivots() {
    int[] nearest = new int[hops.length];
    for (int pivot = 0, next = 0; pivot < pivots.length; pivot++) {
      Work.checkInterrupt();
      pivots[pivot] = next;
      int[] own = hopsFrom(next);
      for (int vertex = 0; vertex < own.length; vertex++) {
        hops[vertex][pivot] = own[vertex];
        nearest[vertex] = own[vertex] < hops[vertex][nearest[vertex]] ? pivot : nearest[vertex];
      }
      for (int vertex = 0; vertex < own.length; vertex++) {
        next = hops[vertex][nearest[vertex]] > hops[next][nearest[next]] ? vertex : next;
      }
    }
    Arrays.stream(nearest).forEach(pivot -> regions[pivot]++);
  }

  private int[] hopsFrom(int source) {
    int[] distances = new int[neighbours.length];
    int[] queue = new int[neighbours.length];
    queue[0] = source;
    for (int done = 0, size = 1; done < size; done++) {
      for (int other : neighbours[queue[done]]) {
        if (distances[other] == 0 && other != source) {
          distances[other] = distances[queue[done]] + 1;
          queue[size++] = other;
        }
      }
    }
    return distances;
  }

  /** The two leading components of the doubly centred squared distances to the first pivots. */
  private double[][] classicalScaling() {
    int count = Math.min(pivots.length, FEWEST_PIVOTS);
    DMatrixRMaj squares = Matrices.zeros(hops.length, count);
    Arrays.setAll(squares.data, entry -> Math.pow(hops[entry / count][entry % count], 2));
    double[] rows = CommonOps_DDRM.sumRows(squares, null).data;
    double[] columns = CommonOps_DDRM.sumCols(squares, null).data;
    double mean = Arrays.stream(rows).sum() / squares.getNumElements();
    Arrays.setAll(
        squares.data,
        entry ->
            squares.data[entry]
                - rows[entry / count] / count
                - columns[entry % count] / hops.length
                + mean);
    // Not the native back end, whose choice among equal eigenvalues depends on the machine.
    SimpleMatrix centred = SimpleMatrix.wrap(squares);
    DMatrixRMaj scores =
        centred.mult(centred.transpose().mult(centred).svd().getV().cols(0, 2)).getDDRM();
    double scale =
        Arrays.stream(hops[pivots[1]]).max().orElseThrow()
            / CommonOps_DDRM.elementMaxAbs(scores)
            / 2;
    // A small disturbance parts the vertices that have the same distances to all pivots.
    RandomGenerator random = Seeds.generator(0);
    Arrays.setAll(scores.data, entry -> scale * scores.data[entry] + 0.01 * random.nextGaussian());
    return scores.get2DData();
  }

  /** Some vertices two edges from each, which spread out the leaves of a hub. */
  private int[][] siblings() {
    RandomGenerator random = Seeds.generator(0);
    int[][] siblings = new int[neighbours.length][];
    for (int vertex = 0; vertex < siblings.length; vertex++) {
      Set<Integer> found = new LinkedHashSet<>();
      for (int draw = 0; pivots.length < siblings.length && draw < SIBLINGS; draw++) {
        int[] beyond = neighbours[neighbours[vertex][random.nextInt(neighbours[vertex].length)]];
        found.add(beyond[random.nextInt(beyond.length)]);
      }
      found.remove(vertex);
      Arrays.stream(neighbours[vertex]).forEach(found::remove);
      siblings[vertex] = found.stream().mapToInt(other -> other).toArray();
    }
    return siblings;
  }

  /** Moves a vertex to the weighted mean of the places where each of its terms would put it. */
  private void move(int vertex, int[] siblings) {
    double[] sums = new double[3];
    for (int other : neighbours[vertex]) {
      pull(sums, vertex, other, 1, 1);
    }
    for (int other : siblings) {
      pull(sums, vertex, other, 2, 1);
    }
    for (int pivot = 0; pivot < pivots.length; pivot++) {
      int distance = hops[vertex][pivot];
      if (distance > 1) {
        // A near pivot stands for only as much of its region as lies about that near.
        double count = Math.min(regions[pivot], (double) distance * distance / 4);
        pull(sums, vertex, pivots[pivot], distance, count);
      }
    }
    positions[vertex][0] = sums[0] / sums[2];
    positions[vertex][1] = sums[1] / sums[2];
  }

  private void pull(double[] sums, int vertex, int other, double distance, double count) {
    double[] from = positions[other];
    double x = positions[vertex][0] - from[0];
    double y = positions[vertex][1] - from[1];
    double drawn = Math.sqrt(x * x + y * y);
    double stretch = drawn > 0 ? distance / drawn : 0;
    double weight = count / (distance * distance);
    sums[0] += weight * (from[0] + stretch * x);
    sums[1] += weight * (from[1] + stretch * y);
    sums[2] += weight;
  }
}
