package dev.beltrami.geometry;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.internal.saved.SavedPoints;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An immutable batch of points on one manifold. You get points from the manifold, as with {@link
 * Manifold#points} or {@link Manifold#randomPoints}.
 *
 * <pre>{@code
 * Points x = earth.latLon(latitudes, longitudes).with("elevation", metres);
 * Points firstTen = x.range(0, 10);
 * }</pre>
 *
 * <p>Points may carry named columns, such as the covariates of a trend. The columns stay with them
 * through {@link #select}, {@link #range} and {@link #concat}. Points and coordinates are counted
 * from 0.
 */
public final class Points implements Savable {
  private final Manifold manifold;
  private final int width;
  private final double[] coordinates;

  private final Covariates covariates;

  private Points(Manifold manifold, int width, double[] coordinates, Covariates covariates) {
    this.covariates = covariates;
    this.manifold = manifold;
    this.width = width;
    this.coordinates = coordinates;
  }

  /**
   * Creates points without checking that they lie on the manifold. This is for the authors of
   * manifolds; users call {@link Manifold#points}.
   *
   * @param width the number of coordinates of each point
   * @param coordinates those of the first point, then those of the second, and so on. They are
   *     copied
   * @throws BeltramiException if a coordinate is not finite, or if their number is not a multiple
   *     of the width
   */
  public static Points of(Manifold manifold, int width, double[] coordinates) {
    if (width < 1 || coordinates.length % width != 0) {
      throw new BeltramiException(
          coordinates.length
              + " numbers are not a whole number of points of "
              + width
              + " coordinates.");
    }
    for (int index = 0; index < coordinates.length; index++) {
      if (!Double.isFinite(coordinates[index])) {
        throw new BeltramiException(
            "Coordinate "
                + index % width
                + " of point "
                + index / width
                + " is "
                + coordinates[index]
                + ".");
      }
    }
    return new Points(manifold, width, coordinates.clone(), Covariates.NONE);
  }

  /**
   * As {@link #of(Manifold, int, double[])}, from a row of coordinates for each point.
   *
   * @throws BeltramiException if a row has the wrong length, or a coordinate is not finite
   */
  public static Points of(Manifold manifold, int width, double[][] rows) {
    double[] flat = new double[Math.multiplyExact(rows.length, width)];
    for (int point = 0; point < rows.length; point++) {
      if (rows[point].length != width) {
        throw new BeltramiException(
            "Point "
                + point
                + " has "
                + rows[point].length
                + " coordinates, but a point of "
                + manifold
                + " has "
                + width
                + ".");
      }
      System.arraycopy(rows[point], 0, flat, point * width, width);
    }
    return of(manifold, width, flat);
  }

  /** The manifold that they lie on. */
  public Manifold manifold() {
    return manifold;
  }

  /** The number of points. */
  public int size() {
    return coordinates.length / width;
  }

  /** The number of coordinates of each point. */
  public int width() {
    return width;
  }

  /** One coordinate of one point. */
  public double coordinate(int point, int axis) {
    return coordinates[point * width + Objects.checkIndex(axis, width)];
  }

  /**
   * One coordinate of every point, in the form that the manifold stores. On a sphere these are
   * Cartesian coordinates, and not latitudes and longitudes.
   *
   * @param axis from 0 to {@code width() - 1}
   */
  public double[] column(int axis) {
    double[] column = new double[size()];
    for (int point = 0; point < column.length; point++) {
      column[point] = coordinate(point, axis);
    }
    return column;
  }

  /**
   * A copy of a named column of numbers.
   *
   * @throws BeltramiException if there is no such column, or if it holds categories
   */
  public double[] column(String name) {
    return covariates.numbers(name).clone();
  }

  /**
   * A copy of a named column of categories. A missing category is the empty string.
   *
   * @throws BeltramiException if there is no such column, or if it holds numbers
   */
  public String[] categories(String name) {
    return covariates.categories(name).clone();
  }

  /** The names of the columns, in the order in which they were added. */
  public List<String> columnNames() {
    return covariates.names();
  }

  /** Whether a named column holds categories, and not numbers. */
  public boolean isCategorical(String name) {
    return covariates.isCategorical(name);
  }

  /**
   * Returns these points with a column of numbers, which replaces any column of that name.
   *
   * @param values one for each point. NaN is a missing value, which is an error only if a model
   *     uses the column
   * @throws BeltramiException unless there is one value for each point
   */
  public Points with(String name, double[] values) {
    requireOneEach(name, values.length);
    return new Points(manifold, width, coordinates, covariates.with(name, values));
  }

  /**
   * Returns these points with a column of categories, which replaces any column of that name.
   *
   * @param categories one for each point. Null and the empty string are missing values
   * @throws BeltramiException unless there is one category for each point
   */
  public Points with(String name, @Nullable String[] categories) {
    requireOneEach(name, categories.length);
    return new Points(manifold, width, coordinates, covariates.with(name, categories));
  }

  /**
   * These points with a column that has the same number at each, as in {@code earth.latLon(48.9,
   * 2.4).with("elevation", 35)}. It replaces any column of that name.
   */
  public Points with(String name, double value) {
    double[] values = new double[size()];
    Arrays.fill(values, value);
    return with(name, values);
  }

  /**
   * These points with a column that has the same category at each. It replaces any column of that
   * name.
   */
  public Points with(String name, String category) {
    String[] categories = new String[size()];
    Arrays.fill(categories, category);
    return with(name, categories);
  }

  /**
   * Returns these points with all the columns of other points added.
   *
   * @param others as many points as these, on any manifold
   * @throws BeltramiException if they have columns, and their number differs
   */
  public Points withColumnsOf(Points others) {
    others.columnNames().forEach(name -> requireOneEach(name, others.size()));
    return new Points(manifold, width, coordinates, covariates.with(others.covariates));
  }

  private void requireOneEach(String name, int count) {
    if (count != size()) {
      throw new BeltramiException(
          "There are %d points, but the column \"%s\" has %d values."
              .formatted(size(), name, count));
    }
  }

  /**
   * A copy of all the coordinates: those of the first point, then those of the second, and so on.
   */
  public double[] flat() {
    return coordinates.clone();
  }

  /** A copy of the coordinates, with a row for each point. */
  public double[][] rows() {
    double[][] rows = new double[size()][];
    Arrays.setAll(
        rows, point -> Arrays.copyOfRange(coordinates, point * width, (point + 1) * width));
    return rows;
  }

  /**
   * Selects points by index, with their columns.
   *
   * @param indices in the order wanted. An index may repeat
   * @throws BeltramiException if an index is out of range
   */
  public Points select(int... indices) {
    double[] chosen = new double[indices.length * width];
    for (int place = 0; place < indices.length; place++) {
      if (indices[place] < 0 || indices[place] >= size()) {
        throw new BeltramiException(
            "There is no point "
                + indices[place]
                + " in a batch of "
                + size()
                + ". Indices start at 0.");
      }
      System.arraycopy(coordinates, indices[place] * width, chosen, place * width, width);
    }
    return new Points(manifold, width, chosen, covariates.select(indices));
  }

  /**
   * Selects consecutive points, with their columns.
   *
   * @param from the index of the first
   * @param to the index after the last
   * @throws BeltramiException unless {@code 0 <= from <= to <= size()}
   */
  public Points range(int from, int to) {
    if (from < 0 || to < from || to > size()) {
      throw new BeltramiException(
          "A batch of " + size() + " points has no range from " + from + " to " + to + ".");
    }
    return to - from == size()
        ? this
        : new Points(
            manifold,
            width,
            Arrays.copyOfRange(coordinates, from * width, to * width),
            covariates.isEmpty()
                ? covariates
                : covariates.select(IntStream.range(from, to).toArray()));
  }

  /**
   * Joins these points with others, which come after them. If only one batch has a column, the
   * other batch gets missing values in it.
   *
   * @throws BeltramiException if the others lie on another manifold
   */
  public Points concat(Points others) {
    double[] second = others.requireOn(manifold).coordinates;
    double[] both = Arrays.copyOf(coordinates, coordinates.length + second.length);
    System.arraycopy(second, 0, both, coordinates.length, second.length);
    return new Points(
        manifold, width, both, covariates.concat(size(), others.covariates, others.size()));
  }

  /**
   * Checks that these points lie on a manifold, and returns them.
   *
   * @throws BeltramiException if they belong to another
   */
  public Points requireOn(Manifold expected) {
    if (manifold != expected && !manifold.equals(expected)) {
      throw new BeltramiException(
          "These points belong to another manifold: they lie on "
              + manifold
              + ", and points of "
              + expected
              + " are needed. Make the points and the kernel from the same manifold.");
    }
    return this;
  }

  @Override
  public SavedForm savedForm() {
    return SavedPoints.write(this);
  }

  @Override
  public String toString() {
    return size()
        + (size() == 1 ? " point on " : " points on ")
        + manifold
        + (covariates.isEmpty() ? "" : ", with " + String.join(", ", columnNames()));
  }
}
