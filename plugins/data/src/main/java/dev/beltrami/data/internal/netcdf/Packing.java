package dev.beltrami.data.internal.netcdf;

import dev.beltrami.data.internal.io.NumberType;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** How stored numbers stand for values and for missing ones: CF, sections 2.5.1 and 8.1. */
final class Packing {
  private final NumberType type;
  private final double scale;
  private final double offset;

  /** Whether the values are floats. Integers of 32 bits would lose digits as such. */
  private final boolean single;

  /** What makes a negative integer unsigned, or 0. */
  private final double wrap;

  private final double[] marks;
  private final boolean unpackedRange;
  private final double lowest;
  private final double highest;

  Packing(Variable variable) {
    type = variable.type;
    scale = variable.number("scale_factor", 1);
    offset = variable.number("add_offset", 0);
    List<NumberType> factors = types(variable, "scale_factor", "add_offset");
    single =
        !factors.isEmpty()
            && factors.stream().allMatch(NumberType.FLOAT32::equals)
            && (type.bytes <= 2 || type == NumberType.FLOAT32);
    wrap =
        !type.isFloating() && variable.text("_Unsigned").equalsIgnoreCase("true")
            ? Math.pow(256, type.bytes)
            : 0;
    marks =
        DoubleStream.concat(
                DoubleStream.of(variable.number("_FillValue", type.defaultFill)),
                Arrays.stream(variable.numbers("missing_value")))
            .map(this::asStored)
            .toArray();
    double[] range = variable.numbers("valid_range");
    double low = range.length == 2 ? range[0] : variable.number("valid_min", Double.NaN);
    double high = range.length == 2 ? range[1] : variable.number("valid_max", Double.NaN);
    // NCEP's packed integers have a range of floats, which is meant for the unpacked values.
    unpackedRange =
        !type.isFloating()
            && types(variable, "valid_range", "valid_min", "valid_max").stream()
                .anyMatch(NumberType::isFloating);
    // Packing moves a value at an end of that range by up to half a step.
    double rounding = factors.isEmpty() ? 0 : Math.abs(scale) / 2;
    lowest = unpackedRange ? low - rounding : asStored(low);
    highest = unpackedRange ? high + rounding : asStored(high);
  }

  private static List<NumberType> types(Variable variable, String... attributes) {
    return Stream.of(attributes)
        .flatMap(name -> Stream.ofNullable(variable.attributes.get(name)))
        .map(Variable.Attribute::type)
        .toList();
  }

  /** A float's mark for missing cells is often written as a double, such as 1e20. */
  private double asStored(double number) {
    return type == NumberType.FLOAT32
        ? (double) (float) number
        : number < 0 ? number + wrap : number;
  }

  /** In place, with NaN where missing. */
  void unpack(double[] values) {
    for (int cell = 0; cell < values.length; cell++) {
      double stored = values[cell] < 0 ? values[cell] + wrap : values[cell];
      double value = stored * scale + offset;
      double checked = unpackedRange ? value : stored;
      boolean missing = checked < lowest || checked > highest;
      for (double mark : marks) {
        missing |= stored == mark;
      }
      values[cell] =
          missing
              ? Double.NaN
              : single ? (double) ((float) stored * (float) scale + (float) offset) : value;
    }
  }
}
