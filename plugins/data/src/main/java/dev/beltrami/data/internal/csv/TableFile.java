package dev.beltrami.data.internal.csv;

import dev.beltrami.InputFiles;
import dev.beltrami.data.internal.io.Signatures;
import dev.beltrami.data.internal.io.Source;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * A file's rows, and where the table lies among them.
 *
 * @param typed whether the format itself has numbers, which are written with a decimal point
 */
record TableFile(RowSource rows, HeaderDetection layout, boolean typed) {
  private static final int OPENING_CHARACTERS = 1 << 20;

  /** Tells the format from the content. */
  static TableFile open(Source source, ReadOptions format) throws IOException {
    byte[] bytes;
    try (InputStream input = InputFiles.open(source.path)) {
      bytes = input.readNBytes(4096);
    }
    String beginning = new String(bytes, StandardCharsets.ISO_8859_1);
    if (Workbook.begins(source, beginning)) {
      return of(source, new Workbook(source, format), format, true);
    }
    Optional<String> other =
        OtherTableFormats.explain(beginning).or(() -> Signatures.explain(beginning));
    Charset unicode = InputFiles.wideEncoding(bytes).orElse(StandardCharsets.UTF_8);
    if (other.isPresent()) {
      throw source.error(other.get());
    } else if (format.sheet() != null) {
      throw source.error("this is not an .xlsx workbook, so it has no sheets. Leave out sheet(…).");
    } else if (GeoJsonPoints.begins(
        new String(bytes, unicode).replace("\ufeff", "").stripLeading())) {
      RowSource points =
          new GeoJsonPoints(source, Objects.requireNonNullElse(format.encoding(), unicode));
      return new TableFile(
          points, HeaderDetection.named(source, new FirstRows(points, FirstRows.NONE, 0)), true);
    }
    return text(source, InputFiles.encoding(source.path, format.encoding(), CodePages::of), format);
  }

  private static TableFile of(Source source, RowSource rows, ReadOptions format, boolean typed)
      throws IOException {
    FirstRows first =
        new FirstRows(rows, FirstRows.NONE, Objects.requireNonNullElse(format.headerLine(), 0));
    return new TableFile(rows, HeaderDetection.of(source, first, format.headerLine()), typed);
  }

  private static TableFile text(Source source, Charset encoding, ReadOptions format)
      throws IOException {
    if (!format.widths().isEmpty()) {
      List<Integer> starts = new ArrayList<>(List.of(0));
      format.widths().forEach(width -> starts.add(starts.get(starts.size() - 1) + width));
      return of(source, new FixedWidth(source, encoding, starts, 1), format, false);
    }
    String opening = opening(source, encoding);
    FirstRows first = FirstRows.of(source, opening, format);
    if (format.separator() == null
        && (first.separator == ' ' || first.separator == FirstRows.NONE)) {
      Optional<FixedWidth> fixed = FixedWidth.detect(source, encoding, first);
      if (fixed.isPresent()) {
        source.notice(
            "it was read as columns of fixed width, which begin at the characters %s. If that is wrong, give the widths with TableFormat.detected().widths(…)."
                .formatted(fixed.get().starts().stream().map(start -> start + 1).toList()));
        return of(source, fixed.get(), format, false);
      }
    }
    HeaderDetection layout = HeaderDetection.of(source, first, format.headerLine());
    return new TableFile(
        visitor -> {
          try (Reader reader = new InputStreamReader(InputFiles.open(source.path), encoding)) {
            RowSource.split(source, reader, layout.separator, layout.firstDataLine, visitor);
          }
        },
        layout,
        false);
  }

  /** Whole lines, unless one line fills it. */
  private static String opening(Source source, Charset encoding) throws IOException {
    StringBuilder text = new StringBuilder();
    try (Reader reader = new InputStreamReader(InputFiles.open(source.path), encoding)) {
      char[] buffer = new char[1 << 14];
      for (int count = reader.read(buffer); count >= 0; count = reader.read(buffer)) {
        text.append(buffer, 0, count);
        if (text.length() >= OPENING_CHARACTERS) {
          int end = Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r"));
          return end > 0 ? text.substring(0, end) : text.toString();
        }
      }
    }
    return text.toString();
  }
}
