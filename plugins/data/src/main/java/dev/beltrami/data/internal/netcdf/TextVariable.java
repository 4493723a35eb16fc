package dev.beltrami.data.internal.netcdf;

import dev.beltrami.data.internal.io.NumberType;
import dev.beltrami.data.internal.io.Slab;
import dev.beltrami.data.internal.io.Source;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A variable of strings, such as the names of stations.
 *
 * @param strings reads them all, with the last dimension running fastest
 */
@SuppressWarnings("ArrayRecordComponent")
public record TextVariable(
    String name,
    List<String> dimensions,
    int[] shape,
    Map<String, Variable.Attribute> attributes,
    Supplier<String[]> strings) {
  private static final Pattern DATE =
      Pattern.compile(
          "(\\d{4})[-/ ](\\d\\d)[-/ ](\\d\\d)(?:[T_ ](\\d\\d):(\\d\\d)(?::(\\d\\d(?:\\.\\d+)?))?)? ?(?:Z|UTC)?");

  /** From an array of characters, whose last dimension runs along each string. */
  static TextVariable ofCharacters(Variable bytes) {
    int rank = Math.max(0, bytes.shape.length - 1);
    int[] shape = Arrays.copyOf(bytes.shape, rank);
    return new TextVariable(
        bytes.name,
        bytes.dimensions.subList(0, rank),
        shape,
        bytes.attributes,
        () -> {
          double[] codes = bytes.stored(Slab.whole(bytes.shape));
          byte[] one = new byte[bytes.shape.length == 0 ? 1 : bytes.shape[rank]];
          String[] strings = new String[one.length == 0 ? 0 : codes.length / one.length];
          for (int string = 0; string < strings.length; string++) {
            for (int index = 0; index < one.length; index++) {
              one[index] = (byte) codes[string * one.length + index];
            }
            strings[string] = decode(ByteBuffer.wrap(one)).replaceFirst("(?s)\0.*", "").strip();
          }
          return strings;
        });
  }

  /** Whether CF's {@code cf_role} says that they name stations, profiles or tracks. */
  public boolean isIdentifier() {
    return attributes.containsKey("cf_role");
  }

  /**
   * As a scalar, if it only carries the attributes of a projection or a mesh, and so has any type.
   */
  Optional<Variable> asContainer(Source source) {
    return attributes.containsKey("grid_mapping_name") || attributes.containsKey("node_coordinates")
        ? Optional.of(
            new Variable(
                source,
                name,
                List.of(),
                new int[0],
                NumberType.UINT8,
                attributes,
                (box, target) -> {}))
        : Optional.empty();
  }

  /** As UTF-8, whatever the file declares, or as Latin-1 if it cannot be that. */
  static String decode(ByteBuffer bytes) {
    String text = StandardCharsets.UTF_8.decode(bytes.duplicate()).toString();
    return text.contains("\uFFFD") ? StandardCharsets.ISO_8859_1.decode(bytes).toString() : text;
  }

  /** As a variable of times, if it is named like one and holds dates, as WRF's "Times" does. */
  Optional<Variable> asTimes(Source source) {
    if (!Variable.withoutGroups(name).matches("(?i)x?times?|date(_?time)?")) {
      return Optional.empty();
    }
    double[] seconds = Arrays.stream(strings.get()).mapToDouble(TextVariable::seconds).toArray();
    if (seconds.length != Slab.cells(shape) || Arrays.stream(seconds).allMatch(Double::isNaN)) {
      return Optional.empty();
    }
    return Optional.of(
        new Variable(
            source,
            name,
            dimensions,
            shape,
            NumberType.FLOAT64,
            Map.of(
                "units", Variable.Attribute.of("seconds since 1970-01-01"),
                "calendar", Variable.Attribute.of("proleptic_gregorian")),
            (box, target) ->
                box.copy(
                    cell -> seconds[(int) cell],
                    new int[shape.length],
                    Slab.strides(shape, 1),
                    target,
                    box)));
  }

  private static double seconds(String text) {
    Matcher parts = DATE.matcher(text);
    if (!parts.matches()) {
      return Double.NaN;
    }
    double[] numbers = new double[6];
    Arrays.setAll(numbers, index -> CfTime.number(parts, index + 1, 0));
    try {
      long day = LocalDate.of((int) numbers[0], (int) numbers[1], (int) numbers[2]).toEpochDay();
      return 86400.0 * day + 3600 * numbers[3] + 60 * numbers[4] + numbers[5];
    } catch (DateTimeException noSuchDay) {
      return Double.NaN;
    }
  }
}
