package dev.beltrami.data.internal.grid;

import dev.beltrami.Memory;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import dev.beltrami.data.internal.io.Slab;
import dev.beltrami.data.internal.netcdf.Variable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Leads from a cell of a slice to the element of another variable that belongs to it. They may
 * share dimensions, or be joined by a ragged array (CF 9.3) or by gathering (CF 8.2).
 */
final class CellLayout {
  /**
   * The way to an index in some dimension from the index along one of the slice's axes.
   *
   * @param indices null if it is that axis itself. -1 stands for none
   * @param shared whether many cells lead to one index, as observations do to their station
   */
  @SuppressWarnings("ArrayRecordComponent")
  private record Link(int axis, int @Nullable [] indices, boolean shared) {
    Link then(int[] next, boolean many) {
      return new Link(
          axis,
          indices == null
              ? next
              : Arrays.stream(indices).map(index -> index < 0 ? -1 : next[index]).toArray(),
          shared || many);
    }
  }

  private final GridSlice slice;
  private final Slab box;
  private final Map<String, Link> links = new HashMap<>();
  private final Map<String, Integer> lengths = new HashMap<>();

  CellLayout(GridSlice slice) {
    this.slice = slice;
    box = slice.box();
    slice
        .file
        .all()
        .forEach(
            variable -> {
              for (int axis = 0; axis < variable.shape.length; axis++) {
                lengths.put(variable.dimensions.get(axis), variable.shape[axis]);
              }
            });
    for (int axis = 0; axis < box.count.length; axis++) {
      follow(slice.variable.dimensions.get(axis), new Link(axis, null, false));
    }
  }

  private void follow(String dimension, Link link) {
    if ((link.indices != null && slice.variable.dimensions.contains(dimension))
        || links.putIfAbsent(dimension, link) != null) {
      return;
    }
    for (Variable other :
        slice.file.all().filter(variable -> variable.shape.length == 1).toList()) {
      boolean along = other.dimensions.get(0).equals(dimension);
      if (dimensions(other, "sample_dimension").contains(dimension)) {
        follow(other.dimensions.get(0), link.then(owners(other, length(dimension)), true));
      } else if (along && !other.text("instance_dimension").isEmpty()) {
        dimensions(other, "instance_dimension")
            .forEach(
                instances -> follow(instances, link.then(indices(other, length(instances)), true)));
      } else if (along && !other.text("compress").isEmpty()) {
        List<String> gathered = dimensions(other, "compress");
        int[] shape = gathered.stream().mapToInt(this::length).toArray();
        int[] flat = indices(other, Slab.cells(shape));
        for (int axis = 0; axis < shape.length; axis++) {
          long stride = Slab.strides(shape, 1)[axis];
          int length = shape[axis];
          follow(
              gathered.get(axis),
              link.then(
                  Arrays.stream(flat)
                      .map(cell -> cell < 0 ? -1 : (int) (cell / stride % length))
                      .toArray(),
                  false));
        }
      }
    }
  }

  /** The dimensions that an attribute names, in the variable's group or else at the top. */
  private List<String> dimensions(Variable variable, String attribute) {
    String group = variable.name.substring(0, variable.name.lastIndexOf('/') + 1);
    List<String> names =
        variable.words(attribute).stream()
            .map(name -> lengths.containsKey(group + name) ? group + name : name)
            .toList();
    return lengths.keySet().containsAll(names) ? names : List.of();
  }

  private int length(String dimension) {
    return Objects.requireNonNull(lengths.get(dimension));
  }

  /** For each sample of a contiguous ragged array, the instance whose run it lies in. */
  private static int[] owners(Variable counts, int samples) {
    int[] owners = new int[Memory.forDoubles(samples, "The samples of " + counts, Variable.CUT)];
    Arrays.fill(owners, -1);
    double[] sizes = counts.values();
    int start = 0;
    for (int instance = 0; instance < sizes.length; instance++) {
      double size = Double.isNaN(sizes[instance]) ? 0 : sizes[instance];
      if (size < 0 || size > samples - start) {
        throw counts.source.error(
            "the counts in %s are negative, or add up to more than the %d samples."
                .formatted(counts.name, samples));
      }
      Arrays.fill(owners, start, start + (int) size, instance);
      start += (int) size;
    }
    return owners;
  }

  private static int[] indices(Variable variable, double length) {
    return Arrays.stream(variable.values())
        .mapToInt(
            index -> {
              if (index < 0 || index >= length) {
                throw variable.source.error(
                    "%s has the index %s, but indices run from 0 to %s."
                        .formatted(variable.name, Numbers.brief(index), Numbers.brief(length - 1)));
              }
              return Double.isNaN(index) ? -1 : (int) index;
            })
        .toArray();
  }

  /** Whether each cell has one element of an array with these dimensions. */
  boolean reaches(List<String> dimensions, int[] shape) {
    return IntStream.range(0, shape.length)
        .allMatch(axis -> shape[axis] == 1 || links.containsKey(dimensions.get(axis)));
  }

  boolean reaches(Variable other) {
    return reaches(other.dimensions, other.shape);
  }

  /**
   * The slice's axes along which an array with these dimensions changes, or would if they were
   * free.
   */
  IntStream axesOf(List<String> dimensions) {
    return dimensions.stream().map(links::get).filter(Objects::nonNull).mapToInt(Link::axis);
  }

  /** Whether such an array has an element of its own for each index along an axis. */
  boolean resolves(List<String> dimensions, int axis) {
    return dimensions.stream()
        .map(links::get)
        .anyMatch(link -> link != null && link.axis == axis && !link.shared);
  }

  /** The part of a variable that the cells lead to. For a mean, that of the first time. */
  Slab part(Variable other) {
    Slab part = Slab.whole(other.shape.clone());
    for (int axis = 0; axis < other.shape.length; axis++) {
      Link link = links.get(other.dimensions.get(axis));
      if (link != null && link.indices == null) {
        part.start[axis] = box.start[link.axis];
        part.count[axis] = box.count[link.axis];
      }
    }
    return part;
  }

  /** Whether a variable stays the same over the times of a mean, as WRF's latitudes do. */
  boolean isSteady(Variable other) {
    for (int axis = 0; axis < other.shape.length; axis++) {
      Link link = links.get(other.dimensions.get(axis));
      if (link == null || !slice.isAveraged(link.axis)) {
        continue;
      } else if (link.indices != null) {
        return Arrays.stream(link.indices).distinct().count() == 1;
      }
      Slab part = part(other);
      double[] first = other.read(part);
      while (++part.start[axis] < other.shape[axis]) {
        Work.checkInterrupt();
        if (!Arrays.equals(first, other.read(part))) {
          return false;
        }
      }
    }
    return true;
  }

  /** The value for each cell, given those of the variable's {@link #part}. NaN if it has none. */
  IntToDoubleFunction spread(Variable other, double[] values) {
    IntUnaryOperator element = elements(other.dimensions, part(other));
    return cell -> {
      int index = element.applyAsInt(cell);
      return index < 0 ? Double.NaN : values[index];
    };
  }

  /** For each cell, the position of its element in a part of an array, or -1. */
  IntUnaryOperator elements(List<String> dimensions, Slab part) {
    long[] cellStrides = Slab.strides(box.count, 1);
    long[] strides = Slab.strides(part.count, 1);
    @Nullable Link[] ways = dimensions.stream().map(links::get).toArray(Link[]::new);
    return cell -> {
      int element = 0;
      for (int axis = 0; axis < ways.length; axis++) {
        Link link = ways[axis];
        if (link != null) {
          int own =
              box.start[link.axis] + cell / (int) cellStrides[link.axis] % box.count[link.axis];
          int index = link.indices == null ? own : link.indices[own];
          if (index < 0) {
            return -1;
          }
          element += (index - part.start[axis]) * (int) strides[axis];
        }
      }
      return element;
    };
  }
}
