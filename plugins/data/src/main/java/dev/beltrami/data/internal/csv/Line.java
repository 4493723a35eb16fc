package dev.beltrami.data.internal.csv;

import java.util.List;

/**
 * A row's cells, without their quotes or the white space at their ends.
 *
 * @param line where it begins, from 1
 * @param quoted whether it begins with a quotation mark
 */
record Line(long line, List<String> cells, boolean quoted) {
  /** The number of cells without the empty ones at the end. */
  int filled() {
    int count = cells.size();
    while (count > 0 && cells.get(count - 1).isEmpty()) {
      count--;
    }
    return count;
  }

  boolean fits(int width) {
    return cells.size() >= width && filled() <= width;
  }

  /** Also the fence around text that was copied from Markdown. */
  boolean looksLikeComment() {
    String first = cells.get(0);
    return !quoted
        && ((first.startsWith("#") && !CellText.isMissing(first)) || first.startsWith("```"));
  }
}
