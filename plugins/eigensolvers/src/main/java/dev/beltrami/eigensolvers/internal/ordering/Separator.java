package dev.beltrami.eigensolvers.internal.ordering;

import dev.beltrami.Work;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;

/**
 * A small set of vertices that cuts a graph into two sides of similar weight. It is found on a much
 * coarser graph, and improved at each finer level (Karypis and Kumar, 1998).
 */
final class Separator {
  /** The part of a vertex that is on neither side, 0 or 1. */
  static final byte CUT = 2;

  private static final int COARSEST = 100;
  private static final int STARTS = 6;

  /** From a graph of about this size down, the whole search is made several times. */
  private static final int REPEATED_BELOW = 16;

  private static final int REPEATS = 3;
  private static final int MOST_PASSES = 12;

  /** A pass ends after so many moves without a better cut. */
  private static final int PATIENCE = 200;

  /** The largest fraction of the weight on one side. */
  private static final double LARGEST_SIDE = 0.75;

  final byte[] parts;
  private final WeightedGraph graph;
  private final long[] partWeights = new long[3];

  /** For a vertex of the cut, how much lighter the cut becomes if it leaves. */
  private final int[] gains;

  /** The vertices that have changed their part in this pass, in order. */
  private final int[] changes;

  private int changeCount;
  private final Heap candidates = new Heap();

  private Separator(WeightedGraph graph, byte[] parts) {
    this.graph = graph;
    this.parts = parts;
    gains = new int[graph.size];
    changes = new int[2 * graph.size];
    for (int vertex = 0; vertex < graph.size; vertex++) {
      partWeights[parts[vertex]] += graph.weights[vertex];
    }
    int side = partWeights[0] < partWeights[1] ? 0 : 1;
    for (int pass = 0, failures = 0; pass < MOST_PASSES && failures < 2; pass++) {
      failures = improve((byte) ((side + pass) % 2)) ? 0 : failures + 1;
    }
  }

  static Separator of(WeightedGraph graph, RandomGenerator random) {
    return search(graph, graph.size, graph.size / REPEATED_BELOW, random);
  }

  private static Separator search(
      WeightedGraph graph, int weight, int repeatBelow, RandomGenerator random) {
    Work.checkInterrupt();
    if (graph.size > COARSEST && graph.size <= repeatBelow) {
      return best(REPEATS, () -> search(graph, weight, 0, random));
    }
    if (graph.size > COARSEST) {
      int[] group = new int[graph.size];
      WeightedGraph coarse = graph.coarsen(group, 2 + weight / (COARSEST / 2), random);
      if (coarse.size < 0.9 * graph.size) {
        byte[] coarseParts = search(coarse, weight, repeatBelow, random).parts;
        byte[] parts = new byte[graph.size];
        for (int vertex = 0; vertex < parts.length; vertex++) {
          parts[vertex] = coarseParts[group[vertex]];
        }
        return new Separator(graph, parts);
      }
    }
    return best(
        STARTS, () -> new Separator(graph, grow(graph, weight / 2, random.nextInt(graph.size))));
  }

  private static Separator best(int count, Supplier<Separator> search) {
    return Stream.generate(search)
        .limit(count)
        .min(Comparator.comparingDouble(Separator::cost))
        .orElseThrow();
  }

  /** Side 0 grows breadth first to the given weight, and its frontier is the cut. */
  private static byte[] grow(WeightedGraph graph, int weight, int seed) {
    byte[] parts = new byte[graph.size];
    Arrays.fill(parts, (byte) 1);
    int[] queue = new int[graph.size];
    int next = seed;
    for (int done = 0, count = 0, grown = 0; grown < weight; done++) {
      if (done == count) {
        while (parts[next] != 1) {
          next = (next + 1) % graph.size;
        }
        queue[count++] = next;
      }
      int vertex = queue[done];
      parts[vertex] = 0;
      grown += graph.weights[vertex];
      for (int edge = graph.starts[vertex]; edge < graph.starts[vertex + 1]; edge++) {
        if (parts[graph.neighbours[edge]] == 1) {
          parts[graph.neighbours[edge]] = CUT;
          queue[count++] = graph.neighbours[edge];
        }
      }
    }
    return parts;
  }

  /** The weight of the cut, raised for unequal sides. It is infinite if one is empty. */
  double cost() {
    return (partWeights[CUT] + 1.0)
        * (partWeights[0] + partWeights[1] + 1)
        / Math.sqrt((double) partWeights[0] * partWeights[1]);
  }

  /**
   * Moves vertices from the cut to one side, the best first, even through worse cuts, and goes back
   * to the best that it saw (Fiduccia and Mattheyses, 1982). Returns whether that is a new one.
   */
  private boolean improve(byte side) {
    byte other = (byte) (1 - side);
    candidates.size = 0;
    for (int vertex = 0; vertex < graph.size; vertex++) {
      if (parts[vertex] == CUT) {
        offer(vertex, other, 0);
      }
    }
    int patience = Math.min(PATIENCE, 2 * candidates.size);
    double heaviest = LARGEST_SIDE * (partWeights[0] + partWeights[1] + partWeights[CUT]);
    double best = cost();
    int kept = 0;
    changeCount = 0;
    for (int idle = 0; idle < patience && candidates.size > 0; ) {
      int vertex = candidates.pop();
      if (parts[vertex] == CUT && partWeights[side] + graph.weights[vertex] <= heaviest) {
        leaveCut(vertex, side, other);
        idle++;
        if (cost() < best) {
          best = cost();
          kept = changeCount;
          idle = 0;
        }
      }
    }
    while (changeCount > kept) {
      int vertex = changes[--changeCount];
      assign(vertex, parts[vertex] == CUT ? other : CUT);
    }
    return kept > 0;
  }

  /** The vertex's neighbours on the other side must join the cut. */
  private void leaveCut(int vertex, byte side, byte other) {
    assign(vertex, side);
    changes[changeCount++] = vertex;
    for (int edge = graph.starts[vertex]; edge < graph.starts[vertex + 1]; edge++) {
      int neighbour = graph.neighbours[edge];
      if (parts[neighbour] == other) {
        assign(neighbour, CUT);
        changes[changeCount++] = neighbour;
        offer(neighbour, other, graph.weights[neighbour]);
      }
    }
  }

  /** Finds the gain of a vertex of the cut, and raises those of its neighbours there. */
  private void offer(int vertex, byte other, int relief) {
    int gain = graph.weights[vertex];
    for (int edge = graph.starts[vertex], end = graph.starts[vertex + 1]; edge < end; edge++) {
      int neighbour = graph.neighbours[edge];
      if (parts[neighbour] == other) {
        gain -= graph.weights[neighbour];
      } else if (relief > 0 && parts[neighbour] == CUT) {
        gains[neighbour] += relief;
        candidates.push(neighbour, gains[neighbour]);
      }
    }
    gains[vertex] = gain;
    candidates.push(vertex, gain);
  }

  private void assign(int vertex, byte part) {
    partWeights[parts[vertex]] -= graph.weights[vertex];
    partWeights[part] += graph.weights[vertex];
    parts[vertex] = part;
  }

  /** Vertices by gain. Gains only rise in a pass, so a vertex's outdated entries come out last. */
  private static final class Heap {
    private long[] keys = new long[64];
    int size;

    void push(int vertex, int gain) {
      if (size == keys.length) {
        keys = Arrays.copyOf(keys, 2 * size);
      }
      long key = (long) gain << 32 | vertex;
      int at = size++;
      for (; at > 0 && keys[(at - 1) / 2] < key; at = (at - 1) / 2) {
        keys[at] = keys[(at - 1) / 2];
      }
      keys[at] = key;
    }

    int pop() {
      int top = (int) keys[0];
      long key = keys[--size];
      int at = 0;
      for (int child = 1; child < size; at = child, child = 2 * at + 1) {
        child += keys[child + 1] > keys[child] ? 1 : 0;
        if (keys[child] <= key) {
          break;
        }
        keys[at] = keys[child];
      }
      keys[at] = key;
      return top;
    }
  }
}
