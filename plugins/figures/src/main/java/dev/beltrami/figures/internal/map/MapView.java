package dev.beltrami.figures.internal.map;

import dev.beltrami.BeltramiException;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.map.MapProjection.LatLon;
import dev.beltrami.figures.internal.map.MapProjection.Orthographic;
import dev.beltrami.figures.internal.map.MapProjection.Parallels;
import java.awt.geom.Rectangle2D;
import org.jspecify.annotations.Nullable;

/**
 * The part of the world that a map shows, and its projection.
 *
 * @param chosen whether the user has set the projection, which otherwise suits the region
 * @param meridian the central longitude, if the user has set one
 * @param region what must be in view, or null for all that can be
 */
public record MapView(
    MapProjection projection,
    boolean chosen,
    @Nullable Double meridian,
    @Nullable LatLonBox region) {
  public static final MapView WORLD = new MapView(Parallels.ROBINSON, false, null, null);

  private static final int PROBES = 60;

  public MapView projected(MapProjection other) {
    return new MapView(other, true, meridian, region);
  }

  public MapView centred(double longitude) {
    return new MapView(projection, chosen, longitude, region).fitted();
  }

  public MapView zoomed(LatLonBox other) {
    return new MapView(projection, chosen, meridian, other).fitted();
  }

  private MapView fitted() {
    return chosen || region == null ? this : new MapView(suiting(region), false, meridian, region);
  }

  /**
   * A rectangle that is true to scale along its middle parallel, unless its parallels differ in
   * length by more than a factor of 2. Then the globe from above, if the region stays well within
   * its horizon.
   */
  private MapProjection suiting(LatLonBox shown) {
    Range latitudes = shown.latitudes();
    double nearest = Math.max(0, Math.max(latitudes.low(), -latitudes.high()));
    double furthest = Math.max(latitudes.high(), -latitudes.low());
    boolean wide = shown.longitudes().span() > 180;
    if (!wide && cos(nearest) <= 2 * cos(furthest)) {
      return Parallels.equirectangular(latitudes.at(0.5));
    }
    MapProjection globe =
        new Orthographic(wide ? Math.copySign(90, latitudes.at(0.5)) : latitudes.at(0.5));
    double east =
        Math.min(
            180, Math.abs(relative(shown.longitudes().at(0.5))) + shown.longitudes().span() / 2);
    double depth =
        Math.min(
            globe.place(latitudes.low(), east).depth(),
            globe.place(latitudes.high(), east).depth());
    return depth > cos(65) ? globe : Parallels.ROBINSON;
  }

  private static double cos(double degrees) {
    return Math.cos(Math.toRadians(degrees));
  }

  /** Whether it shows no more than about a continent, so that fine coasts and borders help. */
  public boolean isClose() {
    if (region == null) {
      return false;
    }
    Rectangle2D window = window();
    return Math.max(window.getWidth(), window.getHeight()) < Math.toRadians(130);
  }

  double centre() {
    return meridian != null ? meridian : region != null ? region.longitudes().at(0.5) : 0;
  }

  /**
   * A longitude as the projection counts it. What lies on the seam, to rounding, goes to the left.
   */
  double relative(double longitude) {
    double relative = Math.IEEEremainder(longitude - centre(), 360);
    return relative > 180 - 1e-9 ? -180 : relative;
  }

  public boolean isGlobe() {
    return projection instanceof MapProjection.Orthographic;
  }

  /** The rectangle of the projection's plane that is shown. */
  public Rectangle2D window() {
    if (region == null) {
      return projection.outline().getBounds2D();
    }
    Range across = Range.EMPTY;
    Range down = Range.EMPTY;
    for (int probe = 0; probe < (PROBES + 1) * (PROBES + 1); probe++) {
      int row = probe / (PROBES + 1);
      double longitude = region.longitudes().at((double) (probe % (PROBES + 1)) / PROBES);
      ScreenVector place =
          projection.place(
              region.latitudes().at((double) row / PROBES),
              Math.IEEEremainder(longitude - centre(), 360));
      if (place.depth() >= 0) {
        across = across.with(Range.of(place.x()));
        down = down.with(Range.of(place.y()));
      }
    }
    if (!(across.span() > 0 && down.span() > 0)) {
      throw new BeltramiException(
          "The region lies on the far side of this globe. Centre the globe nearer to it.");
    }
    return new Rectangle2D.Double(across.low(), down.low(), across.span(), down.span());
  }

  /** A region that holds all of the window. */
  public LatLonBox covered() {
    if (region == null) {
      return LatLonBox.WORLD;
    }
    Rectangle2D window = window();
    Range latitudes = Range.EMPTY;
    Range longitudes = Range.EMPTY;
    for (int probe = 0; probe < (PROBES + 1) * (PROBES + 1); probe++) {
      int row = probe / (PROBES + 1);
      LatLon point =
          projection
              .inverseAlongRow(window.getY() + window.getHeight() * row / PROBES)
              .apply(window.getX() + window.getWidth() * (probe % (PROBES + 1)) / PROBES);
      latitudes = latitudes.with(Range.of(point.latitude()));
      longitudes = longitudes.with(Range.of(centre() + point.longitude()));
    }
    for (int pole = -90; isGlobe() && pole <= 90; pole += 180) {
      ScreenVector place = projection.place(pole, 0);
      if (place.depth() >= 0 && window.contains(place.x(), place.y())) {
        latitudes = latitudes.with(Range.of(pole));
        longitudes = Range.of(centre() - 180, centre() + 180);
      }
    }
    return new LatLonBox(latitudes, longitudes);
  }
}
