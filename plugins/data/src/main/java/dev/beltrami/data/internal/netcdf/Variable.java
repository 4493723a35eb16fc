package dev.beltrami.data.internal.netcdf;

import dev.beltrami.Memory;
import dev.beltrami.data.internal.io.NumberType;
import dev.beltrami.data.internal.io.Slab;
import dev.beltrami.data.internal.io.Source;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;

/** A numeric variable of a NetCDF file: its description, and the way to its values. */
public final class Variable {
  /** The advice for what does not fit in memory, and cannot be selected from. */
  public static final String CUT = "Cut the file with ncks -d";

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
          "_Unsigned",
          "positive",
          "cf_role",
          "sample_dimension",
          "instance_dimension",
          "compress",
          "mesh",
          "location",
          "node_coordinates",
          "edge_coordinates",
          "face_coordinates",
          "edge_node_connectivity",
          "face_node_connectivity",
          "edge_dimension",
          "face_dimension",
          "start_index",
          "grid_mapping",
          "grid_mapping_name",
          "grid_north_pole_latitude",
          "grid_north_pole_longitude",
          "north_pole_grid_longitude",
          "standard_parallel",
          "latitude_of_projection_origin",
          "longitude_of_projection_origin",
          "longitude_of_central_meridian",
          "straight_vertical_longitude_from_pole",
          "scale_factor_at_projection_origin",
          "scale_factor_at_central_meridian",
          "false_easting",
          "false_northing",
          "earth_radius",
          "semi_major_axis",
          "semi_minor_axis",
          "inverse_flattening",
          "longitude_of_prime_meridian",
          "perspective_point_height",
          "sweep_angle_axis",
          "fixed_angle_axis");

  /** Text or numbers, whichever the file has; the other is empty. */
  public record Attribute(String text, List<Double> numbers, NumberType type) {
    static Attribute of(String text) {
      return new Attribute(text.replace("\0", "").strip(), List.of(), NumberType.UINT8);
    }

    static Attribute of(NumberType type, ByteBuffer buffer) {
      return new Attribute(
          "",
          IntStream.range(0, buffer.remaining() / type.bytes)
              .mapToObj(index -> type.read(buffer, buffer.position() + index * type.bytes))
              .toList(),
          type);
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

  public final List<String> dimensions;
  public final int[] shape;
  final NumberType type;
  final Map<String, Attribute> attributes;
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

  public static String withoutGroups(String name) {
    return name.substring(name.lastIndexOf('/') + 1);
  }

  /** The name without its groups. */
  public String shortName() {
    return withoutGroups(name);
  }

  /** Whether it is the coordinate variable of a dimension, as lat(lat) is. */
  public boolean isCoordinate() {
    return dimensions.equals(List.of(name));
  }

  /** Empty if there is no such attribute. */
  public String text(String attribute) {
    Attribute found = attributes.get(attribute);
    return found == null ? "" : found.text;
  }

  /** The words of an attribute that lists names. */
  public List<String> words(String attribute) {
    return Arrays.stream(text(attribute).split("[\\s,]+")).filter(word -> !word.isEmpty()).toList();
  }

  /** Empty if there is no such attribute. */
  public double[] numbers(String attribute) {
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

  /** The first number of an attribute. */
  public double number(String attribute, double otherwise) {
    double[] numbers = numbers(attribute);
    return numbers.length == 0 ? otherwise : numbers[0];
  }

  /** Unpacked by the CF conventions, and NaN where missing. */
  public double[] read(Slab box) {
    double[] values = stored(box);
    new Packing(this).unpack(values);
    return values;
  }

  /** All of it, as {@link #read} gives it. */
  public double[] values() {
    return read(Slab.whole(shape));
  }

  double[] stored(Slab box) {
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
    return values;
  }

  Variable inUnits(String units) {
    Map<String, Attribute> changed = new HashMap<>(attributes);
    changed.put("units", Attribute.of(units));
    return new Variable(source, name, dimensions, shape, type, changed, storage);
  }

  /** The values along one dimension, at an index of each of the others. */
  Variable along(String dimension, Map<String, Integer> indices) {
    int axis = dimensions.indexOf(dimension);
    return new Variable(
        source,
        name,
        List.of(dimension),
        new int[] {shape[axis]},
        type,
        attributes,
        (box, target) -> {
          int[] start =
              dimensions.stream().mapToInt(other -> indices.getOrDefault(other, 0)).toArray();
          int[] count = new int[shape.length];
          Arrays.fill(count, 1);
          start[axis] = box.start[0];
          count[axis] = box.count[0];
          storage.read(new Slab(start, count), target);
        });
  }

  @Override
  public String toString() {
    return name + " of " + source;
  }
}
