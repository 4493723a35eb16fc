package dev.beltrami.figures.internal.map;

import com.google.gson.Gson;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.map.MapProjection.LatLon;
import dev.beltrami.geometry.Geographic;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Natural Earth's coasts and borders, from the TopoJSON of the package world-atlas. Each file is
 * read when a map first needs it.
 */
public final class Atlas {
  private static final class Coarse {
    static final Atlas ATLAS = new Atlas(read("land-110m.json"));
  }

  private static final class Fine {
    static final Atlas ATLAS = new Atlas(read("countries-50m.json"));
  }

  private record Transform(List<Double> scale, List<Double> translate) {}

  /** Polygons, whose rings list the numbers of arcs. The complement ~i is arc i backwards. */
  private record MultiPolygon(List<List<List<Integer>>> arcs) {}

  private record Land(List<MultiPolygon> geometries) {}

  private record Layers(Land land) {}

  /** Each position of an arc is a step from the one before, on a grid that the transform places. */
  private record Topology(List<int[][]> arcs, Transform transform, Layers objects) {}

  private record Stretch(List<LatLon> points, LatLonBox bounds) {
    static Stretch of(List<LatLon> points) {
      return new Stretch(
          List.copyOf(points),
          new LatLonBox(
              Range.of(points.stream().mapToDouble(LatLon::latitude).toArray()),
              Range.of(points.stream().mapToDouble(LatLon::longitude).toArray())));
    }
  }

  private final List<Stretch> coasts = new ArrayList<>();
  private final List<Stretch> borders = new ArrayList<>();

  /** An arc that does not bound the land lies between two countries. */
  private Atlas(Topology topology) {
    Set<Integer> aroundLand =
        topology.objects().land().geometries().stream()
            .flatMap(geometry -> geometry.arcs().stream())
            .flatMap(List::stream)
            .flatMap(List::stream)
            .map(arc -> arc < 0 ? ~arc : arc)
            .collect(Collectors.toSet());
    for (int arc = 0; arc < topology.arcs().size(); arc++) {
      (aroundLand.contains(arc) ? coasts : borders)
          .addAll(stretches(topology.arcs().get(arc), topology.transform()));
    }
  }

  /** At 1:110 million, without borders. */
  public static Atlas coarse() {
    return Coarse.ATLAS;
  }

  /** At 1:50 million. */
  public static Atlas fine() {
    return Fine.ATLAS;
  }

  /** The coasts that may pass through a region. */
  public List<List<LatLon>> coasts(LatLonBox region) {
    return near(coasts, region);
  }

  /** The borders between countries that may pass through a region. */
  public List<List<LatLon>> borders(LatLonBox region) {
    return near(borders, region);
  }

  private static List<List<LatLon>> near(List<Stretch> stretches, LatLonBox region) {
    return stretches.stream()
        .filter(stretch -> stretch.bounds().meets(region))
        .map(Stretch::points)
        .toList();
  }

  private static Topology read(String file) {
    try (Reader reader =
        new InputStreamReader(
            Objects.requireNonNull(Geographic.class.getResourceAsStream(file), file),
            StandardCharsets.UTF_8)) {
      return new Gson().fromJson(reader, Topology.class);
    } catch (IOException exception) {
      throw new UncheckedIOException(exception);
    }
  }

  /**
   * Leaves out the cuts along the 180th meridian and around the south pole, which are no coasts.
   */
  private static List<Stretch> stretches(int[][] arc, Transform transform) {
    List<List<LatLon>> pieces = new ArrayList<>();
    int x = 0;
    int y = 0;
    boolean wasOnCut = false;
    for (int[] step : arc) {
      x += step[0];
      y += step[1];
      LatLon point =
          new LatLon(
              y * transform.scale().get(1) + transform.translate().get(1),
              x * transform.scale().get(0) + transform.translate().get(0));
      boolean onCut = Math.abs(point.longitude()) > 179.99 || point.latitude() < -89.99;
      if (pieces.isEmpty() || (onCut && wasOnCut)) {
        pieces.add(new ArrayList<>());
      }
      pieces.get(pieces.size() - 1).add(point);
      wasOnCut = onCut;
    }
    return pieces.stream().filter(piece -> piece.size() > 1).map(Stretch::of).toList();
  }
}
