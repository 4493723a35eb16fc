package dev.beltrami.graphs.internal.io;

import dev.beltrami.graphs.internal.io.GraphFile.Row;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads an adjacency matrix in the Matrix Market format. Its vertices are named from 1. */
final class MatrixMarket {
  private static final Pattern BANNER =
      Pattern.compile(
          "%+ ?matrixmarket\\h+matrix\\h+(coordinate|array)\\h+(real|double|(?:unsigned-)?integer|pattern)\\h+(general|symmetric)\\b");
  private static final int MOST_VERTICES = 50_000_000;

  private final GraphFile file;
  private final boolean dense;
  private final boolean pattern;
  private final boolean symmetric;
  private final Edges edges;
  private int size;
  private long expected;
  private long found;

  // The place of a dense matrix's next entry. It goes down each column.
  private int nextRow;
  private int nextColumn;

  private MatrixMarket(GraphFile file, Matcher banner) {
    this.file = file;
    dense = banner.group(1).equals("array");
    pattern = banner.group(2).equals("pattern");
    symmetric = banner.group(3).equals("symmetric");
    edges = file.edges(" The matrix must hold the weights W, and not the Laplacian D − W.");
  }

  static boolean begins(String beginning) {
    return beginning.matches("(?is)%+ ?MatrixMarket\\h.*");
  }

  static Edges read(GraphFile file, String beginning) throws IOException {
    Matcher banner = BANNER.matcher(beginning.toLowerCase(Locale.ROOT));
    if (!banner.lookingAt()) {
      throw file.error(
          "to be a graph, a Matrix Market file must begin \"%%MatrixMarket matrix\", and then say coordinate or array; real, integer or pattern; and general or symmetric.");
    }
    MatrixMarket matrix = new MatrixMarket(file, banner);
    file.rows(
        ' ',
        true,
        row -> {
          if (matrix.size == 0) {
            matrix.readSizes(row);
          } else {
            matrix.readEntry(row);
          }
          return true;
        });
    if (matrix.size == 0) {
      throw file.error("the line of sizes is missing.");
    } else if (matrix.found != matrix.expected) {
      throw file.error(
          "the line of sizes promises %d entries, but there are %d."
              .formatted(matrix.expected, matrix.found));
    }
    return matrix.edges;
  }

  private void readSizes(Row row) {
    requireCells(row, dense ? 2 : 3);
    size = whole(row, 0, 1, MOST_VERTICES, "number of rows");
    if (whole(row, 1, 1, Integer.MAX_VALUE, "number of columns") != size) {
      throw file.error(row, "a graph's matrix is square, but the sizes are " + row + ".");
    }
    expected =
        !dense
            ? whole(row, 2, 0, Integer.MAX_VALUE, "number of entries")
            : symmetric ? size * (size + 1L) / 2 : (long) size * size;
    edges.numberVertices(1, size);
  }

  private void readEntry(Row row) {
    if (++found > expected) {
      throw file.error(row, "the line of sizes promises only " + expected + " entries.");
    }
    List<String> cells = requireCells(row, dense ? 1 : pattern ? 2 : 3);
    int one = dense ? nextRow : whole(row, 0, 1, size, "row") - 1;
    int other = dense ? nextColumn : whole(row, 1, 1, size, "column") - 1;
    if (dense && ++nextRow == size) {
      nextColumn++;
      nextRow = symmetric ? nextColumn : 0;
    }
    double weight = pattern ? 1 : file.weight(row, cells.get(cells.size() - 1));
    if (weight != 0) {
      edges.add(one, other, weight, row.line());
    }
  }

  private List<String> requireCells(Row row, int count) {
    if (row.cells().size() != count) {
      throw file.error(row, "this line needs %d numbers, but has %s.".formatted(count, row));
    }
    return row.cells();
  }

  private int whole(Row row, int cell, int least, int most, String meaning) {
    double value = GraphFile.number(row.cells().get(cell));
    if (!(value >= least && value <= most && value == Math.rint(value))) {
      throw file.error(
          row, "in %s, the %s must be from %d to %d.".formatted(row, meaning, least, most));
    }
    return (int) value;
  }
}
