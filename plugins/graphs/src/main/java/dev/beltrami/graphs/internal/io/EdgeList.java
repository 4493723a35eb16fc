package dev.beltrami.graphs.internal.io;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Notices;
import dev.beltrami.Work;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.math.BigInteger;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Reads edge lists as people, spreadsheets, SNAP and NetworkX write them. */
public final class EdgeList {
  private static final Pattern WHOLE = Pattern.compile("0|-?[1-9]\\d*");
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+\\.?\\d*|\\.\\d+)([eE][+-]?\\d+)?");
  private static final Pattern TITLES =
      Pattern.compile("(?i)source target|from to|src dst|(node|vertex)_?[1a] (node|vertex)_?[2b]");

  private static final Pattern WEIGHT = Pattern.compile("(?i)weights?");

  /** A decimal comma, unless it might mark thousands. */
  private static final Pattern COMMA = Pattern.compile("(?![1-9]\\d{0,2},\\d{3}$)\\d+,\\d+");

  /** NetworkX ends a line with the edge's attributes. */
  private static final Pattern ATTRIBUTES = Pattern.compile("\\{(?:'weight': ([^,}]+))?}$");

  private record Line(int number, List<String> fields) {
    List<String> ends() {
      return fields.subList(0, 2);
    }
  }

  private final Path file;
  private final List<Line> lines = new ArrayList<>();

  private EdgeList(Path file) {
    this.file = file;
  }

  public static Edges read(Path file) {
    EdgeList list = new EdgeList(file);
    try (InputStream input = new BufferedInputStream(InputFiles.open(file))) {
      input.mark(8);
      Charset encoding =
          InputFiles.wideEncoding(input.readNBytes(8)).orElse(StandardCharsets.UTF_8);
      input.reset();
      list.split(new BufferedReader(new InputStreamReader(input, encoding.newDecoder())));
    } catch (CharacterCodingException exception) {
      throw new BeltramiException(file + " is not text in UTF-8. Save it so.", exception);
    } catch (IOException exception) {
      throw InputFiles.failure(file, exception);
    }
    return list.edges();
  }

  private String place(int line) {
    return file + ", line " + line;
  }

  private void split(BufferedReader reader) throws IOException {
    Pattern separator = null;
    int number = 0;
    for (String raw = reader.readLine(); raw != null; raw = reader.readLine()) {
      Work.checkInterrupt();
      number++;
      String text =
          ATTRIBUTES
              .matcher(raw.replace("\uFEFF", "").strip())
              .replaceFirst(found -> found.group(1) == null ? "1" : "$1");
      if (text.startsWith("%%MatrixMarket")) {
        throw new BeltramiException(
            file
                + " is a Matrix Market file, whose line of sizes would be taken for an edge. Remove the lines up to that one.");
      } else if (text.isEmpty() || text.startsWith("#") || text.startsWith("%")) {
        continue;
      }
      if (separator == null) {
        String bare = text.replaceAll("\"[^\"]*\"", "");
        String mark = Stream.of("\t", ";", ",").filter(bare::contains).findFirst().orElse("\\s+");
        // Only where an even number of quotes follows.
        separator = Pattern.compile(mark + "(?=[^\"]*+(?:\"[^\"]*+\"[^\"]*+)*+$)");
      }
      // Spreadsheets leave separators after the last column, and in empty rows. Both are dropped.
      List<String> fields = Arrays.stream(separator.split(text)).map(EdgeList::unquoted).toList();
      if (fields.isEmpty()) {
        continue;
      }
      if (fields.size() < 2
          || fields.size() > 3
          || fields.contains("")
          || (!lines.isEmpty() && fields.size() != lines.get(0).fields().size())) {
        throw new BeltramiException(
            place(number)
                + ": every line needs two vertices, and all or none a weight, but this has "
                + fields
                + ".");
      }
      lines.add(new Line(number, fields));
    }
  }

  private static String unquoted(String field) {
    String text = field.strip();
    return text.length() > 1 && text.startsWith("\"") && text.endsWith("\"")
        ? text.substring(1, text.length() - 1).replace("\"\"", "\"")
        : text;
  }

  private static boolean isWhole(String name) {
    return WHOLE.matcher(name).matches();
  }

  /** Titles are the usual ones, or words above columns of numbers. */
  private boolean hasTitles() {
    Line first = lines.get(0);
    if (first.ends().stream().anyMatch(EdgeList::isWhole)) {
      return false;
    }
    return TITLES.matcher(String.join(" ", first.ends())).matches()
        || first.ends().stream().anyMatch(WEIGHT.asMatchPredicate())
        || (first.fields().size() == 3
            && first.fields().get(2).matches("(?!(?i:nan?|inf(inity)?)$)\\p{L}.*"))
        || (lines.size() > 1
            && lines.stream()
                .skip(1)
                .flatMap(line -> line.ends().stream())
                .allMatch(EdgeList::isWhole));
  }

  private void checkTitles(Line titles) {
    if (titles.ends().stream().anyMatch(WEIGHT.asMatchPredicate())) {
      throw new BeltramiException(
          place(titles.number())
              + ": the columns must be two vertices and then a weight, but are "
              + titles.fields()
              + ".");
    }
    if (titles.fields().size() == 3 && !WEIGHT.matcher(titles.fields().get(2)).matches()) {
      Notices.post(
          "The column \""
              + titles.fields().get(2)
              + "\" of "
              + file.getFileName()
              + " is taken as the weight: the larger, the closer two vertices are.");
    }
  }

  private Edges edges() {
    if (!lines.isEmpty() && hasTitles()) {
      checkTitles(lines.remove(0));
    }
    if (lines.isEmpty()) {
      throw new BeltramiException(file + " has no edges.");
    }
    List<String> names = names();
    Map<String, Integer> numbers = new HashMap<>();
    names.forEach(name -> numbers.put(name, numbers.size()));
    Edges edges = new Edges(names);
    for (Line line : lines) {
      String weight = line.fields().size() == 3 ? line.fields().get(2) : "1";
      weight = COMMA.matcher(weight).matches() ? weight.replace(',', '.') : weight;
      if (!NUMBER.matcher(weight).matches()) {
        throw new BeltramiException(
            place(line.number()) + ": the weight \"" + weight + "\" is not a number such as 1.5.");
      }
      int[] ends =
          line.ends().stream()
              .mapToInt(name -> Objects.requireNonNull(numbers.get(name)))
              .toArray();
      edges.add(ends[0], ends[1], Double.parseDouble(weight), place(line.number()));
    }
    return edges.finish(String.valueOf(file.getFileName()));
  }

  private List<String> names() {
    List<String> names = lines.stream().flatMap(line -> line.ends().stream()).distinct().toList();
    if (!names.stream().allMatch(EdgeList::isWhole)) {
      return names;
    }
    List<String> sorted =
        names.stream().map(BigInteger::new).sorted().map(String::valueOf).toList();
    int last = sorted.size() - 1;
    if (!sorted.get(0).equals("0") || !sorted.get(last).equals(String.valueOf(last))) {
      Notices.post(
          "The vertices %s to %s of %s are numbered 0 to %d here. named(…) finds them by their names in the file."
              .formatted(sorted.get(0), sorted.get(last), file.getFileName(), last));
    }
    return sorted;
  }
}
