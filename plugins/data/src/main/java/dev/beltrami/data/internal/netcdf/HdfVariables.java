package dev.beltrami.data.internal.netcdf;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import dev.beltrami.Work;
import dev.beltrami.data.internal.hdf.HdfObject;
import dev.beltrami.data.internal.hdf.HdfStorage;
import dev.beltrami.data.internal.io.NumberType;
import dev.beltrami.data.internal.io.Slab;
import dev.beltrami.data.internal.io.Source;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import io.jhdf.object.datatype.StringData;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;

/** NetCDF-4, which is HDF5 with dimension scales for its dimensions. */
final class HdfVariables {
  private static final String ONLY_A_DIMENSION =
      "This is a netCDF dimension but not a netCDF variable";

  /** Begins the name of a variable that is named as a dimension and is not its coordinate. */
  private static final String NOT_A_COORDINATE = "_nc4_non_coord_";

  /** The attributes that tie variables to dimensions. */
  private static final Set<String> STRUCTURE =
      Set.of("NAME", "CLASS", "DIMENSION_LIST", "_Netcdf4Dimid", "_Netcdf4Coordinates");

  /** A dataset, with the address of the scale of each of its dimensions that has one. */
  private record Described(
      String name,
      Dataset dataset,
      Map<String, Variable.Attribute> attributes,
      Map<Integer, Long> scales) {
    String text(String attribute) {
      return attributes.getOrDefault(attribute, Variable.Attribute.of("")).text();
    }

    List<Double> numbers(String attribute) {
      return attributes.getOrDefault(attribute, Variable.Attribute.of("")).numbers();
    }
  }

  private final Source source;
  private final Set<Long> seen = new HashSet<>();
  private final Map<Long, Described> datasets = new LinkedHashMap<>();
  private final Map<String, BeltramiException> unreadable = new LinkedHashMap<>();

  private HdfVariables(Source source) {
    this.source = source;
  }

  @FunctionalInterface
  private interface Use<T> {
    T of(HdfFile file) throws IOException;
  }

  static Contents contents(Source source) {
    return open(source, new HdfVariables(source)::contents);
  }

  private Contents contents(HdfFile file) {
    collect(file, new HdfObject(file, file.getAddress()), "");
    // Variables that share an unlimited dimension may have been written to different lengths.
    Map<String, Integer> lengths = new HashMap<>();
    Map<Described, List<String>> found = new LinkedHashMap<>();
    for (Described each : datasets.values()) {
      if (!datasets.keySet().containsAll(each.scales.values())) {
        unreadable.put(
            each.name,
            damaged(source, new IOException("a dimension of " + each.name + " cannot be read")));
      } else if (!each.text("NAME").startsWith(ONLY_A_DIMENSION)) {
        List<String> dimensions = dimensions(each);
        found.put(each, dimensions);
        for (int axis = 0; axis < dimensions.size(); axis++) {
          lengths.merge(dimensions.get(axis), each.dataset.getDimensions()[axis], Math::max);
        }
      }
    }
    List<Variable> numbers = new ArrayList<>();
    List<TextVariable> texts = new ArrayList<>();
    found.forEach(
        (each, dimensions) -> {
          DataType stored = each.dataset.getDataType();
          int[] shape =
              dimensions.stream().mapToInt(name -> lengths.getOrDefault(name, 0)).toArray();
          if (type(stored).isPresent()) {
            numbers.add(variable(each, dimensions, shape, type(stored).get(), order(stored)));
          } else if (stored instanceof StringData && stored.getSize() == 1) {
            texts.add(
                TextVariable.ofCharacters(
                    variable(each, dimensions, shape, NumberType.UINT8, ByteOrder.BIG_ENDIAN)));
          } else if (stored.getJavaType() == String.class) {
            texts.add(strings(each, dimensions));
          }
        });
    return new Contents(numbers, texts, unreadable);
  }

  private void collect(HdfFile file, HdfObject group, String path) {
    group
        .members()
        .forEach(
            (name, address) -> {
              Work.checkInterrupt();
              if (!seen.add(address)) {
                return;
              }
              try {
                HdfObject member = new HdfObject(file, address);
                if (member.isDataset()) {
                  datasets.put(address, describe(member, path + name));
                } else {
                  collect(file, member, path + name + "/");
                }
              } catch (CancellationException interrupt) {
                throw interrupt;
              } catch (RuntimeException failure) {
                unreadable.put(path + name, damaged(source, failure));
              }
            });
  }

  private static Described describe(HdfObject object, String name) {
    Dataset dataset = object.dataset(name);
    Map<String, Variable.Attribute> attributes = new HashMap<>();
    Map<Integer, Long> scales = new HashMap<>();
    object
        .attributes(key -> Variable.ATTRIBUTES.contains(key) || STRUCTURE.contains(key))
        .forEach(
            (key, attribute) -> {
              if (!key.equals("DIMENSION_LIST")) {
                attributes.put(key, attribute(attribute));
              } else if (attribute.getData() instanceof Object[] list) {
                for (int axis = 0; axis < list.length; axis++) {
                  if (list[axis] instanceof long[] addresses && addresses.length > 0) {
                    scales.put(axis, addresses[0]);
                  }
                }
              }
            });
    return new Described(name, dataset, attributes, scales);
  }

  private List<String> dimensions(Described each) {
    int[] shape = each.dataset.getDimensions();
    List<String> names = new ArrayList<>();
    for (int axis = 0; axis < shape.length; axis++) {
      Described scale = datasets.get(each.scales.get(axis));
      if (scale == null && each.text("CLASS").equals("DIMENSION_SCALE")) {
        scale = axis == 0 ? each : numbered(each.numbers("_Netcdf4Coordinates"), axis).orElse(null);
      }
      // Plain HDF5 has no dimensions. Axes of the same length are taken to be one, if unambiguous.
      int length = shape[axis];
      names.add(
          scale != null
              ? scale.name
              : GridAxes.UNNAMED
                  + (Arrays.stream(shape).filter(other -> other == length).count() == 1
                      ? length
                      : Arrays.toString(shape) + axis));
    }
    return names;
  }

  /** A scale cannot have scales, so one of several dimensions lists them by NetCDF's numbers. */
  private Optional<Described> numbered(List<Double> numbers, int axis) {
    return datasets.values().stream()
        .filter(
            scale ->
                axis < numbers.size()
                    && scale.text("CLASS").equals("DIMENSION_SCALE")
                    && scale.numbers("_Netcdf4Dimid").contains(numbers.get(axis)))
        .findFirst();
  }

  private Variable variable(
      Described each, List<String> dimensions, int[] shape, NumberType type, ByteOrder order) {
    Source from = source;
    String name = each.name.replace(NOT_A_COORDINATE, "");
    long address = each.dataset.getAddress();
    return new Variable(
        from,
        name,
        dimensions,
        shape,
        type,
        each.attributes,
        (box, target) ->
            open(
                from,
                file -> {
                  new HdfStorage(file, new HdfObject(file, address).dataset(name), type, order)
                      .read(box, target);
                  return target;
                }));
  }

  private TextVariable strings(Described each, List<String> dimensions) {
    Source from = source;
    String name = each.name.replace(NOT_A_COORDINATE, "");
    long address = each.dataset.getAddress();
    int[] shape = each.dataset.getDimensions();
    return new TextVariable(
        name,
        dimensions,
        shape,
        each.attributes,
        () -> {
          Memory.require(200 * Slab.cells(shape), name + " of " + from, Variable.CUT);
          return from.read(
              () ->
                  open(
                      from,
                      file -> {
                        Dataset dataset = new HdfObject(file, address).dataset(name);
                        return dataset.isEmpty()
                            ? new String[0]
                            : flat(dataset.getData()).toArray(String[]::new);
                      }));
        });
  }

  private static Stream<String> flat(Object data) {
    return data instanceof Object[] parts
        ? Stream.of(parts).flatMap(HdfVariables::flat)
        : Stream.of(data.toString());
  }

  private static Variable.Attribute attribute(Attribute attribute) {
    DataType stored = attribute.getDataType();
    ByteBuffer bytes = attribute.getBuffer().slice(0, Math.toIntExact(attribute.getSizeInBytes()));
    if (type(stored).isPresent()) {
      return Variable.Attribute.of(type(stored).get(), bytes.order(order(stored)));
    } else if (stored instanceof StringData && attribute.getSize() == 1) {
      // NetCDF declares characters as ASCII, and stores UTF-8 in them.
      return Variable.Attribute.of(TextVariable.decode(bytes).replaceFirst("(?s)\0.*", ""));
    }
    return Variable.Attribute.of(
        stored.getJavaType() == String.class
            ? String.join(" ", flat(attribute.getData()).toList())
            : "");
  }

  private static Optional<NumberType> type(DataType type) {
    return type instanceof FixedPoint integer
        ? NumberType.integer(type.getSize(), integer.isSigned())
        : type instanceof FloatingPoint ? NumberType.floating(type.getSize()) : Optional.empty();
  }

  private static ByteOrder order(DataType type) {
    return ((OrderedDataType) type).getByteOrder();
  }

  /** jHDF trusts the counts in a file, so that a damaged one can fail in any way. */
  private static <T> T open(Source source, Use<T> use) {
    try (HdfFile file = new HdfFile(source.path)) {
      if (file.getHdfBackingStorage().getSuperblock().getEndOfFileAddress() > source.size()) {
        throw source.error(
            "the file has %d bytes, but by its header %d. If a download was cut short, fetch it again."
                .formatted(
                    source.size(),
                    file.getHdfBackingStorage().getSuperblock().getEndOfFileAddress()));
      }
      return use.of(file);
    } catch (BeltramiException | CancellationException exception) {
      throw exception;
    } catch (IOException | RuntimeException | OutOfMemoryError | StackOverflowError failure) {
      Work.checkInterrupt();
      throw damaged(source, failure);
    }
  }

  private static BeltramiException damaged(Source source, Throwable failure) {
    return new BeltramiException(
        "%s: this NetCDF-4 file is damaged, or uses a part of HDF5 that cannot be read (%s). If other programs read it, \"nccopy -k nc4 -F none in.nc out.nc\" writes a plain copy."
            .formatted(
                source,
                Objects.requireNonNullElse(
                    failure.getMessage(), failure.getClass().getSimpleName())),
        failure);
  }
}
