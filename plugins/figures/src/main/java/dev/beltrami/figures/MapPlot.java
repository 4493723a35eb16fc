package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.figures.internal.draw.ColourScale;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.Size;
import dev.beltrami.figures.internal.draw.Style;
import dev.beltrami.figures.internal.map.Coastlines;
import dev.beltrami.figures.internal.map.Graticule;
import dev.beltrami.figures.internal.map.MapField;
import dev.beltrami.figures.internal.map.MapProjection;
import dev.beltrami.figures.internal.map.MapProjection.LatLon;
import dev.beltrami.figures.internal.map.MapStage;
import dev.beltrami.figures.internal.map.MapView;
import dev.beltrami.figures.internal.map.MapView.Region;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A map of a manifold that has latitudes and longitudes. All angles are in degrees. */
public final class MapPlot extends FieldPlot<MapPlot> {
  private static final int MARGIN = 8;
  private static final int LABEL_WIDTH = 32;
  private static final int LABEL_HEIGHT = 12;

  private final Geographic geography;
  private final MapView view;
  private final @Nullable MapField field;
  private final Lines lines;

  private record Lines(boolean coasts, boolean graticule) {}

  private MapPlot(
      Manifold manifold, Look look, MapView view, @Nullable MapField field, Lines lines) {
    super(manifold, look);
    this.geography = manifold.require(Geographic.class, "A map");
    this.view = view;
    this.field = field;
    this.lines = lines;
  }

  static MapPlot of(Manifold manifold) {
    return new MapPlot(
        manifold,
        new Look(),
        new MapView(MapProjection.Parallels.ROBINSON, null, null),
        null,
        new Lines(true, true));
  }

  @Override
  MapPlot with(Look other) {
    return new MapPlot(manifold, other, view, field, lines);
  }

  private MapPlot with(MapView other) {
    Region covered = other.covered();
    return new MapPlot(
        manifold,
        look,
        other,
        field == null || field.region.equals(covered)
            ? field
            : new MapField(geography, field.function, covered),
        lines);
  }

  /** Sets the colour field. It is evaluated now, and again if a later setter changes the region. */
  public MapPlot field(Function<Points, double[]> function) {
    return new MapPlot(
        manifold, look, view, new MapField(geography, function, view.covered()), lines);
  }

  /** Chooses Robinson's projection, which is the default. */
  public MapPlot robinson() {
    return with(new MapView(MapProjection.Parallels.ROBINSON, view.meridian(), view.region()));
  }

  /** Chooses longitude and latitude as the axes. */
  public MapPlot plateCarree() {
    return with(new MapView(MapProjection.Parallels.PLATE_CARREE, view.meridian(), view.region()));
  }

  /**
   * Chooses the globe as seen from above a point. Over the north pole, the longitude points down.
   */
  public MapPlot orthographic(double latitude, double longitude) {
    return with(
        new MapView(
            new MapProjection.Orthographic(requireLatitude(latitude)),
            requireLongitude(longitude),
            view.region()));
  }

  /** Sets the longitude in the middle. The map is cut at the opposite one. */
  public MapPlot centralLongitude(double longitude) {
    return with(new MapView(view.projection(), requireLongitude(longitude), view.region()));
  }

  /**
   * Zooms to the least rectangle that holds a region, which runs eastwards from {@code west} to
   * {@code east}: from 170 to −170 is 20° wide.
   */
  public MapPlot region(double south, double north, double west, double east) {
    double width = requireLongitude(east) - requireLongitude(west);
    if (Math.abs(width) > 360) {
      throw new BeltramiException(
          "A region from longitude " + west + " to " + east + " goes round more than once.");
    }
    return with(
        new MapView(
            view.projection(),
            view.meridian(),
            new Region(
                Range.chosen(
                    requireLatitude(south), requireLatitude(north), "a region from south to north"),
                Range.chosen(west, width < 0 ? east + 360 : east, "a region from west to east"))));
  }

  /** Leaves the coasts out. */
  public MapPlot withoutCoastlines() {
    return new MapPlot(manifold, look, view, field, new Lines(false, lines.graticule()));
  }

  /** Leaves the lines of latitude and longitude out. */
  public MapPlot withoutGraticule() {
    return new MapPlot(manifold, look, view, field, new Lines(lines.coasts(), false));
  }

  private static double requireLatitude(double latitude) {
    if (!(Math.abs(latitude) <= 90)) {
      throw new BeltramiException(
          "A latitude lies from −90 to 90, and "
              + latitude
              + " does not. Latitudes come before longitudes.");
    }
    return latitude;
  }

  private static double requireLongitude(double longitude) {
    if (!Double.isFinite(longitude)) {
      throw new BeltramiException("A longitude must be finite, but is " + longitude + ".");
    }
    return longitude;
  }

  /** Whatever has latitudes and longitudes has east and north. */
  @Override
  void requireFrames() {}

  private boolean isLabelled() {
    return lines.graticule() && (!view.isGlobe() || view.region() != null);
  }

  /** Latitudes gain decimals in a close view. */
  private int labelWidth() {
    Region region = view.region();
    double decimals = region == null ? 0 : Math.ceil(Math.log10(3 / region.latitudes().span()));
    return isLabelled() ? LABEL_WIDTH + 6 * (int) Math.max(0, Math.min(4, decimals)) : 0;
  }

  @Override
  Size naturalSize() {
    Rectangle2D window = view.window();
    double scale = Math.min(520 / window.getWidth(), 304 / window.getHeight());
    return new Size(
        Math.max(100, (int) Math.round(scale * window.getWidth()) + 2 * MARGIN + labelWidth()),
        Math.max(
            100,
            (int) Math.round(scale * window.getHeight())
                + 2 * MARGIN
                + (isLabelled() ? LABEL_HEIGHT : 0)));
  }

  MapStage stage() {
    int left = MARGIN + labelWidth();
    int below = MARGIN + (isLabelled() ? LABEL_HEIGHT : 0);
    return new MapStage(
        geography,
        view,
        new Rectangle2D.Double(
            left, MARGIN, room().width() - left - MARGIN, room().height() - below - MARGIN));
  }

  @Override
  Optional<Range> fieldValues() {
    return Optional.ofNullable(field).map(grid -> grid.range);
  }

  @Override
  double spacing(Points points) {
    MapStage stage = stage();
    long shown = stage.place(points).stream().filter(place -> stage.shows(place, 0)).count();
    return Math.sqrt(stage.frame.getWidth() * stage.frame.getHeight() / Math.max(1, shown));
  }

  @Override
  void paintField(Graphics2D graphics) {
    MapStage stage = stage();

    if (field != null) {
      paintColours(graphics, stage, field);
    }
    Style.clipped(graphics, stage.frame, inside -> paintLines(inside, stage));
    graphics.setColor(Style.INK);
    graphics.setStroke(Style.line(0.8));
    graphics.draw(stage.outline());
    if (isLabelled()) {
      new Graticule(stage).paintLabels(graphics);
    }
    if (view.region() == null) {
      paintMarks(graphics, stage);
    } else {
      Style.clipped(graphics, stage.frame, inside -> paintMarks(inside, stage));
    }
  }

  private void paintLines(Graphics2D inside, MapStage stage) {
    boolean dark = field != null && colourScale().isDark();
    if (lines.graticule()) {
      inside.setColor(dark ? new Color(255, 255, 255, 70) : new Color(0, 0, 0, 40));
      inside.setStroke(Style.line(0.5));
      new Graticule(stage).paintLines(inside);
    }
    if (lines.coasts()) {
      Path2D coasts = new Path2D.Double();
      Coastlines.ALL.forEach(coast -> coasts.append(stage.line(coast), false));
      if (dark) {
        inside.setColor(new Color(255, 255, 255, 90));
        inside.setStroke(Style.line(1.8));
        inside.draw(coasts);
      }
      inside.setColor(new Color(dark ? 0x101010 : 0x606060));
      inside.setStroke(Style.line(0.6));
      inside.draw(coasts);
    }
  }

  /** The line around the map hides the steps of the clip's edge. */
  private void paintColours(Graphics2D graphics, MapStage stage, MapField values) {
    double density = Style.density(graphics);
    ColourScale scale = colourScale();
    double left = Math.floor(stage.frame.getX());
    double top = Math.floor(stage.frame.getY());
    int width = (int) Math.ceil(density * (stage.frame.getMaxX() - left));
    int height = (int) Math.ceil(density * (stage.frame.getMaxY() - top));
    int[] pixels = new int[width * height];
    Work.forEach(
        height,
        row -> {
          for (int column = 0; column < width; column++) {
            LatLon point =
                stage.inverse(left + (column + 0.5) / density, top + (row + 0.5) / density);
            pixels[row * width + column] =
                scale.colour(values.at(point.latitude(), point.longitude()));
          }
        });
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    image.setRGB(0, 0, width, height, pixels, 0, width);
    Style.clipped(
        graphics, stage.outline(), inside -> Style.paintImage(inside, image, left, top, density));
  }
}
