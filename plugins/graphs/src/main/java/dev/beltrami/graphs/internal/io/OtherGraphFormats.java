package dev.beltrami.graphs.internal.io;

import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Names the formats of graphs that are not read, and says how to convert them. */
final class OtherGraphFormats {
  private static final String AS_TABLE =
      " Read it with Data.table, which says how to convert what it cannot read, and then use Graph.of(table.column(\"from\"), table.column(\"to\")).";

  private record Sign(String pattern, String explanation) {}

  private static final List<Sign> SIGNS =
      List.of(
          new Sign("<.*<graphml|<graphml", networkX("GraphML", "nx.read_graphml('in.graphml')")),
          new Sign("<.*<gexf|<gexf", networkX("GEXF", "nx.read_gexf('in.gexf')")),
          new Sign(
              "((creator|version) [^\\n]*+\\s*+){0,2}graph\\s*+\\[",
              networkX("GML", "nx.read_gml('in.gml', label='id')")
                  + " Leave out label='id' to name the vertices by their labels."),
          new Sign("\\*(vertices|network)\\s", networkX("a Pajek file", "nx.read_pajek('in.net')")),
          new Sign(
              "(strict\\s++)?(di)?graph\\b[^\\n{]*+\\s*+\\{(?!['}])",
              networkX("a Graphviz DOT file", "nx.nx_pydot.read_dot('in.dot')")),
          new Sign(
              "\\{\\s*+\"|\\[\\s*+[\\[{]",
              networkX(
                  "JSON, perhaps of nodes and links",
                  "nx.node_link_graph(json.load(open('in.json')), edges='links')")),
          new Sign(
              "(c\\b[^\\n]*+\\s*+)*+p (edge|sp|col) \\d",
              "this is a DIMACS file. Keep its edges with: awk '$1 == \"e\" || $1 == \"a\" {print $2, $3}' in.gr > out.txt"),
          new Sign(
              "<!doctype html|<html",
              "this is a web page, as a download that failed may leave. Fetch the file again."),
          new Sign("<\\?xml", "this is XML, and not an edge list."),
          new Sign(
              "version https://git-lfs",
              "this is a pointer of Git LFS. Fetch the file with \"git lfs pull\"."),
          new Sign("PK\3\4", "this is a workbook or another ZIP archive." + AS_TABLE),
          new Sign(".*\0", "this is not a text file." + AS_TABLE));

  private static final Pattern COMMENTS = Pattern.compile("^(?:(?:[#%]|//)[^\\n]*+\\s*+)*+");

  private OtherGraphFormats() {}

  private static String networkX(String format, String reading) {
    return "this is %s. Convert it to an edge list with NetworkX in Python: nx.to_pandas_edgelist(%s).to_csv('out.csv', index=False)."
        .formatted(format, reading);
  }

  /** What a file is and what to do with it, from the beginning of its text. */
  static Optional<String> explain(String beginning) {
    String text = COMMENTS.matcher(beginning).replaceFirst("");
    return SIGNS.stream()
        .filter(sign -> Pattern.compile("(?is)" + sign.pattern).matcher(text).lookingAt())
        .map(Sign::explanation)
        .findFirst();
  }
}
