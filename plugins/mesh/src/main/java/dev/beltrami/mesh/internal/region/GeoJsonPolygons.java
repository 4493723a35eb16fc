package dev.beltrami.mesh.internal.region;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Notices;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

/** Reads the polygons of a GeoJSON file (RFC 7946) as one territory. */
public final class GeoJsonPolygons {
  /** The standard cuts polygons at the 180th meridian, but many files step across it. */
  private static final double LONGEST_STEP = 270;

  private final Path file;
  private final List<List<Coordinate[]>> polygons = new ArrayList<>();
  private final List<String> names = new ArrayList<>();
  private final Set<String> otherTypes = new TreeSet<>();

  private GeoJsonPolygons(Path file) {
    this.file = file;
  }

  /** On the globe, unless the file names a projected coordinate system. */
  public static Territory read(Path file) {
    JsonObject root = parse(file);
    return new GeoJsonPolygons(file).territory(root, groundOf(root));
  }

  public static Territory readPlanar(Path file) {
    return new GeoJsonPolygons(file).territory(parse(file), Ground.PLANE);
  }

  /** Only the features in which a property has this value. */
  public static Territory read(Path file, String property, String value) {
    JsonObject root = parse(file);
    JsonArray features = root.get("features") instanceof JsonArray all ? all : new JsonArray();
    Set<String> keys = new TreeSet<>();
    Set<String> values = new TreeSet<>();
    for (int index = 0; index < features.size(); index++) {
      String own = null;
      if (features.get(index) instanceof JsonObject feature
          && feature.get("properties") instanceof JsonObject properties) {
        keys.addAll(properties.keySet());
        if (properties.get(property) instanceof JsonPrimitive found) {
          own = found.getAsString();
          values.add(own);
        }
      }
      if (!value.equals(own)) {
        features.set(index, JsonNull.INSTANCE);
      }
    }
    if (!values.contains(value)) {
      throw new BeltramiException(
          "No feature of %s has \"%s\" as its \"%s\". %s %s."
              .formatted(
                  file,
                  value,
                  property,
                  values.isEmpty() ? "The properties include" : "The values include",
                  (values.isEmpty() ? keys : values).stream().limit(30).toList()));
    }
    return new GeoJsonPolygons(file).territory(root, groundOf(root));
  }

  /** Files from before the standard, and those of GDAL, may name a coordinate system. */
  private static Ground groundOf(JsonObject root) {
    boolean projected =
        root.get("crs") instanceof JsonObject system
            && !system.toString().matches(".*(CRS:?8[34]|CRS:?27|\\D(4\\d{3}|7844|6318)\\D).*");
    return projected ? Ground.PLANE : Ground.EARTH;
  }

  private static JsonObject parse(Path file) {
    try (Reader reader = new InputStreamReader(InputFiles.open(file), StandardCharsets.UTF_8)) {
      return JsonParser.parseReader(reader).getAsJsonObject();
    } catch (IOException exception) {
      throw InputFiles.failure(file, exception);
    } catch (JsonParseException | IllegalStateException exception) {
      String where =
          String.valueOf(exception.getMessage())
              .replaceFirst("(?s).*?( at line \\d+ column \\d+).*|.*", "$1");
      throw new BeltramiException(
          "%s is not GeoJSON: it cannot be read as a JSON object%s. Convert a shapefile with ogr2ogr -f GeoJSON."
              .formatted(file, where),
          exception);
    }
  }

  private Territory territory(JsonObject root, Ground ground) {
    collect(root, file.toString());
    if (polygons.isEmpty()) {
      throw new BeltramiException(
          file + " has no polygon" + (otherTypes.isEmpty() ? "." : ", only " + otherTypes + "."));
    } else if (!otherTypes.isEmpty()) {
      Notices.post(
          "Only the polygons of %s were read, and not its %s.".formatted(file, otherTypes));
    }
    RingReader rings = new RingReader(ground, LONGEST_STEP);
    List<Geometry> areas = new ArrayList<>();
    for (int index = 0; index < polygons.size(); index++) {
      if (ground.isGlobe()) {
        checkDegrees(polygons.get(index).get(0), names.get(index));
      }
      areas.add(rings.polygon(polygons.get(index), names.get(index)));
    }
    return Territory.union(ground, areas);
  }

  private static void checkDegrees(Coordinate[] ring, String name) {
    for (int corner = 0; corner < ring.length; corner++) {
      if (Math.abs(ring[corner].y) > 90 || Math.abs(ring[corner].x) > 360) {
        throw new BeltramiException(
            "%s has the position [%s, %s], which is not a longitude and a latitude. For projected coordinates, use Region.readPlanar."
                .formatted(name, ring[corner].x, ring[corner].y));
      }
    }
    for (int corner = 1; corner < ring.length; corner++) {
      double step = Math.abs(ring[corner].x - ring[corner - 1].x);
      if (step > LONGEST_STEP && step < 355) {
        Notices.post(
            "%s has a side from longitude %s to %s, which was taken to cross the 180th meridian. If it goes the long way round, add a corner in its middle."
                .formatted(name, ring[corner - 1].x, ring[corner].x));
        return;
      }
    }
  }

  private void collect(JsonElement element, String owner) {
    if (!(element instanceof JsonObject object)) {
      return;
    }
    String type =
        object.get("type") instanceof JsonPrimitive text
            ? text.getAsString()
            : "an object without a type";
    switch (type) {
      case "FeatureCollection" -> {
        JsonArray features = array(object.get("features"), owner);
        for (int index = 0; index < features.size(); index++) {
          collect(features.get(index), "feature " + index + " of " + owner);
        }
      }
      case "Feature" -> {
        if (object.has("geometry")) {
          collect(object.get("geometry"), owner);
        }
      }
      case "GeometryCollection" ->
          array(object.get("geometries"), owner).forEach(part -> collect(part, owner));
      case "Polygon" ->
          add(array(object.get("coordinates"), owner), "The polygon of " + owner, owner);
      case "MultiPolygon" -> {
        JsonArray parts = array(object.get("coordinates"), owner);
        for (int index = 0; index < parts.size(); index++) {
          add(array(parts.get(index), owner), "Polygon " + index + " of " + owner, owner);
        }
      }
      default -> otherTypes.add(type);
    }
  }

  private void add(JsonArray rings, String name, String owner) {
    if (!rings.isEmpty()) {
      names.add(name);
      polygons.add(rings.asList().stream().map(ring -> corners(ring, owner)).toList());
    }
  }

  private static Coordinate[] corners(JsonElement ring, String owner) {
    return array(ring, owner).asList().stream()
        .map(position -> array(position, owner))
        .map(position -> new Coordinate(number(position, 0, owner), number(position, 1, owner)))
        .toArray(Coordinate[]::new);
  }

  private static double number(JsonArray position, int axis, String owner) {
    if (axis < position.size()
        && position.get(axis) instanceof JsonPrimitive value
        && value.isNumber()) {
      return value.getAsDouble();
    }
    throw new BeltramiException("A position in " + owner + " does not begin with two numbers.");
  }

  private static JsonArray array(@Nullable JsonElement element, String owner) {
    if (element instanceof JsonArray array) {
      return array;
    }
    throw new BeltramiException(
        "A list is missing in %s: a polygon is a list of rings, and a ring a list of positions."
            .formatted(owner));
  }
}
