package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.EuclideanSpace;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.manifolds.internal.flat.FlatAxis;
import dev.beltrami.manifolds.internal.flat.FlatDrawing;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/**
 * Ordinary flat space. A point is its coordinates, in any unit, and distances are in that unit.
 * Each axis can have a length scale of its own.
 */
public final class Euclidean extends FlatSpace implements Factored, EuclideanSpace, Savable {
  private Euclidean(int dimension) {
    super(Collections.nCopies(requireDimension(dimension), FlatAxis.LINE));
  }

  /**
   * The space of a dimension.
   *
   * @param dimension the number of coordinates: 1 for a line, such as time, and 2 for the plane
   * @return the space
   * @throws BeltramiException if the dimension is below 1
   */
  public static Euclidean of(int dimension) {
    return new Euclidean(dimension);
  }

  /**
   * Points of the line, as in {@code Euclidean.of(1).at(0.5, 1, 2)}.
   *
   * @param positions one number for each point
   * @return the points, in that order
   * @throws BeltramiException if this space has more than one dimension, or a position is not
   *     finite
   */
  public Points at(double... positions) {
    if (dimension() != 1) {
      throw new BeltramiException(
          "at(…) makes points of a line. On %s, use points(rows), with a row of %d coordinates for each point."
              .formatted(this, dimension()));
    }
    return points(
        Arrays.stream(positions)
            .mapToObj(position -> new double[] {position})
            .toArray(double[][]::new));
  }

  @Override
  public List<Manifold> factors() {
    return Collections.nCopies(dimension(), of(1));
  }

  @Override
  public Points project(Points points, int factor) {
    return coordinateOn(of(1), points, factor);
  }

  /**
   * The square of the plane that a figure shows.
   *
   * @param low where both axes begin
   * @param high where both axes end
   * @return a surface to pass to a plot
   * @throws BeltramiException if the dimension is not 2, or low is not below high
   */
  public Drawable window(double low, double high) {
    return FlatDrawing.window(this, axes, low, high);
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("euclidean").with("dimension", dimension());
  }

  @Override
  public String toString() {
    return "Euclidean(" + dimension() + ")";
  }
}
