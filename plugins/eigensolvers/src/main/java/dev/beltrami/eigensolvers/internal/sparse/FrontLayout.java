package dev.beltrami.eigensolvers.internal.sparse;

import dev.beltrami.Memory;
import dev.beltrami.linalg.SymmetricSparse;
import java.util.Arrays;

/**
 * Where the entries of a matrix and of each child lie in a supernode's front. A front is a panel of
 * the supernode's own columns, row after row, and the rest as a packed lower triangle.
 */
final class FrontLayout {
  private static final int ELSEWHERE = -1;

  final SymmetricSparse pattern;
  final Supernodes supernodes;
  final Schedule schedule;

  /** The place of each stored entry in the panel that has its row as a column. */
  private final int[] offsets;

  private final int[][] placesInParent;

  FrontLayout(SymmetricSparse pattern, Supernodes supernodes) {
    this.pattern = pattern;
    this.supernodes = supernodes;
    schedule = new Schedule(supernodes);
    offsets = new int[pattern.start(pattern.size())];
    placesInParent = new int[supernodes.rows.length][];
    Arrays.setAll(placesInParent, supernodes::placesInParent);
    int[] columnOf = EliminationTree.inverse(supernodes.order);
    int[] placeInFront = new int[pattern.size()];
    for (int node = 0; node < placesInParent.length; node++) {
      int[] rows = supernodes.rows[node];
      int width = supernodes.width(node);
      for (int place = 0; place < rows.length; place++) {
        placeInFront[rows[place]] = place;
      }
      for (int place = 0; place < width; place++) {
        int unknown = supernodes.order[rows[place]];
        for (int entry = pattern.start(unknown); entry < pattern.start(unknown + 1); entry++) {
          int row = columnOf[pattern.column(entry)];
          offsets[entry] = row < rows[place] ? ELSEWHERE : placeInFront[row] * width + place;
        }
      }
    }
  }

  /** Fails unless the heap has room for so many numbers, and for the largest fronts. */
  void requireRoom(double numbers, String what) {
    double rest = Arrays.stream(placesInParent).mapToInt(places -> places.length).max().orElse(0);
    String subject = what + " of a sparse matrix of order " + pattern.size();
    String cure = "Use a coarser mesh or fewer neighbours";
    Memory.require(8 * (numbers + 1.5 * rest * rest), subject, cure);
    Memory.forDoubles(rest * (rest + 1) / 2, subject, cure);
  }

  /** Where a row of a packed triangle starts, which is the length of one with so many rows. */
  static int packed(int row) {
    return (int) (row * (row + 1L) / 2);
  }

  /** Writes a supernode's entries of the matrix into its panel. */
  void readEntries(int node, SymmetricSparse matrix, double[] panel) {
    for (int column = supernodes.firstColumn[node];
        column < supernodes.firstColumn[node + 1];
        column++) {
      int unknown = supernodes.order[column];
      for (int entry = pattern.start(unknown), end = pattern.start(unknown + 1);
          entry < end;
          entry++) {
        if (offsets[entry] != ELSEWHERE) {
          panel[offsets[entry]] = matrix.value(entry);
        }
      }
    }
  }

  /** The reverse. Of an entry and its mirror image, only one is written. */
  void writeEntries(int node, double[] panel, double[] values) {
    for (int column = supernodes.firstColumn[node];
        column < supernodes.firstColumn[node + 1];
        column++) {
      int unknown = supernodes.order[column];
      for (int entry = pattern.start(unknown), end = pattern.start(unknown + 1);
          entry < end;
          entry++) {
        if (offsets[entry] != ELSEWHERE) {
          values[entry] = panel[offsets[entry]];
        }
      }
    }
  }

  /** Fills in the entries that {@link #writeEntries} left out. */
  void mirror(double[] values) {
    int[] next = new int[pattern.size()];
    Arrays.setAll(next, pattern::start);
    for (int entry = 0; entry < values.length; entry++) {
      int image = next[pattern.column(entry)]++;
      if (offsets[entry] == ELSEWHERE) {
        values[entry] = values[image];
      }
    }
  }

  /** Adds the columns of a child's triangle that fall in its parent's panel. */
  void addToPanel(int child, double[] triangle, double[] panel) {
    int[] places = placesInParent[child];
    int width = supernodes.width(supernodes.parent[child]);
    int split = split(places, width);
    for (int row = 0; row < places.length; row++) {
      add(triangle, packed(row), places, 0, Math.min(split, row + 1), panel, places[row] * width);
    }
  }

  /** Adds its other columns to the parent's triangle. */
  void addToRest(int child, double[] triangle, double[] rest) {
    int[] places = placesInParent[child];
    int width = supernodes.width(supernodes.parent[child]);
    int split = split(places, width);
    for (int row = split; row < places.length; row++) {
      add(triangle, packed(row), places, split, row + 1, rest, packed(places[row] - width) - width);
    }
  }

  /** Copies a child's triangle out of its parent's front. */
  void extract(int child, double[] panel, double[] rest, double[] triangle) {
    int[] places = placesInParent[child];
    int width = supernodes.width(supernodes.parent[child]);
    int split = split(places, width);
    for (int row = 0; row < places.length; row++) {
      copy(panel, places[row] * width, places, 0, Math.min(split, row + 1), triangle, packed(row));
      copy(
          rest, packed(places[row] - width) - width, places, split, row + 1, triangle, packed(row));
    }
  }

  /** How many of the places lie in the panel's columns. */
  private static int split(int[] places, int width) {
    int found = Arrays.binarySearch(places, width);
    return found < 0 ? -found - 1 : found;
  }

  private static void add(
      double[] source, int start, int[] places, int from, int to, double[] target, int offset) {
    for (int index = from; index < to; index++) {
      target[offset + places[index]] += source[start + index];
    }
  }

  private static void copy(
      double[] source, int offset, int[] places, int from, int to, double[] target, int start) {
    for (int index = from; index < to; index++) {
      target[start + index] = source[offset + places[index]];
    }
  }
}
