package dev.beltrami.notebook.internal.render;

import dev.beltrami.plugin.Display;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A small table of text, as HTML and as aligned lines. The title and the header may be empty. */
public record TextTable(String title, List<String> header, List<List<String>> rows) {
  public Display display() {
    return Display.text(text(false)).with("text/html", html(false));
  }

  /** With the columns flush right. */
  Display numbers() {
    return Display.text(text(true)).with("text/html", html(true));
  }

  private String text(boolean right) {
    List<List<String>> all =
        Stream.concat(Stream.of(header).filter(row -> !row.isEmpty()), rows.stream()).toList();
    int[] widths =
        IntStream.range(0, all.isEmpty() ? 0 : all.get(0).size())
            .map(column -> all.stream().mapToInt(row -> row.get(column).length()).max().orElse(0))
            .toArray();
    Stream<String> lines =
        all.stream()
            .map(
                row ->
                    IntStream.range(0, widths.length)
                        .mapToObj(
                            column -> {
                              String padding =
                                  " ".repeat(widths[column] - row.get(column).length());
                              return right ? padding + row.get(column) : row.get(column) + padding;
                            })
                        .collect(Collectors.joining("  "))
                        .stripTrailing());
    return Stream.concat(Stream.of(title).filter(line -> !line.isEmpty()), lines)
        .collect(Collectors.joining("\n"));
  }

  /** The classes keep MathJax off a user's dollar signs. */
  String html(boolean right) {
    String style = " style=\"text-align:" + (right ? "right" : "left") + "\"";
    return "<div class=\"tex2jax_ignore mathjax_ignore\">"
        + (title.isEmpty() ? "" : "<p><b>" + Html.escape(title) + "</b></p>")
        + "<table style=\"margin-left:0\">"
        + (header.isEmpty() ? "" : "<thead>" + row(header, "th", style) + "</thead>")
        + rows.stream()
            .map(row -> row(row, "td", style))
            .collect(Collectors.joining("", "<tbody>", "</tbody>"))
        + "</table></div>";
  }

  private static String row(List<String> cells, String tag, String style) {
    return cells.stream()
        .map(cell -> "<" + tag + style + ">" + Html.escape(cell) + "</" + tag + ">")
        .collect(Collectors.joining("", "<tr>", "</tr>"));
  }
}
