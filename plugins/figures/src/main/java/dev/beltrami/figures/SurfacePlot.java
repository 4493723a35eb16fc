package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.figures.internal.draw.ColourScale;
import dev.beltrami.figures.internal.draw.Colouring;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Shapes;
import dev.beltrami.figures.internal.draw.Size;
import dev.beltrami.figures.internal.draw.Style;
import dev.beltrami.figures.internal.marks.Mark;
import dev.beltrami.figures.internal.surface.Camera;
import dev.beltrami.figures.internal.surface.Raster;
import dev.beltrami.figures.internal.surface.SurfaceStage;
import dev.beltrami.figures.internal.surface.Viewer;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.TangentFrames;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Path2D;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A picture of a field as colours on a lit surface, made by {@code Plot.surface}. On a curve, such
 * as the circle, the field is a line whose distance from the dashed curve shows the value.
 */
public final class SurfacePlot extends FieldPlot<SurfacePlot> {
  private final Drawable drawable;
  private final double @Nullable [] values;
  private final View view;

  private record View(double azimuth, double elevation) {}

  private SurfacePlot(
      Manifold manifold, Look look, Drawable drawable, double @Nullable [] values, View view) {
    super(manifold, look);
    this.drawable = drawable;
    this.values = values;
    this.view = view;
  }

  static SurfacePlot of(Drawable drawable, @Nullable Function<Points, double[]> field) {
    Points nodes = drawable.nodes();
    double[] values = field == null ? null : Colouring.requireColourable(field.apply(nodes));
    if (values != null && values.length != nodes.size()) {
      throw new BeltramiException(
          "The picture has "
              + nodes.size()
              + " nodes, but there are "
              + values.length
              + " values. Give one value for each node (on a mesh, each vertex), or a function such as posterior::mean.");
    }
    double[] positions = drawable.nodePositions();
    int up = drawable.upAxis();
    boolean level =
        IntStream.range(0, nodes.size())
            .allMatch(node -> positions[3 * node + up] == positions[up]);
    return new SurfacePlot(
        nodes.manifold(),
        new Look(),
        drawable,
        values,
        level ? new View(-90, 90) : new View(0, up == 2 ? 25 : 10));
  }

  @Override
  SurfacePlot with(Look other) {
    return new SurfacePlot(manifold, other, drawable, values, view);
  }

  /**
   * Sets the direction from which the surface is seen. By default a flat surface is seen from
   * above, and any other from azimuth 0 and a little above its equator.
   *
   * @param azimuth the angle around the vertical axis, in degrees: on a sphere, the longitude
   * @param elevation the angle above the horizontal, in degrees: on a sphere, the latitude
   * @throws BeltramiException if an angle is not finite
   */
  public SurfacePlot view(double azimuth, double elevation) {
    if (!Double.isFinite(azimuth + elevation)) {
      throw new BeltramiException(
          "A view needs finite angles, not " + azimuth + " and " + elevation + ".");
    }
    return new SurfacePlot(manifold, look, drawable, values, new View(azimuth, elevation));
  }

  /**
   * Adds a translucent strip between two paths.
   *
   * @throws BeltramiException if the paths have different numbers of points
   */
  public SurfacePlot ribbon(Points one, Points other, Color colour) {
    if (one.size() != other.size()) {
      throw new BeltramiException(
          "The two edges of a ribbon need the same number of points, but have "
              + one.size()
              + " and "
              + other.size()
              + ".");
    }
    return with(new Mark.Ribbon(one, other.requireOn(manifold), colour));
  }

  @Override
  void requireFrames() {
    manifold.require(TangentFrames.class, "An arrow");
  }

  @Override
  Size naturalSize() {
    return new Size(320, 300);
  }

  @Override
  Optional<Range> fieldValues() {
    return values == null || isCurve() ? Optional.empty() : Optional.of(Range.of(values));
  }

  private boolean isCurve() {
    return drawable.nodesPerCell() == 2;
  }

  @Override
  double spacing(Points points) {
    double[] projected = camera().project(drawable.nodePositions());
    int[] cells = drawable.cells();
    double measure = 0;
    for (int start = 0; start < cells.length; start += drawable.nodesPerCell()) {
      ScreenVector corner = ScreenVector.at(projected, cells[start]);
      ScreenVector one = ScreenVector.at(projected, cells[start + 1]).plus(-1, corner);
      if (isCurve()) {
        measure += one.length();
      } else {
        ScreenVector other = ScreenVector.at(projected, cells[start + 2]).plus(-1, corner);
        ScreenVector along = one.withLength(1);
        measure += one.length() * other.plus(-other.dot(along), along).length() / 2;
      }
    }
    return Math.pow(measure / points.size(), isCurve() ? 1 : 0.5);
  }

  /**
   * A curve leaves room for its values, the largest of which lies half as far again from the
   * origin.
   */
  private Camera camera() {
    double stretch = isCurve() ? 1.5 : 1;
    return new Camera(
        Arrays.stream(drawable.nodePositions()).map(coordinate -> stretch * coordinate).toArray(),
        drawable.upAxis(),
        view.azimuth(),
        view.elevation(),
        room().width(),
        room().height());
  }

  @Override
  void paintField(Graphics2D graphics) {
    Camera camera = camera();
    if (isCurve()) {
      paintCurve(graphics, camera);
      paintMarks(graphics, new SurfaceStage(drawable, camera, null));
      return;
    }
    double density = Style.density(graphics);
    Raster raster =
        new Raster((int) (density * room().width()), (int) (density * room().height()), density);
    raster.draw(camera.project(drawable.nodePositions()), drawable.cells(), values, colourScale());
    Style.paintImage(graphics, raster.image(), 0, 0, density);
    paintMarks(graphics, new SurfaceStage(drawable, camera, raster));
  }

  @Override
  boolean turns() {
    return !isCurve();
  }

  @Override
  void addBody(Viewer viewer, ScreenVector corner) {
    if (turns()) {
      SurfaceStage stage = new SurfaceStage(drawable, camera(), null);
      viewer.add(corner, room(), stage, values, setting(stage), look.marks);
    }
  }

  private void paintCurve(Graphics2D graphics, Camera camera) {
    double[] positions = drawable.nodePositions();
    graphics.setColor(Color.GRAY);
    graphics.setStroke(Style.dashed(1));
    graphics.draw(outline(camera.project(positions)));
    if (values != null) {
      double[] heights = values;
      ColourScale scale = look.colouring.covering(Range.of(heights)).scale();
      double largest = Math.max(-scale.low(), scale.high());
      double[] moved = new double[positions.length];
      Arrays.setAll(moved, entry -> positions[entry] * (1 + heights[entry / 3] / largest / 2));
      graphics.setColor(Style.SERIES.get(0));
      graphics.setStroke(Style.line(2));
      graphics.draw(outline(camera.project(moved)));
    }
  }

  private Path2D outline(double[] projected) {
    Path2D path = new Path2D.Double();
    int[] cells = drawable.cells();
    int last = -1;
    for (int start = 0; start < cells.length; start += 2) {
      if (Double.isFinite(projected[3 * cells[start]] + projected[3 * cells[start + 1]])) {
        Shapes.extend(path, ScreenVector.at(projected, cells[start]), cells[start] == last);
        last = cells[start + 1];
        Shapes.extend(path, ScreenVector.at(projected, last), true);
      }
    }
    return path;
  }
}
