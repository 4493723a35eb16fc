package dev.beltrami.data.internal.csv;

import dev.beltrami.Memory;
import dev.beltrami.data.internal.io.Source;
import java.io.IOException;
import java.time.LocalDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import javax.xml.stream.XMLStreamException;

/** A sheet of an .xlsx workbook. Numbers keep all their digits, and dates become ISO 8601. */
final class Workbook implements RowSource {
  /** What a cell's style makes of a number. */
  private enum Shown {
    NUMBER,
    DATE,
    TIME
  }

  private static final long DAY = 86_400_000;
  private final Source source;
  private final char decimalMark;
  private final List<String> strings = new ArrayList<>();
  private final List<Shown> styles = new ArrayList<>();
  private final String sheet;
  private boolean from1904;
  private boolean inCellStyles;
  private boolean saidFormula;

  // The columns that the first rows use.
  private int left = Integer.MAX_VALUE;
  private int right;

  Workbook(Source source, ReadOptions format) throws IOException {
    this.source = source;
    decimalMark = format.decimalMark() == null ? '.' : format.decimalMark();
    sheet = findSheet(format);
    WorkbookPart.read(
        source,
        "xl/sharedStrings.xml",
        (tag, part) -> {
          if (tag.equals("si")
              && strings.add(part.richText("si"))
              && strings.size() % (1 << 14) == 0) {
            Memory.require(1 << 25, "The text of " + source, "Save the sheet as CSV");
          }
          return true;
        });
    readStyles();
    long[] seen = {0};
    rows(
        row -> {
          left = Math.min(left, (int) row.cells().stream().takeWhile(String::isEmpty).count());
          right = Math.max(right, row.filled());
          return ++seen[0] < FirstRows.MOST_RECORDS;
        });
  }

  static boolean begins(Source source, String beginning) throws IOException {
    return beginning.startsWith("PK\3\4")
        && source.beginning().startsWith("PK")
        && WorkbookPart.read(source, "xl/workbook.xml", (tag, part) -> false);
  }

  private String findSheet(ReadOptions format) throws IOException {
    Map<String, String> targets = new HashMap<>();
    WorkbookPart.read(
        source,
        "xl/_rels/workbook.xml.rels",
        (tag, part) -> {
          if (tag.equals("Relationship") && part.attribute("Type").endsWith("/worksheet")) {
            String target = part.attribute("Target");
            targets.put(
                part.attribute("Id"),
                target.startsWith("/") ? target.substring(1) : "xl/" + target);
          }
          return true;
        });
    Map<String, String> sheets = new LinkedHashMap<>();
    List<String> visible = new ArrayList<>();
    WorkbookPart.read(
        source,
        "xl/workbook.xml",
        (tag, part) -> {
          from1904 |= tag.equals("workbookPr") && part.attribute("date1904").matches("1|true");
          if (tag.equals("sheet") && targets.containsKey(part.attribute("id"))) {
            sheets.put(part.attribute("name"), targets.get(part.attribute("id")));
            if (part.attribute("state").matches("|visible")) {
              visible.add(part.attribute("name"));
            }
          }
          return true;
        });
    String wanted =
        format.sheet() != null ? format.sheet() : visible.stream().findFirst().orElse("");
    if (format.sheet() == null && visible.size() > 1) {
      source.notice(
          "the first of the sheets %s was read. To read another, use TableFormat.detected().sheet(name)."
              .formatted(visible));
    }
    return sheets.entrySet().stream()
        .filter(entry -> entry.getKey().equalsIgnoreCase(wanted))
        .findFirst()
        .orElseThrow(
            () ->
                source.error(
                    "there is no sheet \"%s\" among %s.".formatted(wanted, sheets.keySet())))
        .getValue();
  }

  private void readStyles() throws IOException {
    Map<String, String> codes = new HashMap<>();
    WorkbookPart.read(
        source,
        "xl/styles.xml",
        (tag, part) -> {
          if (tag.equals("numFmt")) {
            codes.put(part.attribute("numFmtId"), part.attribute("formatCode"));
          } else if (tag.endsWith("cellXfs")) {
            inCellStyles = tag.equals("cellXfs");
          } else if (tag.equals("xf") && inCellStyles) {
            String id = part.attribute("numFmtId");
            // The built-in formats have numbers and no codes.
            styles.add(
                shown(
                    codes.getOrDefault(
                        id,
                        id.matches("1[4-7]|22|2[7-9]|3[01456]|5[0-8]")
                            ? "d"
                            : id.matches("1[89]|2[01]|3[23]|4[57]") ? "h" : "")));
          }
          return true;
        });
  }

  private static Shown shown(String code) {
    String bare = code.replaceAll("\"[^\"]*+\"|[\\\\_*].|\\[[^\\]\\[]*+]", "");
    if (code.matches("(?is).*\\[(h+|m+|s+)].*")) {
      return Shown.NUMBER; // A duration, in days.
    }
    return bare.matches("(?is).*([yd]|mmm).*")
        ? Shown.DATE
        : bare.matches("(?is).*[hs].*") ? Shown.TIME : Shown.NUMBER;
  }

  @Override
  public void forEach(Predicate<Line> visitor) throws IOException {
    rows(
        row -> {
          List<String> cells = row.cells();
          if (row.filled() > right
              || cells.stream().limit(left).anyMatch(cell -> !cell.isEmpty())) {
            throw source.error(
                row.line(), "a cell lies beside the table. Move it to another sheet.");
          }
          cells.addAll(Collections.nCopies(Math.max(0, right - cells.size()), ""));
          return visitor.test(new Line(row.line(), cells.subList(left, right), false));
        });
  }

  private void rows(Predicate<Line> visitor) throws IOException {
    if (!WorkbookPart.read(source, sheet, new Cells(visitor))) {
      throw source.error("the workbook is damaged: it lacks " + sheet + ".");
    }
  }

  /** Gathers the cells of each row. */
  private final class Cells implements WorkbookPart.Visitor {
    private final Predicate<Line> visitor;
    private List<String> cells = new ArrayList<>();
    private long row;
    private int column;
    private String type = "";
    private Shown style = Shown.NUMBER;
    private boolean lacksResult;

    Cells(Predicate<Line> visitor) {
      this.visitor = visitor;
    }

    @Override
    public boolean visit(String tag, WorkbookPart part) throws XMLStreamException {
      switch (tag) {
        case "row" -> {
          row = part.attribute("r").isEmpty() ? row + 1 : Long.parseLong(part.attribute("r"));
          cells = new ArrayList<>();
          column = 0;
        }
        case "c" -> {
          int named =
              part.attribute("r")
                  .chars()
                  .takeWhile(Character::isLetter)
                  .limit(4)
                  .reduce(0, (sum, letter) -> 26 * sum + letter - 'A' + 1);
          column = named > 0 ? named : column + 1;
          type = part.attribute("t");
          int index = part.attribute("s").isEmpty() ? 0 : Integer.parseInt(part.attribute("s"));
          style = index < styles.size() ? styles.get(index) : Shown.NUMBER;
        }
        case "f" -> lacksResult = !type.equals("str");
        case "v" -> put(value(part.text().strip()));
        case "is" -> put(part.richText("is"));
        case "/c" -> {
          if (lacksResult && !saidFormula) {
            saidFormula = true;
            source.notice(
                "formulas from row "
                    + row
                    + " on have no saved result, and were read as missing values. To compute them, open the workbook in a spreadsheet program and save it.");
          }
        }
        case "/row" -> {
          return cells.isEmpty() || visitor.test(new Line(row, cells, false));
        }
        default -> {}
      }
      return true;
    }

    private void put(String text) {
      if (text.isEmpty()) {
        return;
      } else if (column > HeaderDetection.MOST_COLUMNS) {
        throw source.error(
            row, "there are more than " + HeaderDetection.MOST_COLUMNS + " columns.");
      }
      cells.addAll(Collections.nCopies(Math.max(0, column - cells.size()), ""));
      cells.set(column - 1, text);
      lacksResult = false;
    }

    private String value(String text) {
      return text.isEmpty()
          ? ""
          : switch (type) {
            case "s" -> strings.get(Integer.parseInt(text));
            case "b" -> String.valueOf(text.matches("1|true"));
            case "", "n" ->
                style == Shown.NUMBER
                    ? text.replace('.', decimalMark)
                    : date(Double.parseDouble(text));
            default -> text;
          };
    }

    /** Excel counts a 29 February 1900, as day 60. */
    private String date(double days) {
      LocalDateTime origin =
          from1904
              ? LocalDateTime.of(1904, 1, 1, 0, 0)
              : LocalDateTime.of(1899, 12, days > 0 && days < 60 ? 31 : 30, 0, 0);
      long milliseconds = Math.round(days * DAY);
      LocalDateTime moment = origin.plus(milliseconds, ChronoUnit.MILLIS);
      if (style == Shown.TIME && days < 1) {
        return moment.toLocalTime().toString();
      }
      return milliseconds % DAY == 0 ? moment.toLocalDate().toString() : moment.toString();
    }
  }
}
