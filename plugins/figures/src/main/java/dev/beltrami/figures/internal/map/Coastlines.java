package dev.beltrami.figures.internal.map;

import com.google.gson.Gson;
import dev.beltrami.figures.internal.map.MapProjection.LatLon;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** Natural Earth's coasts at 1:110 million, from the TopoJSON of the package world-atlas. */
public final class Coastlines {
  public static final List<List<LatLon>> ALL = read();

  private record Transform(List<Double> scale, List<Double> translate) {}

  /** Each position of an arc is a step from the one before, on a grid that the transform places. */
  private record Topology(List<List<List<Integer>>> arcs, Transform transform) {}

  private Coastlines() {}

  private static List<List<LatLon>> read() {
    try (Reader reader =
        new InputStreamReader(
            Objects.requireNonNull(Coastlines.class.getResourceAsStream("land-110m.json")),
            StandardCharsets.UTF_8)) {
      Topology topology = new Gson().fromJson(reader, Topology.class);
      return topology.arcs().stream()
          .flatMap(arc -> coasts(arc, topology.transform()).stream())
          .toList();
    } catch (IOException exception) {
      throw new UncheckedIOException(exception);
    }
  }

  /** Leaves out the cuts along the 180th meridian, which are no coasts. */
  private static List<List<LatLon>> coasts(List<List<Integer>> arc, Transform transform) {
    List<List<LatLon>> coasts = new ArrayList<>();
    int x = 0;
    int y = 0;
    boolean wasOnCut = false;
    for (List<Integer> step : arc) {
      x += step.get(0);
      y += step.get(1);
      LatLon point =
          new LatLon(
              y * transform.scale().get(1) + transform.translate().get(1),
              x * transform.scale().get(0) + transform.translate().get(0));
      boolean onCut = Math.abs(point.longitude()) > 179.99;
      if (coasts.isEmpty() || (onCut && wasOnCut)) {
        coasts.add(new ArrayList<>());
      }
      coasts.get(coasts.size() - 1).add(point);
      wasOnCut = onCut;
    }
    return coasts;
  }
}
