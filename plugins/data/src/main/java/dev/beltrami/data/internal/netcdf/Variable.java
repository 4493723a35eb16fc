package dev.beltrami.data.internal.netcdf;

import dev.beltrami.Memory;
import dev.beltrami.data.internal.io.NumberType;
import dev.beltrami.data.internal.io.Slab;
import dev.beltrami.data.internal.io.Source;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A numeric variable of a NetCDF file: its description, and the way to its values. */
public final class Variable {
  /** The attributes that bear on values and coordinates. No others are decoded. */
  static final Set<String> ATTRIBUTES =
      Set.of(
          "units",
          "calendar",
          "standard_name",
          "axis",
          "coordinates",
          "scale_factor",
          "add_offset",
          "_FillValue",
          "missing_value",
          "valid_range",
          "valid_min",
          "valid_max",
          "_Unsigned");

  /** Text or numbers, whichever the file has; the other is empty. */
  public record Attribute(String text, List<Double> numbers, boolean floating) {
    static Attribute of(String text) {
      return new Attribute(text.replace("\0", "").strip(), List.of(), false);
    }

    static Attribute of(NumberType type, ByteBuffer buffer) {
      return new Attribute(
          "",
          IntStream.range(0, buffer.remaining() / type.bytes)
              .mapToObj(index -> type.read(buffer, buffer.position() + index * type.bytes))
              .toList(),
          type.isFloating());
    }
  }

  /** Fetches numbers as they are stored. Cells that the file lacks are left as they are. */
  @FunctionalInterface
  public interface Storage {
    void read(Slab box, double[] target) throws IOException;
  }

  public final Source source;

  /** With its groups, as in {@code forecast/u}. The names of dimensions have theirs too. */
  public final String name;

  final List<String> dimensions;
  public final int[] shape;
  private final NumberType type;
  private final Map<String, Attribute> attributes;
  private final Storage storage;

  public Variable(
      Source source,
      String name,
      List<String> dimensions,
      int[] shape,
      NumberType type,
      Map<String, Attribute> attributes,
      Storage storage) {
    this.source = source;
    this.name = name;
    this.dimensions = List.copyOf(dimensions);
    this.shape = shape;
    this.type = type;
    this.attributes = Map.copyOf(attributes);
    this.storage = storage;
  }

  static String withoutGroups(String name) {
    return name.substring(name.lastIndexOf('/') + 1);
  }

  /** Empty if there is no such attribute. */
  public String text(String attribute) {
    Attribute found = attributes.get(attribute);
    return found == null ? "" : found.text;
  }

  private double[] numbers(String attribute) {
    Attribute found = attributes.get(attribute);
    if (found == null) {
      return new double[0];
    } else if (found.text.isEmpty()) {
      return found.numbers.stream().mapToDouble(Double::doubleValue).toArray();
    }
    try {
      return Arrays.stream(found.text.split("[\\s,]+")).mapToDouble(Double::parseDouble).toArray();
    } catch (NumberFormatException exception) {
      throw source.error(
          "%s of %s is \"%s\", which is not a number.".formatted(attribute, name, found.text));
    }
  }

  /** Unpacked by the CF conventions, and NaN where missing. */
  public double[] read(Slab box) {
    double[] values =
        new double
            [Memory.forDoubles(
                Slab.cells(box.count), toString(), "Select a time or a level first")];
    Arrays.fill(values, Double.NaN);
    source.read(
        () -> {
          storage.read(box, values);
          return values;
        });
    double scale = first("scale_factor", 1);
    double offset = first("add_offset", 0);
    double wrap =
        !type.isFloating() && text("_Unsigned").equalsIgnoreCase("true")
            ? Math.pow(256, type.bytes)
            : 0;
    double[] marks =
        DoubleStream.concat(
                DoubleStream.of(first("_FillValue", type.defaultFill)),
                Arrays.stream(numbers("missing_value")))
            .map(mark -> asStored(mark, wrap))
            .toArray();
    double[] range = numbers("valid_range");
    double lowest = range.length == 2 ? range[0] : first("valid_min", Double.NaN);
    double highest = range.length == 2 ? range[1] : first("valid_max", Double.NaN);
    // NCEP's packed integers have a range of floats, which is meant for the unpacked values.
    boolean unpackedRange =
        !type.isFloating()
            && Stream.of("valid_range", "valid_min", "valid_max")
                .map(attributes::get)
                .anyMatch(limit -> limit != null && limit.floating);
    if (!unpackedRange) {
      lowest = asStored(lowest, wrap);
      highest = asStored(highest, wrap);
    }
    for (int cell = 0; cell < values.length; cell++) {
      double stored = values[cell] < 0 ? values[cell] + wrap : values[cell];
      double value = stored * scale + offset;
      double checked = unpackedRange ? value : stored;
      boolean missing = checked < lowest || checked > highest;
      for (double mark : marks) {
        missing |= stored == mark;
      }
      values[cell] = missing ? Double.NaN : value;
    }
    return values;
  }

  /** A float's mark for missing cells is often written as a double, such as 1e20. */
  private double asStored(double number, double wrap) {
    return type == NumberType.FLOAT32
        ? (double) (float) number
        : number < 0 ? number + wrap : number;
  }

  private double first(String attribute, double otherwise) {
    double[] numbers = numbers(attribute);
    return numbers.length == 0 ? otherwise : numbers[0];
  }

  @Override
  public String toString() {
    return name + " of " + source;
  }
}
