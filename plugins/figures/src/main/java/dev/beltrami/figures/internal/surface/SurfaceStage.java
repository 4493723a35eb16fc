package dev.beltrami.figures.internal.surface;

import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Shapes;
import dev.beltrami.figures.internal.marks.Stage;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.TangentFrames;
import java.awt.Shape;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A drawable before a camera.
 *
 * @param raster the surface as it is seen, or null if it hides nothing
 */
public record SurfaceStage(Drawable drawable, Camera camera, @Nullable Raster raster)
    implements Stage {
  /** No small step moves a point by so many points, unless it crosses a cut of the picture. */
  private static final double JUMP = 2;

  @Override
  public List<ScreenVector> place(Points points) {
    double[] projected = camera.project(drawable.positions(points));
    return IntStream.range(0, points.size())
        .mapToObj(point -> ScreenVector.at(projected, point))
        .toList();
  }

  /** By small steps to both sides. */
  @Override
  public List<List<ScreenVector>> frames(Points points) {
    Manifold manifold = points.manifold();
    double size = Math.pow(manifold.volume(), 1.0 / manifold.dimension());
    double step =
        1e-6
            * (Double.isFinite(size)
                ? size
                : Math.max(1e-3, Range.of(drawable.nodes().flat()).span()));
    List<ScreenVector> here = place(points);
    List<List<ScreenVector>> frames =
        Stream.<List<ScreenVector>>generate(ArrayList::new).limit(points.size()).toList();
    for (int axis = 0; axis < manifold.dimension(); axis++) {
      List<ScreenVector> ahead = moved(points, axis, step);
      List<ScreenVector> behind = moved(points, axis, -step);
      for (int point = 0; point < points.size(); point++) {
        frames
            .get(point)
            .add(
                difference(
                    ahead.get(point).plus(-1, here.get(point)),
                    here.get(point).plus(-1, behind.get(point))));
      }
    }
    return frames;
  }

  private List<ScreenVector> moved(Points points, int axis, double step) {
    int dimension = points.manifold().dimension();
    double[] steps = new double[points.size() * dimension];
    Arrays.setAll(steps, index -> index % dimension == axis ? step : 0);
    return place(points.manifold().require(TangentFrames.class, "An arrow").move(points, steps));
  }

  /**
   * The mean of two differences, or the sound one if a cut stretches or a border shortens the
   * other.
   */
  private static ScreenVector difference(ScreenVector one, ScreenVector other) {
    ScreenVector longer = one.length() > other.length() ? one : other;
    ScreenVector shorter = one.length() > other.length() ? other : one;
    if (longer.length() > JUMP) {
      return shorter;
    }
    return shorter.length() < 0.98 * longer.length() ? longer : one.plus(1, other).times(0.5);
  }

  @Override
  public boolean shows(ScreenVector place, double slack) {
    return raster == null || raster.shows(place.x(), place.y(), place.depth() + slack);
  }

  @Override
  public Shape line(Points points) {
    return Shapes.line(place(points), place -> shows(place, 0));
  }
}
