package dev.beltrami.data.internal.netcdf;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.data.internal.io.NumberType;
import dev.beltrami.data.internal.io.Source;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.io.IOException;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CancellationException;
import org.jspecify.annotations.Nullable;

/** NetCDF-4, which is HDF5 with dimension scales for its dimensions. */
final class HdfVariables {
  private static final String ONLY_A_DIMENSION =
      "This is a netCDF dimension but not a netCDF variable";

  /** Begins the name of a variable that is named as a dimension and is not its coordinate. */
  private static final String NOT_A_COORDINATE = "_nc4_non_coord_";

  private HdfVariables() {}

  @FunctionalInterface
  private interface Use<T> {
    T of(HdfFile file) throws IOException;
  }

  static Contents contents(Source source) {
    return open(
        source,
        file -> {
          Map<Long, Dataset> datasets = new LinkedHashMap<>();
          collect(file, datasets, new HashSet<>());
          // Variables that share an unlimited dimension may have been written to different lengths.
          Map<String, Integer> lengths = new HashMap<>();
          Map<Dataset, List<String>> described = new LinkedHashMap<>();
          for (Dataset dataset : datasets.values()) {
            if (type(dataset.getDataType()).isPresent()
                && !text(dataset.getAttribute("NAME")).startsWith(ONLY_A_DIMENSION)) {
              List<String> dimensions = dimensions(dataset, datasets);
              described.put(dataset, dimensions);
              for (int axis = 0; axis < dimensions.size(); axis++) {
                lengths.merge(dimensions.get(axis), dataset.getDimensions()[axis], Math::max);
              }
            }
          }
          return new Contents(
              described.entrySet().stream()
                  .map(entry -> variable(source, entry.getKey(), entry.getValue(), lengths))
                  .toList(),
              List.of());
        });
  }

  /** Links are not followed: they could lead to other files, or round in a circle. */
  private static void collect(Group group, Map<Long, Dataset> datasets, Set<Long> seen) {
    Work.checkInterrupt();
    for (Node node : group) {
      if (!node.isLink() && seen.add(node.getAddress())) {
        if (node instanceof Dataset dataset) {
          datasets.put(dataset.getAddress(), dataset);
        } else if (node instanceof Group inner) {
          collect(inner, datasets, seen);
        }
      }
    }
  }

  private static List<String> dimensions(Dataset dataset, Map<Long, Dataset> datasets) {
    int[] shape = dataset.getDimensions();
    Attribute list = dataset.getAttribute("DIMENSION_LIST");
    Object[] scales =
        list != null && list.getData() instanceof Object[] found ? found : new Object[0];
    List<String> names = new ArrayList<>();
    for (int axis = 0; axis < shape.length; axis++) {
      Dataset scale =
          axis < scales.length && scales[axis] instanceof long[] addresses && addresses.length > 0
              ? datasets.get(addresses[0])
              : axis == 0 && text(dataset.getAttribute("CLASS")).equals("DIMENSION_SCALE")
                  ? dataset
                  : null;
      names.add(scale == null ? name(dataset) + "/axis" + axis : name(scale));
    }
    return names;
  }

  private static Variable variable(
      Source source, Dataset dataset, List<String> dimensions, Map<String, Integer> lengths) {
    Map<String, Variable.Attribute> attributes = new HashMap<>();
    dataset
        .getAttributes()
        .forEach(
            (name, attribute) -> {
              if (Variable.ATTRIBUTES.contains(name) && !attribute.isEmpty()) {
                attributes.put(
                    name,
                    type(attribute.getDataType())
                        .map(
                            type ->
                                Variable.Attribute.of(
                                    type,
                                    attribute
                                        .getBuffer()
                                        .slice(0, Math.toIntExact(attribute.getSizeInBytes()))
                                        .order(order(attribute.getDataType()))))
                        .orElseGet(() -> Variable.Attribute.of(text(attribute))));
              }
            });
    String path = dataset.getPath();
    NumberType type = type(dataset.getDataType()).orElseThrow();
    return new Variable(
        source,
        name(dataset).replace(NOT_A_COORDINATE, ""),
        dimensions,
        dimensions.stream().mapToInt(name -> lengths.getOrDefault(name, 0)).toArray(),
        type,
        attributes,
        (box, target) ->
            open(
                source,
                file -> {
                  Dataset stored = file.getDatasetByPath(path);
                  new HdfStorage(file, stored, type, order(stored.getDataType())).read(box, target);
                  return target;
                }));
  }

  private static String name(Dataset dataset) {
    return dataset.getPath().substring(1);
  }

  private static String text(@Nullable Attribute attribute) {
    Object data =
        attribute == null || attribute.getJavaType() != String.class ? null : attribute.getData();
    return data instanceof String[] parts
        ? String.join(" ", parts)
        : data instanceof String text ? text : "";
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
      throw new BeltramiException(
          "%s: this NetCDF-4 file is damaged, or uses a part of HDF5 that cannot be read (%s). If other programs read it, \"nccopy -k nc4 -F none in.nc out.nc\" writes a plain copy."
              .formatted(
                  source,
                  Objects.requireNonNullElse(
                      failure.getMessage(), failure.getClass().getSimpleName())),
          failure);
    }
  }
}
