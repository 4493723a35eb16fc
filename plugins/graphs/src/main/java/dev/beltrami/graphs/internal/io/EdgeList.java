package dev.beltrami.graphs.internal.io;

import dev.beltrami.graphs.internal.io.GraphFile.Row;
import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Reads edge lists as people, spreadsheets, SNAP, Gephi, R and NetworkX write them. */
final class EdgeList {
  private static final int OPENING_ROWS = 20;
  private static final int EARLIEST_YEAR = 1000;

  /** In the order in which they are believed. */
  private static final String SEPARATORS = "\t;, |";

  /** What the first cell looks like if the separator is the wrong one. */
  private static final Pattern BADLY_SPLIT =
      Pattern.compile("(?s).*\\{.*|\\d++\\s++\\d++\\s.*|.*[,;]");

  /** Among the attributes with which NetworkX ends a line. */
  private static final Pattern WEIGHT = Pattern.compile("'weight': ?(?:np\\.\\w+\\()?([^ ,)}]+)");

  private static final String CHOOSE =
      "Graph.read(file, from, to) takes two columns by their titles, or as \"column 1\" and \"column 2\", and ignores the others.";

  private final GraphFile file;
  private final boolean chosen;
  private final char separator;
  private final Edges edges;

  /** The first rows, less those above the edges. */
  private final List<Row> opening;

  /** Empty if there are none. */
  private List<String> titles = List.of();

  private final int width;

  /** Those of the two ends, and of the weight if there is one. */
  private final List<Integer> columns;

  private final DoubleSummaryStatistics weights = new DoubleSummaryStatistics();
  private boolean wholeWeights = true;

  private EdgeList(GraphFile file, List<String> wanted) throws IOException {
    this.file = file;
    chosen = !wanted.isEmpty();
    edges = file.edges(chosen ? "" : " If these are not weights, " + CHOOSE);
    separator = separator();
    opening = opening(separator);
    skipHeading();
    takeTitles(wanted);
    width = titles.isEmpty() ? usualWidth() : titles.size();
    columns = chosen ? wanted.stream().map(this::column).toList() : usualColumns();
  }

  static Edges read(GraphFile file, List<String> columns) throws IOException {
    return new EdgeList(file, columns).read();
  }

  private List<Row> opening(char between) throws IOException {
    List<Row> first = new ArrayList<>();
    file.rows(between, false, row -> first.add(withWeight(row)) && first.size() < OPENING_ROWS);
    return first;
  }

  /** The one that splits most of the first rows. */
  private char separator() throws IOException {
    char best = ' ';
    long most = 0;
    for (int index = 0; index < SEPARATORS.length(); index++) {
      List<Row> split = opening(SEPARATORS.charAt(index));
      // A heading above the edges may have spaces, whatever the separator.
      long count =
          split.stream()
              .skip(split.size() / 2)
              .filter(
                  row ->
                      row.cells().size() > 1 && !BADLY_SPLIT.matcher(row.cells().get(0)).matches())
              .count();
      if (count > most) {
        best = SEPARATORS.charAt(index);
        most = count;
      }
    }
    return best;
  }

  /** The row with its weight, or 1, in place of NetworkX's attributes. */
  private static Row withWeight(Row row) {
    List<String> cells = row.cells();
    if (cells.size() < 3
        || !cells.get(2).startsWith("{")
        || !cells.get(cells.size() - 1).endsWith("}")) {
      return row;
    }
    Matcher weight = WEIGHT.matcher(String.join(" ", cells.subList(2, cells.size())));
    return new Row(
        row.line(),
        List.of(cells.get(0), cells.get(1), weight.find() ? weight.group(1) : "1"),
        row.quoted());
  }

  /** A line of one cell cannot be an edge: it is a heading, or a count. */
  private void skipHeading() {
    while (opening.size() > 1
        && opening.get(0).cells().size() == 1
        && opening.get(opening.size() - 1).cells().size() > 1) {
      Row heading = opening.remove(0);
      file.notice(
          "line %d, %s, is not an edge, and was left out.".formatted(heading.line(), heading));
    }
  }

  private void takeTitles(List<String> wanted) {
    if (!opening.isEmpty()) {
      Row first = opening.get(0);
      List<Row> below = opening.subList(1, opening.size());
      List<String> cells = new ArrayList<>(first.cells());
      if (first.quoted()
          && !below.isEmpty()
          && below.get(0).cells().size() == cells.size() + 1
          && below.get(0).cells().get(0).equals("1")) {
        cells.add(0, ""); // R gives its column of row numbers no title.
      }
      if (wanted.stream().anyMatch(name -> titled(cells, name) >= 0)
          || (cells.get(0).isEmpty() && cells.stream().noneMatch(EdgeTitles::isNumber))
          || EdgeTitles.areSure(cells, below)) {
        titles = cells;
        opening.remove(0);
      }
    }
    if (opening.isEmpty()) {
      throw file.error("the file has no edges.");
    }
  }

  /** That of the first row, unless the next two agree on another, as they may below counts. */
  private int usualWidth() {
    List<Integer> widths = opening.stream().map(row -> row.cells().size()).toList();
    return widths.get(widths.size() > 2 && widths.get(1).equals(widths.get(2)) ? 1 : 0);
  }

  private static int titled(List<String> titles, String name) {
    return EdgeTitles.find(titles, "(?iu)" + Pattern.quote(name.strip()));
  }

  private int column(String name) {
    List<String> numbered =
        IntStream.rangeClosed(1, width).mapToObj(column -> "column " + column).toList();
    int column = titled(titles, name) >= 0 ? titled(titles, name) : titled(numbered, name);
    if (column < 0) {
      throw file.error(
          "there is no column \"%s\" among %s."
              .formatted(name, titles.isEmpty() ? numbered : titles));
    }
    return column;
  }

  private List<Integer> usualColumns() {
    if (titles.isEmpty()) {
      return width == 3 ? List.of(0, 1, 2) : List.of(0, 1);
    }
    List<Integer> found = EdgeTitles.columns(titles, opening.get(0).cells());
    if (found.isEmpty()) {
      throw file.error(
          "the columns must be two vertices and perhaps a weight, but are "
              + titles
              + ". "
              + CHOOSE);
    }
    return found;
  }

  private Edges read() throws IOException {
    Row first = opening.get(0);
    // Only the other rows can tell whether the first is an edge, so it waits for them.
    boolean waits = titles.isEmpty() && opening.size() > 1;
    int start = opening.get(waits ? 1 : 0).line();
    file.rows(
        separator,
        true,
        row -> {
          if (row.line() >= start && !row.cells().equals(titles)) {
            add(withWeight(row));
          }
          return true;
        });
    if (waits && !isTitles(first) && !isCounts(first)) {
      add(first);
      edges.putFirst(first.cells().get(columns.get(0)), first.cells().get(columns.get(1)));
    }
    if (weights.getCount() == 0) {
      throw file.error("the file has no edges.");
    } else if (!chosen) {
      sayColumns();
    }
    edges.sortWholeNames();
    return edges;
  }

  private void add(Row row) {
    List<String> cells = row.cells();
    // Under titles, the empty cells at the end of a row may belong to columns that are not used.
    boolean fits =
        titles.isEmpty()
            ? cells.size() == width && (chosen || width <= 3)
            : cells.size() <= width && (separator != ' ' || cells.size() == width);
    for (int column : columns) {
      fits &= column < cells.size() && !cells.get(column).isEmpty();
    }
    if (!fits) {
      throw file.error(
          row,
          "every line needs two vertices, and all or none a weight, but this has %s.%s"
              .formatted(row, cells.size() > 3 && !chosen ? " " + CHOOSE : ""));
    }
    double weight = columns.size() == 3 ? file.weight(row, cells.get(columns.get(2))) : 1;
    weights.accept(weight);
    wholeWeights &= weight == Math.rint(weight);
    edges.add(cells.get(columns.get(0)), cells.get(columns.get(1)), weight, row.line());
  }

  /** Whether the first row is titles, as words that occur nowhere else may be. */
  private boolean isTitles(Row first) {
    List<String> ends =
        columns.stream()
            .limit(2)
            .filter(column -> column < first.cells().size())
            .map(first.cells()::get)
            .toList();
    if (ends.size() < 2
        || ends.stream()
            .anyMatch(name -> EdgeTitles.isNumber(name) || edges.names().find(name) >= 0)) {
      return false;
    } else if (EdgeTitles.areLikely(ends.get(0), ends.get(1), edges.names())) {
      if (first.cells().size() != width || !EdgeTitles.isNumber(edges.names().get(0))) {
        file.notice(
            "line %d, %s, was taken for titles, and left out.".formatted(first.line(), first));
      }
      return true;
    } else if (columns.size() == 2
        || !EdgeTitles.isNumber(first.cells().get(first.cells().size() - 1))) {
      file.notice(
          "line %d, %s, was read as an edge, but its names occur nowhere else. If they are titles, give them: Graph.read(file, from, to)."
              .formatted(first.line(), first));
    }
    return false;
  }

  /**
   * Whether the first row counts the vertices and edges. If it may be an edge too, it stays one.
   */
  private boolean isCounts(Row first) {
    List<String> cells = first.cells();
    if (!cells.stream().allMatch(cell -> cell.matches("\\d{1,10}"))
        || Long.parseLong(cells.get(0)) < edges.names().size()
        || cells.stream()
            .skip(1)
            .mapToLong(Long::parseLong)
            .noneMatch(count -> count == weights.getCount() || 2 * count == weights.getCount())) {
      return false;
    }
    file.notice(
        "line %d, %s, looks like the numbers of vertices and edges%s"
            .formatted(
                first.line(),
                first,
                cells.size() == width
                    ? ", but was read as an edge. If it is none, put # before it."
                    : ", and was left out."));
    return cells.size() != width;
  }

  /** Says which columns were left out, and what was taken for weights without being called so. */
  private void sayColumns() {
    List<String> unused =
        IntStream.range(0, titles.size())
            .filter(column -> !columns.contains(column) && !titles.get(column).isEmpty())
            .mapToObj(titles::get)
            .toList();
    if (!unused.isEmpty()) {
      file.notice(
          "the columns %s were left out%s. Graph.read(file, from, to, weight) takes columns by their titles."
              .formatted(unused, columns.size() == 2 ? ", and every edge has the weight 1" : ""));
    }
    if (columns.size() == 2) {
      return;
    } else if (!titles.isEmpty() && !EdgeTitles.isWeight(titles.get(columns.get(2)))) {
      file.notice(
          "the column \"%s\" is taken as the weight: the larger, the closer two vertices are. %s"
              .formatted(titles.get(columns.get(2)), CHOOSE));
    } else if (titles.isEmpty() && wholeWeights && weights.getMin() >= EARLIEST_YEAR) {
      file.notice(
          "the third column is taken as the weight, but its large whole numbers look like times. "
              + CHOOSE);
    }
  }
}
