package dev.beltrami.graphs.internal.io;

import dev.beltrami.BeltramiException;
import dev.beltrami.DelimitedText;
import dev.beltrami.InputFiles;
import dev.beltrami.Notices;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** A text file that holds a graph. It finds the format, and gives its reader the rows. */
public final class GraphFile {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?");

  /** A decimal comma, unless it might mark thousands. */
  private static final Pattern COMMA = Pattern.compile("(?![1-9]\\d{0,2},\\d{3}$)\\d++,\\d++");

  /** The cells of a line, without the empty ones that spreadsheets leave at its end. */
  record Row(int line, List<String> cells, boolean quoted) {
    /** For a message. */
    @Override
    public String toString() {
      return brief(cells.toString());
    }
  }

  private final Path path;
  private final Charset encoding;

  private GraphFile(Path path) throws IOException {
    this.path = path;
    encoding = InputFiles.encoding(path, null, words -> List.of());
  }

  /**
   * Reads an edge list or a Matrix Market file.
   *
   * @param columns those of the two ends and perhaps the weight. If empty, they are found
   */
  public static Edges read(Path path, List<String> columns) {
    try {
      String beginning = beginning(path);
      Optional<String> other = OtherGraphFormats.explain(beginning);
      if (other.isPresent()) {
        throw new BeltramiException(path + ": " + other.get());
      } else if (!MatrixMarket.begins(beginning)) {
        return EdgeList.read(new GraphFile(path), columns);
      } else if (!columns.isEmpty()) {
        throw new BeltramiException(
            path
                + " is a Matrix Market file, which has no columns to choose. Use Graph.read(file).");
      }
      return MatrixMarket.read(new GraphFile(path), beginning);
    } catch (IOException exception) {
      throw InputFiles.failure(path, exception);
    }
  }

  private static String beginning(Path path) throws IOException {
    if (Files.exists(path) && !Files.isRegularFile(path) && !Files.isDirectory(path)) {
      throw new BeltramiException(path + ": this is not an ordinary file.");
    }
    try (InputStream input = InputFiles.open(path)) {
      byte[] bytes = input.readNBytes(4096);
      return new String(bytes, InputFiles.wideEncoding(bytes).orElse(StandardCharsets.UTF_8))
          .replace("\ufeff", "")
          .stripLeading();
    }
  }

  /**
   * Hands over each row that is no comment, until the visitor returns false.
   *
   * @param strict whether a quotation mark out of place is an error
   */
  void rows(char separator, boolean strict, Predicate<Row> visitor) throws IOException {
    try (Reader reader = new InputStreamReader(InputFiles.open(path), encoding)) {
      DelimitedText text = new DelimitedText(path, reader, separator, strict ? 1 : Long.MAX_VALUE);
      for (List<String> cells = text.next(); cells != null; cells = text.next()) {
        if (text.line() > Integer.MAX_VALUE) {
          throw error("there are more than two billion lines.");
        }
        while (cells.get(cells.size() - 1).isEmpty()) {
          cells.remove(cells.size() - 1);
        }
        String first = cells.get(0);
        boolean comment =
            !text.isQuoted()
                && (first.startsWith("#") || first.startsWith("%") || first.startsWith("```"));
        if (!comment && !visitor.test(new Row((int) text.line(), cells, text.isQuoted()))) {
          return;
        }
      }
    }
  }

  /** NaN if the text is not a number. */
  static double number(String text) {
    return NUMBER.matcher(text).matches() || COMMA.matcher(text).matches()
        ? Double.parseDouble(text.replace(',', '.'))
        : Double.NaN;
  }

  double weight(Row row, String text) {
    double weight = number(text);
    if (Double.isNaN(weight)) {
      throw error(row, "the weight \"" + brief(text) + "\" is not a number such as 1.5.");
    }
    return weight;
  }

  /** No edges yet. The advice ends each error about a weight. */
  Edges edges(String advice) {
    return new Edges(String.valueOf(path.getFileName()), line -> path + ", line " + line, advice);
  }

  BeltramiException error(String cause) {
    return new BeltramiException(path + ": " + cause);
  }

  BeltramiException error(Row row, String cause) {
    return new BeltramiException(path + ", line " + row.line() + ": " + cause);
  }

  void notice(String message) {
    Notices.post(path + ": " + message);
  }

  private static String brief(String text) {
    return text.replaceFirst("(?s)^(.{100}).+", "$1…");
  }
}
