package dev.beltrami.data.internal.grid;

import dev.beltrami.Memory;
import dev.beltrami.Notices;
import dev.beltrami.data.internal.io.Slab;
import dev.beltrami.data.internal.netcdf.Dimension;
import dev.beltrami.data.internal.netcdf.GridAxes;
import dev.beltrami.data.internal.netcdf.NetCdf;
import dev.beltrami.data.internal.netcdf.Variable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A variable whose axes are each free, fixed at an index, or averaged over. Immutable. */
public final class GridSlice {
  private static final int FREE = -1;
  private static final int AVERAGED = -2;

  /** A mean reads about so many cells at once. */
  private static final int BATCH = 1 << 23;

  final NetCdf file;
  public final Variable variable;
  private final GridAxes found;

  /** The variable's dimensions, and then its coordinates that have none. */
  private final List<Dimension> axes;

  /** For each of the variable's dimensions an index, FREE or AVERAGED. */
  private final int[] choices;

  private GridSlice(NetCdf file, Variable variable, GridAxes found, int[] choices) {
    this.file = file;
    this.variable = variable;
    this.found = found;
    this.choices = choices;
    Map<String, Integer> selected = new HashMap<>();
    for (int axis = 0; axis < choices.length; axis++) {
      if (choices[axis] >= 0) {
        selected.put(variable.dimensions.get(axis), choices[axis]);
      }
    }
    axes = found.given(selected);
  }

  public static GridSlice whole(NetCdf file, Variable variable) {
    int[] choices = new int[variable.shape.length];
    Arrays.fill(choices, FREE);
    return new GridSlice(file, variable, new GridAxes(file, variable), choices);
  }

  /** With a free axis fixed at an index. */
  public GridSlice at(int axis, int index) {
    int[] changed = choices.clone();
    changed[axis] = index;
    return new GridSlice(file, variable, found, changed);
  }

  /** With the free axis of time averaged over. */
  public GridSlice averaged(int axis) {
    return at(axis, AVERAGED);
  }

  public int axisCount() {
    return axes.size();
  }

  public Dimension axis(int axis) {
    return axes.get(axis);
  }

  private int choice(int axis) {
    return axis < choices.length ? choices[axis] : 0;
  }

  public boolean isFree(int axis) {
    return choice(axis) == FREE;
  }

  public boolean isAveraged(int axis) {
    return choice(axis) == AVERAGED;
  }

  public IntStream free() {
    return IntStream.range(0, axes.size()).filter(this::isFree);
  }

  public int length(int axis) {
    return isFree(axis) ? axes.get(axis).length : 1;
  }

  /** Of the values along an axis, those that are left. */
  public double[] chosen(int axis, double[] all) {
    return choice(axis) < 0 ? all : new double[] {all[choice(axis)]};
  }

  public <T> List<T> chosen(int axis, List<T> all) {
    return choice(axis) < 0 ? all : List.of(all.get(choice(axis)));
  }

  /** The axis with this role, or -1. Of several, the first that has more than one value. */
  public int find(Dimension.Role role) {
    return IntStream.range(0, axes.size())
        .filter(axis -> axes.get(axis).role == role)
        .boxed()
        .min(Comparator.comparing(axis -> axes.get(axis).length == 1))
        .orElse(-1);
  }

  /** The call that fixes an axis, for a message. */
  public String howToSelect(int axis) {
    return axis == find(Dimension.Role.TIME)
        ? "time(…) or timeMean()"
        : axis == find(Dimension.Role.PRESSURE)
            ? "level(hPa)"
            : "select(\"" + axes.get(axis).name + "\", index)";
  }

  /** The cells that are left, at the first time of a mean. */
  Slab box() {
    return new Slab(
        Arrays.stream(choices).map(choice -> Math.max(0, choice)).toArray(),
        IntStream.range(0, choices.length).map(this::length).toArray());
  }

  public double[] values() {
    Slab box = box();
    int time = IntStream.range(0, choices.length).filter(this::isAveraged).findFirst().orElse(-1);
    return time < 0 ? variable.read(box) : mean(box.start, box.count, time);
  }

  private double[] mean(int[] start, int[] count, int time) {
    int cells =
        Memory.forDoubles(Slab.cells(count), "The mean of " + variable, "Select a level first");
    Memory.require(20.0 * cells, "The mean of " + variable, "Select a level first");
    double[] sums = new double[cells];
    int[] terms = new int[cells];
    int inner = (int) Slab.strides(count, 1)[time];
    int times = axes.get(time).length;
    for (start[time] = 0; start[time] < times; start[time] += count[time]) {
      count[time] = Math.min(times - start[time], Math.max(1, BATCH / Math.max(1, cells)));
      double[] batch = variable.read(new Slab(start, count));
      for (int index = 0; index < batch.length; index++) {
        if (!Double.isNaN(batch[index])) {
          int cell = index / inner / count[time] * inner + index % inner;
          sums[cell] += batch[index];
          terms[cell]++;
        }
      }
    }
    long partial = Arrays.stream(terms).filter(present -> present > 0 && present < times).count();
    if (partial > 0) {
      Notices.post(
          "In %d of %d cells, the mean of %s leaves out times at which the value is missing."
              .formatted(partial, cells, variable));
    }
    Arrays.setAll(sums, cell -> sums[cell] / terms[cell]);
    return sums;
  }
}
