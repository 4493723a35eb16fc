package dev.beltrami.graphs.internal.io;

import dev.beltrami.graphs.internal.io.GraphFile.Row;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Tells the titles of an edge list from an edge, and finds the columns by them. */
final class EdgeTitles {
  private static final String SUFFIX = "[ _.]?(node|vertex)?[ _.]?(id|name)?";
  private static final String FROM = "(?i)(source|from|src|origin|start)" + SUFFIX;
  private static final String TO = "(?i)(target|to|dst|dest|destination|end)" + SUFFIX;
  private static final String WEIGHT = "(?i)(edge[ _]?)?weights?";

  /** Such as station_a and station_b, with their common stem, which may also be two vertices. */
  private static final Pattern PAIR =
      Pattern.compile("(?i)(\\p{L}[\\p{L}_. ]{1,40})(?:1\n\\1[2]|a\n\\1b)|u\nv|i\nj");

  private EdgeTitles() {}

  /**
   * Whether the first row is surely titles: the usual ones, or a word above a column of numbers.
   */
  static boolean areSure(List<String> first, List<Row> below) {
    if (first.stream().limit(2).anyMatch(EdgeTitles::isNumber)) {
      return false;
    }
    return (find(first, FROM) >= 0 && find(first, TO) >= 0 && !recurs(first, below))
        || find(first, WEIGHT) >= 0
        || (first.size() > 2
            && first.get(2).matches("(?!(?i:nan?|inf(inity)?)$)\\p{L}.*")
            && below.stream()
                .allMatch(row -> row.cells().size() > 2 && isNumber(row.cells().get(2))));
  }

  /** A path may well lead from "start" to "end". */
  private static boolean recurs(List<String> first, List<Row> below) {
    return below.stream()
        .map(Row::cells)
        .anyMatch(cells -> !cells.equals(first) && cells.contains(first.get(find(first, FROM))));
  }

  /** Whether two names that occur nowhere else are titles, given the names of all vertices. */
  static boolean areLikely(String one, String other, List<String> names) {
    Matcher pair = PAIR.matcher(one + "\n" + other);
    if (pair.matches()) {
      String stem = pair.group(1);
      return names.stream().noneMatch(name -> stem != null && name.startsWith(stem));
    }
    return names.stream().allMatch(name -> VertexNames.whole(name) != null);
  }

  static boolean isNumber(String text) {
    return !Double.isNaN(GraphFile.number(text));
  }

  /** The columns of the two ends, and of the weight if there is one. Empty if that is not clear. */
  static List<Integer> columns(List<String> titles, List<String> firstEdge) {
    int weight = find(titles, WEIGHT);
    // pandas and R begin with a column of row names that has no title.
    List<Integer> rest =
        IntStream.range(0, titles.size())
            .filter(column -> column != weight && !titles.get(column).isEmpty())
            .boxed()
            .toList();
    boolean named = find(titles, FROM) >= 0 && find(titles, TO) >= 0;
    if (!named && (rest.size() < 2 || rest.size() > (weight < 0 ? 3 : 2))) {
      return List.of();
    }
    int from = named ? find(titles, FROM) : rest.get(0);
    int to = named ? find(titles, TO) : rest.get(1);
    int last = titles.size() - 1;
    if (weight >= 0) {
      return List.of(from, to, weight);
    }
    boolean third = rest.size() == 3 && last != from && last != to;
    return third && (last >= firstEdge.size() || isNumber(firstEdge.get(last)) || !named)
        ? List.of(from, to, last)
        : List.of(from, to);
  }

  static boolean isWeight(String title) {
    return title.matches(WEIGHT);
  }

  static int find(List<String> titles, String pattern) {
    return IntStream.range(0, titles.size())
        .filter(column -> titles.get(column).matches(pattern))
        .findFirst()
        .orElse(-1);
  }
}
