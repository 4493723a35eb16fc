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
 * An immutable batch of points of one manifold, stored as one flat array of coordinates. It may
 * carry named columns, such as the covariates of a trend, which travel with it through {@link
 * #select}, {@link #range} and {@link #concat}.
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
   * For the authors of manifolds: copies coordinates, point after point, and checks that they are
   * finite. Users call {@link Manifold#points}, which also checks that they lie on the manifold.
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

  /** Like {@link #of(Manifold, int, double[])}, from rows whose length it checks. */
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

  /** One coordinate of every point. */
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
   * These points with a column of numbers, which replaces any column of that name.
   *
   * @param values one for each point. NaN is a missing value, which a model refuses if it needs it
   */
  public Points with(String name, double[] values) {
    requireOneEach(name, values.length);
    return new Points(manifold, width, coordinates, covariates.with(name, values));
  }

  /**
   * These points with a column of categories, which replaces any column of that name.
   *
   * @param categories one for each point. Null and the empty string are missing values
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

  /** These points with all the columns of as many other points, which may lie on any manifold. */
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

  /** A copy of the coordinates, point after point. */
  public double[] flat() {
    return coordinates.clone();
  }

  /** A copy of the coordinates, a row a point. */
  public double[][] rows() {
    double[][] rows = new double[size()][];
    Arrays.setAll(
        rows, point -> Arrays.copyOfRange(coordinates, point * width, (point + 1) * width));
    return rows;
  }

  /** The points at the given places in this batch, which may repeat. */
  public Points select(int... indices) {
    double[] chosen = new double[indices.length * width];
    for (int place = 0; place < indices.length; place++) {
      if (indices[place] < 0 || indices[place] >= size()) {
        throw new BeltramiException(
            "There is no point " + indices[place] + " in a batch of " + size() + ".");
      }
      System.arraycopy(coordinates, indices[place] * width, chosen, place * width, width);
    }
    return new Points(manifold, width, chosen, covariates.select(indices));
  }

  /** The points {@code from <= index < to}. */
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

  /** These points and then the others. Where only one batch has a column, the rest is missing. */
  public Points concat(Points others) {
    double[] second = others.requireOn(manifold).coordinates;
    double[] both = Arrays.copyOf(coordinates, coordinates.length + second.length);
    System.arraycopy(second, 0, both, coordinates.length, second.length);
    return new Points(
        manifold, width, both, covariates.concat(size(), others.covariates, others.size()));
  }

  /** These points, or an error if they belong to another manifold. */
  public Points requireOn(Manifold expected) {
    if (manifold != expected && !manifold.equals(expected)) {
      throw new BeltramiException(
          "These points belong to another manifold: they lie on "
              + manifold
              + ", and points of "
              + expected
              + " are needed.");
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
