package dev.beltrami.data.internal.csv;

import dev.beltrami.DelimitedText;
import dev.beltrami.data.internal.io.Source;
import java.io.IOException;
import java.io.Reader;
import java.util.List;
import java.util.function.Predicate;

/** The rows of a table in any format, as text. They can be read many times. */
@FunctionalInterface
interface RowSource {
  /** Hands over each row that has anything in it, until the visitor returns false. */
  void forEach(Predicate<Line> visitor) throws IOException;

  /** The same for the rows of delimited text. */
  static void split(
      Source source, Reader reader, char separator, long strictFrom, Predicate<Line> visitor)
      throws IOException {
    DelimitedText text = new DelimitedText(source.path, reader, separator, strictFrom);
    List<String> cells = text.next();
    while (cells != null && visitor.test(new Line(text.line(), cells, text.isQuoted()))) {
      cells = text.next();
    }
  }
}
