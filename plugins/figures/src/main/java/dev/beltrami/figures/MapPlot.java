package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.figures.internal.draw.ColourScale;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.Size;
import dev.beltrami.figures.internal.draw.Style;
import dev.beltrami.figures.internal.map.Atlas;
import dev.beltrami.figures.internal.map.Graticule;
import dev.beltrami.figures.internal.map.LatLonBox;
import dev.beltrami.figures.internal.map.MapField;
import dev.beltrami.figures.internal.map.MapProjection;
import dev.beltrami.figures.internal.map.MapProjection.LatLon;
import dev.beltrami.figures.internal.map.MapStage;
import dev.beltrami.figures.internal.map.MapView;
import dev.beltrami.figures.internal.map.PlaneTicks;
import dev.beltrami.figures.internal.map.RegionMap;
import dev.beltrami.figures.internal.marks.Mark;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Regional;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A map of a manifold that has latitudes and longitudes, or of the mesh of a region, which may also
 * lie on the plane. The map of a mesh colours the region itself, and not its margin or its barrier.
 * All angles are in degrees.
 *
 * <pre>{@code
 * Plot.map(earth).region(35, 44, -10, 5).field(posterior::mean).markers(stations, y);
 * }</pre>
 *
 * <p>A map of the plane has no projection and no countries, so the setters that choose a projection
 * or add borders throw a {@link BeltramiException} for it.
 */
public final class MapPlot extends FieldPlot<MapPlot> {
  private static final int MARGIN = 8;
  private static final int LABEL_WIDTH = 32;
  private static final int LABEL_HEIGHT = 12;

  private final Geographic geography;
  private final MapView view;
  private final @Nullable MapField field;
  private final Lines lines;

  /** The marks in the region, once they have been found. */
  private volatile @Nullable List<Mark> marksInView;

  /**
   * The lines that are drawn.
   *
   * @param borders null to draw them with the coasts of a close view
   */
  private record Lines(
      boolean coasts, boolean graticule, @Nullable Boolean borders, boolean edges) {}

  private MapPlot(
      Manifold manifold,
      Geographic geography,
      Look look,
      MapView view,
      @Nullable MapField field,
      Lines lines) {
    super(manifold, look);
    this.geography = geography;
    this.view = view;
    this.field = field;
    this.lines = lines;
  }

  static MapPlot of(Manifold manifold) {
    if (manifold.capability(Regional.class).isEmpty()) {
      Geographic globe = manifold.require(Geographic.class, "A map");
      return new MapPlot(
          manifold, globe, new Look(), MapView.WORLD, null, new Lines(true, true, null, false));
    }
    RegionMap map = new RegionMap(manifold);
    MapView view = map.view(MapView.WORLD, false);
    // The atlas's coasts would miss those of a harbour or a lake by much of the picture.
    boolean coasts = !map.isPlanar && view.window().getHeight() > Math.toRadians(0.5);
    return new MapPlot(manifold, map, new Look(), view, null, new Lines(coasts, true, null, false));
  }

  @Override
  MapPlot with(Look other) {
    MapPlot changed = new MapPlot(manifold, geography, other, view, field, lines);
    return Objects.equals(other.size, look.size) ? changed : changed.with(view);
  }

  private MapPlot with(MapView other) {
    // This also fails at once for a region that cannot be seen.
    MapStage stage = new MapPlot(manifold, geography, look, other, null, lines).stage();
    return new MapPlot(
        manifold, geography, look, other, field == null ? null : field.on(stage), lines);
  }

  private MapPlot with(Lines other) {
    return new MapPlot(manifold, geography, look, view, field, other);
  }

  /**
   * Sets the field that is drawn as colours. It is evaluated now, and again if a later setter
   * changes the region or enlarges it in the picture.
   *
   * @param function returns one value for each of the points that it is given. NaN is drawn in grey
   * @throws BeltramiException if it returns the wrong number of values, or an infinite one
   */
  public MapPlot field(Function<Points, double[]> function) {
    return new MapPlot(manifold, geography, look, view, MapField.of(function, stage()), lines);
  }

  /** Chooses Robinson's projection, which is the default for the whole world. */
  public MapPlot robinson() {
    return with(onGlobe().projected(MapProjection.Parallels.ROBINSON));
  }

  /**
   * Chooses the plate carrée projection, whose axes are longitude and latitude, with degrees of
   * equal length.
   */
  public MapPlot plateCarree() {
    return with(onGlobe().projected(MapProjection.Parallels.PLATE_CARREE));
  }

  /**
   * Shows the globe as seen from above a point. Over the north pole, the given longitude points
   * down.
   *
   * @throws BeltramiException if the latitude is not from −90 to 90, or the map's region lies on
   *     the far side of the globe
   */
  public MapPlot orthographic(double latitude, double longitude) {
    return with(
        onGlobe()
            .projected(new MapProjection.Orthographic(requireLatitude(latitude)))
            .centred(requireLongitude(longitude)));
  }

  /** Sets the longitude in the middle. The map is cut at the opposite one. */
  public MapPlot centralLongitude(double longitude) {
    return with(onGlobe().centred(requireLongitude(longitude)));
  }

  /**
   * Zooms to the smallest rectangle that holds a region. Unless you choose a projection, the map
   * takes one that keeps the region's shape. Only what is in view sets the scales of colours and
   * arrows. A region no larger than a continent gets borders, and coasts at 1:50 million.
   *
   * @param south the lowest latitude, at least −90; on the plane, the lowest y
   * @param north the highest latitude, at most 90; on the plane, the highest y
   * @param west the longitude from which the region runs eastwards; on the plane, the lowest x
   * @param east the longitude at which it ends, so that 170 to −170 is 20° wide; on the plane, the
   *     highest x
   * @throws BeltramiException if a latitude is out of range, or the region is empty or more than
   *     360° wide
   */
  public MapPlot region(double south, double north, double west, double east) {
    if (geography instanceof RegionMap map && map.isPlanar) {
      Range.chosen(south, north, "a region's y");
      Range.chosen(west, east, "a region's x");
      LatLon low = map.angles(west, south);
      LatLon high = map.angles(east, north);
      return region(
          new LatLonBox(
              new Range(low.latitude(), high.latitude()),
              new Range(low.longitude(), high.longitude())));
    }
    double width = requireLongitude(east) - requireLongitude(west);
    if (Math.abs(width) > 360) {
      throw new BeltramiException(
          "A region from longitude "
              + west
              + " to "
              + east
              + " goes round the globe more than once. For the whole world, use −180 and 180.");
    }
    return region(
        new LatLonBox(
            Range.chosen(requireLatitude(south), requireLatitude(north), "a region's latitudes"),
            Range.chosen(west, width < 0 ? east + 360 : east, "a region's longitudes")));
  }

  MapPlot region(LatLonBox region) {
    return with(view.zoomed(region));
  }

  /** Leaves the coasts out, and the borders too unless {@link #withBorders} asks for them. */
  public MapPlot withoutCoastlines() {
    return with(new Lines(false, lines.graticule(), lines.borders(), lines.edges()));
  }

  /** Draws the borders between countries, however much of the world is in view. */
  public MapPlot withBorders() {
    onGlobe();
    return with(new Lines(lines.coasts(), lines.graticule(), true, lines.edges()));
  }

  /** Leaves out the borders between countries, which a map of a region has by default. */
  public MapPlot withoutBorders() {
    return with(new Lines(lines.coasts(), lines.graticule(), false, lines.edges()));
  }

  /** Leaves the lines of latitude and longitude out. */
  public MapPlot withoutGraticule() {
    return with(new Lines(lines.coasts(), false, lines.borders(), lines.edges()));
  }

  /**
   * Draws the triangles of a region's mesh. Unless a {@link #region} was chosen, the view widens to
   * take in the margin.
   *
   * @throws BeltramiException if the manifold is not {@link Regional}
   */
  public MapPlot withTriangles() {
    if (!(geography instanceof RegionMap map)) {
      throw new BeltramiException(
          "Only the mesh of a region has triangles to draw, and "
              + manifold
              + " is not such a mesh. Leave out withTriangles().");
    }
    MapPlot drawn = with(new Lines(lines.coasts(), lines.graticule(), lines.borders(), true));
    boolean chosen = !Objects.equals(view.region(), map.view(MapView.WORLD, false).region());
    return chosen ? drawn : drawn.with(map.view(view, true));
  }

  private boolean isPlanar() {
    return geography instanceof RegionMap map && map.isPlanar;
  }

  /** The view, for a setter that means nothing on the plane. */
  private MapView onGlobe() {
    if (isPlanar()) {
      throw new BeltramiException(
          manifold + " lies on the plane, so its map has no projection and no countries.");
    }
    return view;
  }

  private Optional<PlaneTicks> planeTicks() {
    LatLonBox window = view.region();
    return geography instanceof RegionMap map && map.isPlanar && window != null && isLabelled()
        ? Optional.of(new PlaneTicks(map, window))
        : Optional.empty();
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
    if (isPlanar()) {
      return planeTicks().map(PlaneTicks::width).orElse(0);
    }
    LatLonBox region = view.region();
    double decimals = region == null ? 0 : Math.ceil(Math.log10(10 / region.latitudes().span()));
    return isLabelled() ? LABEL_WIDTH + 6 * (int) Math.max(0, Math.min(4, decimals)) : 0;
  }

  @Override
  Size naturalSize() {
    Rectangle2D window = view.window();
    // Countries are often taller than they are wide.
    Size most = view.isClose() ? new Size(440, 380) : new Size(520, 304);
    double scale = Math.min(most.width() / window.getWidth(), most.height() / window.getHeight());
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
  List<Mark> marks() {
    if (view.region() == null) {
      return look.marks;
    }
    List<Mark> found = marksInView;
    if (found == null) {
      MapStage stage = stage();
      found = look.marks.stream().map(mark -> mark.select(stage.inView(mark.points()))).toList();
      marksInView = found;
    }
    return found;
  }

  @Override
  double spacing(Points points) {
    MapStage stage = stage();
    int shown = stage.inView(points).length;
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
    if (isPlanar()) {
      planeTicks().ifPresent(ticks -> ticks.paint(graphics, stage.frame, room().width() - 1));
    } else if (isLabelled()) {
      new Graticule(stage).paintLabels(graphics, room().width() - 1);
    }
    if (view.region() == null) {
      paintMarks(graphics, stage);
    } else {
      Style.clipped(graphics, stage.frame, inside -> paintMarks(inside, stage));
    }
  }

  private void paintLines(Graphics2D inside, MapStage stage) {
    boolean dark = field != null && colourScale().isDark();
    if (lines.edges() && geography instanceof RegionMap map) {
      inside.setColor(new Color(field == null ? 0x406090 : 0x808890));
      inside.setStroke(Style.line(0.3));
      inside.draw(stage.lines(map.edges()));
    }
    if (lines.graticule() && !isPlanar()) {
      inside.setColor(dark ? new Color(255, 255, 255, 70) : new Color(0, 0, 0, 40));
      inside.setStroke(Style.line(0.5));
      new Graticule(stage).paintLines(inside);
    }
    boolean close = view.isClose();
    boolean borders = Objects.requireNonNullElse(lines.borders(), close && lines.coasts());
    LatLonBox covered = view.covered();
    // From afar, a field's edge is the outline, and a second coast would blur the first.
    if (geography instanceof RegionMap map && (close || field == null || !lines.coasts())) {
      paintOutline(inside, stage.lines(map.outline()), 0.8, false);
    }
    if (borders) {
      paintOutline(inside, stage.lines(Atlas.fine().borders(covered)), close ? 0.65 : 0.45, dark);
    }
    if (lines.coasts()) {
      // Borders must end on the coasts.
      Atlas atlas = close || borders ? Atlas.fine() : Atlas.coarse();
      paintOutline(inside, stage.lines(atlas.coasts(covered)), close ? 0.95 : 0.6, dark);
    }
  }

  private static void paintOutline(
      Graphics2D graphics, Path2D outline, double width, boolean dark) {
    if (dark) {
      graphics.setColor(new Color(255, 255, 255, 90));
      graphics.setStroke(Style.line(width + 1.2));
      graphics.draw(outline);
    }
    graphics.setColor(new Color(dark ? 0x101010 : 0x606060));
    graphics.setStroke(Style.line(width));
    graphics.draw(outline);
  }

  /** The line around the map hides the steps of the clip's edge. */
  private void paintColours(Graphics2D graphics, MapStage stage, MapField values) {
    double density = Style.density(graphics);
    ColourScale scale = colourScale();
    double left = Math.floor(stage.frame.getX());
    double top = Math.floor(stage.frame.getY());
    int width = (int) Math.ceil(density * (stage.frame.getMaxX() - left));
    int height = (int) Math.ceil(density * (stage.frame.getMaxY() - top));
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB);
    int[] pixels = Style.pixels(image);
    Work.forEach(
        height,
        row -> {
          DoubleFunction<LatLon> inverse = stage.inverseAlongRow(top + (row + 0.5) / density);
          for (int column = 0; column < width; column++) {
            pixels[row * width + column] =
                values.colour(stage, inverse.apply(left + (column + 0.5) / density), scale);
          }
        });
    Style.clipped(
        graphics, stage.outline(), inside -> Style.paintImage(inside, image, left, top, density));
  }
}
