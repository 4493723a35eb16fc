package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Points;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A field on a surface, as colour under a light. On a curve it is a line whose distance from the
 * dashed curve is the value.
 */
public final class SurfacePlot extends Figure {
  private final Drawable drawable;
  private final double @Nullable [] values;
  private final Look look;
  private final List<Overlay> overlays;

  private record View(double azimuth, double elevation, int width, int height) {}

  /** The range is the values' own unless a scale is set. */
  private record Look(View view, ColourMap map, @Nullable ColourScale scale, boolean bar) {}

  private SurfacePlot(
      Caption caption,
      Drawable drawable,
      double @Nullable [] values,
      Look look,
      List<Overlay> overlays) {
    super(caption);
    this.drawable = drawable;
    this.values = values;
    this.look = look;
    this.overlays = overlays;
  }

  static SurfacePlot of(Drawable drawable, double @Nullable [] values) {
    double[] positions = drawable.nodePositions();
    if (values != null && values.length != positions.length / 3) {
      throw new BeltramiException(
          "The picture has "
              + positions.length / 3
              + " nodes, but there are "
              + values.length
              + " values.");
    }
    if (values != null && Arrays.stream(values).anyMatch(Double::isInfinite)) {
      throw new BeltramiException(
          "An infinite value has no colour. Replace it with NaN, which is drawn in grey.");
    }
    boolean level =
        IntStream.range(0, positions.length / 3)
            .allMatch(
                node -> positions[3 * node + drawable.upAxis()] == positions[drawable.upAxis()]);
    View view =
        level
            ? new View(-90, 90, 320, 300)
            : new View(0, drawable.upAxis() == 2 ? 25 : 10, 320, 300);
    return new SurfacePlot(
        Caption.NONE,
        drawable,
        values,
        new Look(view, ColourMap.VIRIDIS, null, values != null && drawable.nodesPerCell() == 3),
        List.of());
  }

  private SurfacePlot with(Look other) {
    return new SurfacePlot(caption, drawable, values, other, overlays);
  }

  private SurfacePlot with(Overlay overlay) {
    return new SurfacePlot(
        caption,
        drawable,
        values,
        look,
        Stream.concat(overlays.stream(), Stream.of(overlay)).toList());
  }

  @Override
  public SurfacePlot title(String text) {
    return new SurfacePlot(caption.titled(text), drawable, values, look, overlays);
  }

  @Override
  public SurfacePlot named(String fileName) {
    return new SurfacePlot(caption.named(fileName), drawable, values, look, overlays);
  }

  /** Sets where the viewer stands, in degrees. On a sphere these are the longitude and latitude. */
  public SurfacePlot view(double azimuth, double elevation) {
    if (!Double.isFinite(azimuth + elevation)) {
      throw new BeltramiException(
          "A view needs finite angles, not " + azimuth + " and " + elevation + ".");
    }
    return with(
        new Look(
            new View(azimuth, elevation, look.view().width(), look.view().height()),
            look.map(),
            look.scale(),
            look.bar()));
  }

  /** Sets the room for the shape, without its title and colour bar. */
  public SurfacePlot size(int width, int height) {
    return with(
        new Look(
            new View(
                look.view().azimuth(),
                look.view().elevation(),
                requireSize(width),
                requireSize(height)),
            look.map(),
            look.scale(),
            look.bar()));
  }

  public SurfacePlot colours(ColourMap map) {
    ColourScale scale = look.scale();
    return with(
        new Look(
            look.view(),
            map,
            scale == null ? null : new ColourScale(map, scale.low(), scale.high()),
            look.bar()));
  }

  /** Sets the values at the ends of the colour map. The bar is pointed where values go beyond. */
  public SurfacePlot range(double low, double high) {
    Numbers.requirePositive(high - low, "The width of a colour range");
    return with(
        new Look(look.view(), look.map(), new ColourScale(look.map(), low, high), look.bar()));
  }

  public SurfacePlot withoutColourBar() {
    return with(new Look(look.view(), look.map(), look.scale(), false));
  }

  /** Adds black dots. */
  public SurfacePlot markers(Points points) {
    return markers(points, Color.BLACK);
  }

  public SurfacePlot markers(Points points, Color colour) {
    return with(
        Overlay.markers(
            drawable.positions(points),
            colour,
            points.size() > 100 ? 2.2 : points.size() > 10 ? 3 : 4));
  }

  /**
   * Adds a line through points, which should be close enough for straight steps to follow the
   * surface.
   */
  public SurfacePlot path(Points points, Color colour) {
    return with(Overlay.path(drawable.positions(points), colour));
  }

  /** Adds a translucent strip between two paths of equal length. */
  public SurfacePlot ribbon(Points one, Points other, Color colour) {
    if (one.size() != other.size()) {
      throw new BeltramiException(
          "The edges of a ribbon have " + one.size() + " and " + other.size() + " points.");
    }
    return with(Overlay.ribbon(drawable.positions(one), drawable.positions(other), colour));
  }

  @Override
  public int width() {
    return look.view().width() + (look.bar() ? ColourScale.BAR_WIDTH : 0);
  }

  @Override
  int bodyHeight() {
    return look.view().height();
  }

  @Override
  double titleCentre() {
    return look.view().width() / 2.0;
  }

  boolean isColoured() {
    return values != null && drawable.nodesPerCell() == 3;
  }

  DoubleStream numbers() {
    return values == null ? DoubleStream.empty() : Arrays.stream(values).filter(Double::isFinite);
  }

  /** The scale that was set, or else the one that covers the given values. */
  ColourScale scale(DoubleSummaryStatistics covered) {
    ColourScale scale = look.scale();
    return scale != null ? scale : ColourScale.covering(look.map(), covered);
  }

  SurfacePlot sharing(ColourScale scale) {
    return with(new Look(look.view(), scale.map(), scale, false));
  }

  private Camera camera(double[] positions) {
    View view = look.view();
    return new Camera(
        positions,
        drawable.upAxis(),
        view.azimuth(),
        view.elevation(),
        view.width(),
        view.height());
  }

  @Override
  void paintBody(Graphics2D graphics) {
    if (drawable.nodesPerCell() == 2) {
      paintCurve(graphics);
      return;
    }
    double[] positions = drawable.nodePositions();
    Camera camera = camera(positions);
    DoubleSummaryStatistics covered = numbers().summaryStatistics();
    double density = graphics.getTransform().getScaleX();
    Raster raster =
        new Raster(
            (int) (density * look.view().width()), (int) (density * look.view().height()), density);
    raster.draw(camera.project(positions), drawable.cells(), values, scale(covered));
    graphics.drawImage(
        raster.image(), AffineTransform.getScaleInstance(1 / density, 1 / density), null);
    overlays.forEach(overlay -> overlay.paint(graphics, camera, raster::shows));
    if (look.bar()) {
      scale(covered).paintBar(graphics, look.view().width(), look.view().height(), covered);
    }
  }

  /** The largest value moves the line half as far again from the origin. */
  private void paintCurve(Graphics2D graphics) {
    double[] positions = drawable.nodePositions();
    Camera camera = camera(Arrays.stream(positions).map(coordinate -> 1.5 * coordinate).toArray());
    graphics.setColor(Color.GRAY);
    graphics.setStroke(Style.dashed(1));
    graphics.draw(outline(camera.project(positions)));
    if (values != null) {
      ColourScale scale = scale(numbers().summaryStatistics());
      double largest = Math.max(-scale.low(), scale.high());
      double[] heights = values;
      graphics.setColor(Style.SERIES.get(0));
      graphics.setStroke(Style.line(2));
      graphics.draw(
          outline(
              camera.project(
                  IntStream.range(0, positions.length)
                      .mapToDouble(
                          entry -> positions[entry] * (1 + heights[entry / 3] / largest / 2))
                      .toArray())));
    }
    overlays.forEach(overlay -> overlay.paint(graphics, camera, (x, y, depth) -> true));
  }

  private Path2D outline(double[] projected) {
    Path2D path = new Path2D.Double();
    int[] cells = drawable.cells();
    int last = -1;
    for (int start = 0; start < cells.length; start += 2) {
      if (Double.isFinite(projected[3 * cells[start]] + projected[3 * cells[start + 1]])) {
        Overlay.extend(path, projected, cells[start], cells[start] == last);
        last = cells[start + 1];
        Overlay.extend(path, projected, last, true);
      }
    }
    return path;
  }
}
