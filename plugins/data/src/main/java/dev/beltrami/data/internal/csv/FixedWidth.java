package dev.beltrami.data.internal.csv;

import dev.beltrami.InputFiles;
import dev.beltrami.Work;
import dev.beltrami.data.internal.io.Source;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.BiPredicate;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Text whose columns lie at the same places in every line.
 *
 * @param starts the place, from 0, at which each column begins. The last runs to the end of the
 *     line
 * @param firstLine the lines above it are titles, and are not cut up
 */
record FixedWidth(Source source, Charset encoding, List<Integer> starts, long firstLine)
    implements RowSource {
  /** For rows that spaces cut into different numbers of cells, but that are padded to line up. */
  static Optional<FixedWidth> detect(Source source, Charset encoding, FirstRows spaced)
      throws IOException {
    long numbers = spaced.body.stream().mapToLong(FixedWidth::numbers).min().orElse(0);
    List<Line> rows =
        spaced.records.stream()
            .filter(row -> !row.looksLikeComment())
            .dropWhile(row -> numbers(row) < Math.min(2, numbers))
            .toList();
    // A short last row alone is more likely a file that was cut off.
    if (numbers == 0
        || rows.stream()
            .limit(rows.size() - 1)
            .allMatch(
                row ->
                    row.cells().size() == rows.get(0).cells().size()
                        && row.cells().size() >= rows.get(rows.size() - 1).cells().size())) {
      return Optional.empty();
    }
    FixedWidth whole = new FixedWidth(source, encoding, List.of(0), rows.get(0).line());
    BitSet used = new BitSet();
    List<String> above = new ArrayList<>();
    List<String> sample = new ArrayList<>();
    whole.lines(
        (line, text) -> {
          if (line < whole.firstLine) {
            above.add(text);
          } else if (!text.startsWith("#") && !text.isBlank()) {
            mark(used, text);
            if (sample.size() < FirstRows.MOST_RECORDS) {
              sample.add(text);
            }
          }
          return true;
        });
    // Names and units belong to the table as long as they do not join two of its columns.
    long first = whole.firstLine;
    for (; first > 1 && !above.get((int) first - 2).isBlank(); first--) {
      BitSet wider = (BitSet) used.clone();
      mark(wider, above.get((int) first - 2));
      if (starts(wider, sample).size() < starts(used, sample).size()) {
        break;
      }
      used.or(wider);
    }
    FixedWidth found = new FixedWidth(source, encoding, starts(used, sample), first);
    boolean aligned =
        found.starts.size() > 1
            && sample.stream().anyMatch(text -> text.strip().contains("  "))
            && sample.stream().noneMatch(text -> text.contains("\t") || text.contains("\""))
            && sample.stream()
                .flatMap(text -> found.cut(text).stream())
                .noneMatch(
                    cell ->
                        cell.contains(" ")
                            && Stream.of(cell.split(" +")).allMatch(CellText::isTyped));
    return aligned ? Optional.of(found) : Optional.empty();
  }

  private static long numbers(Line row) {
    return row.cells().stream().filter(CellText::isTyped).count();
  }

  private static void mark(BitSet used, String text) {
    for (int place = 0; place < text.length(); place++) {
      if (text.charAt(place) != ' ') {
        used.set(place);
      }
    }
  }

  /** A column begins after each place that no line uses, unless that is a space between words. */
  private static List<Integer> starts(BitSet used, List<String> sample) {
    List<Integer> starts = new ArrayList<>(List.of(0));
    for (int next = used.nextSetBit(used.nextClearBit(Math.max(0, used.nextSetBit(0))));
        next > 0;
        next = used.nextSetBit(used.nextClearBit(next))) {
      int start = next;
      int end = used.nextClearBit(next);
      List<String> filled =
          sample.stream().filter(text -> !piece(text, start, end).isEmpty()).toList();
      if (filled.size() == sample.size()
          || filled.isEmpty()
          || filled.stream()
              .anyMatch(
                  text ->
                      piece(text, start - 2, start).isEmpty()
                          || CellText.isTyped(piece(text, start, end))
                          || Character.isDigit(text.charAt(start - 2)))) {
        starts.add(start);
      }
    }
    return starts;
  }

  private static String piece(String text, int from, int to) {
    return text.substring(Math.min(from, text.length()), Math.min(to, text.length())).strip();
  }

  private List<String> cut(String text) {
    List<String> cells = new ArrayList<>();
    for (int column = 0; column < starts.size(); column++) {
      cells.add(
          piece(
              text,
              starts.get(column),
              column + 1 < starts.size() ? starts.get(column + 1) : text.length()));
    }
    return cells;
  }

  @Override
  public void forEach(Predicate<Line> visitor) throws IOException {
    lines(
        (line, text) ->
            text.isBlank()
                || visitor.test(
                    new Line(line, line < firstLine ? List.of(text.strip()) : cut(text), false)));
  }

  private void lines(BiPredicate<Long, String> visitor) throws IOException {
    try (BufferedReader reader =
        new BufferedReader(new InputStreamReader(InputFiles.open(source.path), encoding))) {
      String text = reader.readLine();
      for (long line = 1; text != null && visitor.test(line, text.replace("\ufeff", "")); line++) {
        Work.checkInterrupt();
        text = reader.readLine();
      }
    }
  }
}
