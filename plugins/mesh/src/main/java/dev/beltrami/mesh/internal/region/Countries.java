package dev.beltrami.mesh.internal.region;

import com.google.gson.Gson;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Geographic;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.operation.overlayng.OverlayNG;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Natural Earth's countries and land at 1:50 million, from the TopoJSON that core carries. */
public final class Countries {
  private static final Topology WORLD = read();
  private static final RingReader RINGS = new RingReader(Ground.EARTH, 180);

  /** Usual names that the file spells otherwise. */
  private static final Map<String, String> ALIASES =
      Map.of(
          "usa", "United States of America",
          "united states", "United States of America",
          "uk", "United Kingdom",
          "czech republic", "Czechia",
          "north macedonia", "Macedonia",
          "turkiye", "Turkey",
          "ivory coast", "Côte d'Ivoire");

  private static final class Land {
    static final Territory ALL = territory(WORLD.objects().land().geometries());
  }

  private record Transform(List<Double> scale, List<Double> translate) {}

  private record Label(String name) {}

  /** Polygons, whose rings list the numbers of arcs. The complement ~i is arc i backwards. */
  private record Country(String type, JsonArray arcs, Label properties) {}

  private record Layer(List<Country> geometries) {}

  private record Layers(Layer countries, Layer land) {}

  /** Each position of an arc is a step from the one before, on a grid that the transform places. */
  private record Topology(List<int[][]> arcs, Transform transform, Layers objects) {}

  private Countries() {}

  public static Territory land() {
    return Land.ALL;
  }

  public static List<String> names() {
    return all().stream()
        .map(country -> country.properties().name())
        .sorted(Comparator.comparing(Countries::plain))
        .toList();
  }

  public static Territory named(String name) {
    String wanted = plain(ALIASES.getOrDefault(plain(name), name));
    List<Country> found =
        all().stream()
            .filter(country -> plain(country.properties().name()).equals(wanted))
            .toList();
    if (found.isEmpty()) {
      List<String> similar = names().stream().filter(known -> resembles(known, wanted)).toList();
      throw new BeltramiException(
          "There is no country \"%s\". %sRegion.countries() lists them all."
              .formatted(name, similar.isEmpty() ? "" : "Similar names are " + similar + ". "));
    }
    return territory(found);
  }

  private static List<Country> all() {
    return WORLD.objects().countries().geometries();
  }

  private static String plain(String name) {
    return Normalizer.normalize(name.strip(), Normalizer.Form.NFD)
        .replaceAll("\\p{M}", "")
        .toLowerCase(Locale.ROOT);
  }

  /** Whether a word of each begins with the same four letters. */
  private static boolean resembles(String known, String wanted) {
    return Arrays.stream(wanted.split(" "))
        .filter(word -> word.length() >= 4)
        .anyMatch(word -> (" " + plain(known)).contains(" " + word.substring(0, 4)));
  }

  private static Territory territory(List<Country> countries) {
    List<Geometry> parts = new ArrayList<>();
    for (Country country : countries) {
      if (country.type().equals("Polygon")) {
        parts.add(polygon(country.arcs()));
      } else {
        country.arcs().forEach(rings -> parts.add(polygon(rings.getAsJsonArray())));
      }
    }
    return Territory.union(Ground.EARTH, parts);
  }

  /** Antarctica begins with a tiny ring round the pole, which is no coast. */
  private static Geometry polygon(JsonArray rings) {
    return rings.asList().stream()
        .map(ring -> corners(ring.getAsJsonArray()))
        .filter(ring -> ring[0].y > -89.99)
        .map(RINGS::uncheckedArea)
        .reduce((area, hole) -> OverlayNGRobust.overlay(area, hole, OverlayNG.DIFFERENCE))
        .orElseThrow();
  }

  private static Coordinate[] corners(JsonArray ring) {
    List<Double> scale = WORLD.transform().scale();
    List<Double> origin = WORLD.transform().translate();
    List<Coordinate> corners = new ArrayList<>();
    for (JsonElement element : ring) {
      int arc = element.getAsInt();
      int start = corners.size();
      int x = 0;
      int y = 0;
      for (int[] step : WORLD.arcs().get(arc < 0 ? ~arc : arc)) {
        x += step[0];
        y += step[1];
        corners.add(
            new Coordinate(x * scale.get(0) + origin.get(0), y * scale.get(1) + origin.get(1)));
      }
      if (arc < 0) {
        Collections.reverse(corners.subList(start, corners.size()));
      }
    }
    return corners.toArray(Coordinate[]::new);
  }

  private static Topology read() {
    try (Reader reader =
        new InputStreamReader(
            Objects.requireNonNull(Geographic.class.getResourceAsStream("countries-50m.json")),
            StandardCharsets.UTF_8)) {
      return new Gson().fromJson(reader, Topology.class);
    } catch (IOException exception) {
      throw new UncheckedIOException(exception);
    }
  }
}
