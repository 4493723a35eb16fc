package dev.beltrami.graphs.internal.io;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Collects and checks edges, with no object for each, and assembles the Laplacian. */
public final class Edges {
  static final String SMALLER = "Keep a part of the graph";
  private static final int MOST_EDGES = 1 << 28;

  private final String source;
  private final IntFunction<String> place;
  private final String advice;
  private VertexNames names = new VertexNames();
  private int[] ones = new int[16];
  private int[] others = new int[16];
  private int[] places = new int[16];
  private double[] weights = new double[16];
  private int count;
  private long loops;
  private boolean loopsOfZero;

  /**
   * Has no vertices yet.
   *
   * @param source begins the notices
   * @param place begins an error, given the line or row of its edge
   * @param advice ends an error about a weight
   */
  public Edges(String source, IntFunction<String> place, String advice) {
    this.source = source;
    this.place = place;
    this.advice = advice;
  }

  /** Adds so many vertices, which are named by counting from the first. */
  public void numberVertices(int first, int vertexCount) {
    requireRoom(vertexCount, 0);
    IntStream.range(0, vertexCount).forEach(vertex -> names.number(String.valueOf(first + vertex)));
    sayNumbering();
  }

  /** Adds an edge between vertices that may be new. */
  void add(String one, String other, double weight, int at) {
    add(names.number(one), names.number(other), weight, at);
  }

  /** Adds the edge of a line or row. */
  public void add(int one, int other, double weight, int at) {
    if (!Double.isFinite(weight) || weight < 0 || (weight == 0 && one != other)) {
      throw new BeltramiException(
          "%s: the weight must be positive and finite, but is %s.%s"
              .formatted(place.apply(at), Numbers.brief(weight), advice));
    } else if (one == other) {
      loops++;
      loopsOfZero |= weight == 0;
      return;
    } else if (count == ones.length) {
      grow();
    }
    ones[count] = one;
    others[count] = other;
    places[count] = at;
    weights[count++] = weight;
  }

  private void grow() {
    if (count == MOST_EDGES) {
      throw new BeltramiException(source + " has more than 268 million edges, which is the limit.");
    }
    Memory.require(40.0 * count, source + ", with more than " + count + " edges,", SMALLER);
    resize(2 * count);
  }

  private void resize(int length) {
    ones = Arrays.copyOf(ones, length);
    others = Arrays.copyOf(others, length);
    places = Arrays.copyOf(places, length);
    weights = Arrays.copyOf(weights, length);
  }

  /** If all names are whole numbers, numbers them in ascending order, with 2.0 the same as 2. */
  void sortWholeNames() {
    VertexNames digits = new VertexNames();
    int[] merged = new int[names.size()];
    for (int vertex = 0; vertex < merged.length; vertex++) {
      String whole = VertexNames.whole(names.get(vertex));
      if (whole == null) {
        sayLookAlikes();
        return;
      }
      merged[vertex] = digits.number(whole);
    }
    Memory.require(80.0 * digits.size(), "Sorting the vertices of " + source, SMALLER);
    VertexNames sorted = new VertexNames();
    digits.stream().sorted(Edges::compareWhole).forEachOrdered(sorted::number);
    Arrays.setAll(merged, vertex -> sorted.find(digits.get(merged[vertex])));
    rename(sorted, merged);
    sayNumbering();
  }

  /** Gives the first numbers to these two vertices. */
  void putFirst(String one, String other) {
    VertexNames moved = new VertexNames();
    moved.number(one);
    moved.number(other);
    rename(moved, names.stream().mapToInt(moved::number).toArray());
  }

  /** Adds the edges again, since one between vertices that have become one is now a loop. */
  private void rename(VertexNames renamed, int[] numbers) {
    names = renamed;
    int added = count;
    count = 0;
    for (int edge = 0; edge < added; edge++) {
      add(numbers[ones[edge]], numbers[others[edge]], weights[edge], places[edge]);
    }
  }

  private static int compareWhole(String one, String other) {
    boolean negative = one.startsWith("-");
    if (negative != other.startsWith("-")) {
      return negative ? -1 : 1;
    }
    int order =
        one.length() == other.length() ? one.compareTo(other) : one.length() - other.length();
    return negative ? -order : order;
  }

  private void sayLookAlikes() {
    names.stream()
        .filter(
            name -> name.endsWith(".0") && names.find(name.substring(0, name.length() - 2)) >= 0)
        .findFirst()
        .ifPresent(
            name ->
                Notices.post(
                    "%s has names that are not whole numbers, so \"%s\" and \"%s\" are two vertices."
                        .formatted(source, name.substring(0, name.length() - 2), name)));
  }

  private void sayNumbering() {
    int last = names.size() - 1;
    if (!names.get(0).equals("0") || !names.get(last).equals(String.valueOf(last))) {
      Notices.post(
          "%s has the vertices %s to %s, which are numbered 0 to %d here. named(…) finds them by their own names."
              .formatted(source, names.get(0), names.get(last), last));
    }
  }

  public VertexNames names() {
    return names;
  }

  /** Reports repeats and loops, and lets go of the edges to make room for the matrix. */
  public SymmetricSparse laplacian() {
    BitSet repeats = repeats();
    if (!repeats.isEmpty()) {
      Notices.post(
          "%s repeats %d of its edges, in one direction or the other. Each counts once."
              .formatted(source, repeats.cardinality()));
    }
    if (loops > 0) {
      Notices.post(
          "%s has %d of its edges from a vertex to itself. They do not change the Laplacian.%s"
              .formatted(
                  source,
                  loops,
                  loopsOfZero
                      ? " A 0 there suggests distances, which are not weights: the larger a weight, the closer two vertices are. For a distance h, give the weight 1/h²."
                      : ""));
    }
    requireRoom(names.size(), count - repeats.cardinality());
    SymmetricSparse.Builder laplacian = SymmetricSparse.builder(names.size());
    // Sparse solves need the diagonal entry of an isolated vertex too.
    IntStream.range(0, names.size()).forEach(vertex -> laplacian.addEdge(vertex, vertex, 0));
    for (int edge = repeats.nextClearBit(0); edge < count; edge = repeats.nextClearBit(edge + 1)) {
      laplacian.addEdge(ones[edge], others[edge], weights[edge]);
    }
    Work.checkInterrupt();
    resize(0);
    return laplacian.build();
  }

  /** The builder doubles its 16 bytes an entry as it grows, and needs 24 more to build. */
  private void requireRoom(int vertices, int edges) {
    long entries = 2L * edges + vertices;
    Memory.require(
        32.0 * Long.highestOneBit(entries) + 24.0 * entries + 24.0 * vertices - 20.0 * ones.length,
        "%s, with %d vertices,".formatted(source, vertices),
        SMALLER);
  }

  /** The edges that an earlier one has given. They are sought among those of each lower end. */
  private BitSet repeats() {
    Memory.require(4.0 * count + 8.0 * names.size(), source, SMALLER);
    int[] firstOfLower = new int[names.size()];
    int[] next = new int[count];
    Arrays.fill(firstOfLower, -1);
    for (int edge = count - 1; edge >= 0; edge--) {
      next[edge] = firstOfLower[lower(edge)];
      firstOfLower[lower(edge)] = edge;
    }
    BitSet repeats = new BitSet();
    int[] lastToUpper = new int[names.size()];
    Arrays.fill(lastToUpper, -1);
    for (int first : firstOfLower) {
      for (int edge = first; edge >= 0; edge = next[edge]) {
        int upper = Math.max(ones[edge], others[edge]);
        int earlier = lastToUpper[upper];
        if (earlier >= 0 && lower(earlier) == lower(edge)) {
          boolean inOrder = places[earlier] < places[edge];
          requireSameWeight(inOrder ? edge : earlier, inOrder ? earlier : edge);
          repeats.set(edge);
        }
        lastToUpper[upper] = edge;
      }
    }
    return repeats;
  }

  private int lower(int edge) {
    return Math.min(ones[edge], others[edge]);
  }

  private void requireSameWeight(int edge, int earlier) {
    if (weights[edge] != weights[earlier]) {
      throw new BeltramiException(
          "%s: the edge between %s and %s has the weight %s, but had %s before. Edges have no direction: give each one weight.%s"
              .formatted(
                  place.apply(places[edge]),
                  names.get(ones[edge]),
                  names.get(others[edge]),
                  weights[edge],
                  weights[earlier],
                  advice));
    }
  }
}
