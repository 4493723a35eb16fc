package dev.beltrami.figures.internal.map;

import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Shapes;
import java.awt.Shape;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;

/**
 * A map of the unit sphere. Angles are in degrees, and longitudes count from the central meridian,
 * from −180 to 180. Places have y downwards, and a negative depth on the far side of a globe.
 */
public interface MapProjection {
  record LatLon(double latitude, double longitude) {}

  ScreenVector place(double latitude, double longitude);

  /** What is drawn at each x of a row. Beyond the outline, something at its nearby edge. */
  DoubleFunction<LatLon> inverseAlongRow(double y);

  /** The images of east and north, up to one positive factor. */
  List<ScreenVector> frame(double latitude, double longitude);

  Shape outline();

  /**
   * Straight parallels, each evenly divided: its length and its height are functions of latitude.
   */
  record Parallels(
      DoubleUnaryOperator length, DoubleUnaryOperator height, DoubleUnaryOperator latitude)
      implements MapProjection {
    public static final Parallels PLATE_CARREE =
        new Parallels(any -> 1, Math::toRadians, Math::toDegrees);
    public static final Parallels ROBINSON =
        new Parallels(Robinson::length, Robinson::height, Robinson::latitude);

    /** True to scale along the meridians and along one parallel. */
    static Parallels equirectangular(double standardParallel) {
      double length = Math.cos(Math.toRadians(standardParallel));
      return new Parallels(any -> length, Math::toRadians, Math::toDegrees);
    }

    @Override
    public ScreenVector place(double north, double east) {
      return new ScreenVector(
          length.applyAsDouble(north) * Math.toRadians(east), -height.applyAsDouble(north), 0);
    }

    @Override
    public DoubleFunction<LatLon> inverseAlongRow(double y) {
      double north = Math.max(-90, Math.min(90, latitude.applyAsDouble(-y)));
      double scale = length.applyAsDouble(north);
      return x -> new LatLon(north, Math.max(-180, Math.min(180, Math.toDegrees(x / scale))));
    }

    /** A step east changes the longitude by 1 / cos φ. Both vectors are multiplied by cos φ. */
    @Override
    public List<ScreenVector> frame(double north, double east) {
      double step = 1e-3;
      double low = Math.max(-90, north - step);
      double high = Math.min(90, north + step);
      ScreenVector up =
          place(high, east).plus(-1, place(low, east)).times(1 / Math.toRadians(high - low));
      return List.of(
          new ScreenVector(length.applyAsDouble(north), 0, 0),
          up.times(Math.max(1e-6, Math.cos(Math.toRadians(north)))));
    }

    @Override
    public Shape outline() {
      Path2D outline = new Path2D.Double();
      for (int side = -1; side <= 1; side += 2) {
        for (int north = -90; north <= 90; north++) {
          Shapes.extend(outline, place(side * north, side * 180), side > 0 || north > -90);
        }
      }
      outline.closePath();
      return outline;
    }
  }

  /** The globe from far above a latitude. */
  record Orthographic(double centre) implements MapProjection {
    /** From axes towards the central meridian's equator, east of that, and the north pole. */
    private ScreenVector turned(double out, double east, double up) {
      double sine = Math.sin(Math.toRadians(centre));
      double cosine = Math.cos(Math.toRadians(centre));
      return new ScreenVector(east, sine * out - cosine * up, cosine * out + sine * up);
    }

    @Override
    public ScreenVector place(double latitude, double longitude) {
      double north = Math.toRadians(latitude);
      double east = Math.toRadians(longitude);
      return turned(
          Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north));
    }

    @Override
    public DoubleFunction<LatLon> inverseAlongRow(double y) {
      ScreenVector equator = turned(1, 0, 0);
      ScreenVector pole = turned(0, 0, 1);
      return x -> {
        ScreenVector place = new ScreenVector(x, y, Math.sqrt(Math.max(0, 1 - x * x - y * y)));
        double out = place.dot(equator);
        return new LatLon(
            Math.toDegrees(Math.atan2(place.dot(pole), Math.sqrt(x * x + out * out))),
            Math.toDegrees(Math.atan2(x, out)));
      };
    }

    @Override
    public List<ScreenVector> frame(double latitude, double longitude) {
      return List.of(place(0, longitude + 90), place(latitude + 90, longitude));
    }

    @Override
    public Shape outline() {
      return new Ellipse2D.Double(-1, -1, 2, 2);
    }
  }
}
