package dev.beltrami.data.internal.csv;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import dev.beltrami.InputFiles;
import dev.beltrami.data.internal.io.Source;
import dev.beltrami.data.internal.io.Texts;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/** The points of a GeoJSON file: a row for each, with its position and its feature's properties. */
final class GeoJsonPoints implements RowSource {
  private static final Pattern BEGINNING =
      Pattern.compile("((//|```)[^\\n]*+\\s*+)?(\\{\\s*\"|\\[\\s*[\\[{])");
  private static final List<String> AXES = List.of("longitude", "latitude", "z");
  private final Source source;
  private final Charset encoding;
  private final Set<String> properties = new LinkedHashSet<>();
  private int axes = 2;
  private String system = "";
  private long features;

  GeoJsonPoints(Source source, Charset encoding) throws IOException {
    this.source = source;
    this.encoding = encoding;
    features(
        feature -> {
          properties.addAll(properties(feature).keySet());
          positions(feature).forEach(position -> axes = position.size() > 2 ? 3 : axes);
          if (properties.size() > HeaderDetection.MOST_COLUMNS) {
            throw source.error(
                "there are more than " + HeaderDetection.MOST_COLUMNS + " properties.");
          }
          return true;
        });
    if (features == 0) {
      throw source.error(
          "this is JSON, and has no GeoJSON features. Convert it with pandas in Python: pd.read_json('in.json').to_csv('out.csv', index=False). For a record on each line, add lines=True.");
    } else if (isProjected()) {
      source.notice(
          "the positions are in "
              + Texts.brief(system)
              + ", so they are called x and y. For latitudes and longitudes, convert them with \"ogr2ogr -t_srs EPSG:4326 out.geojson in.geojson\".");
    }
  }

  static boolean begins(String text) {
    return BEGINNING.matcher(text).lookingAt();
  }

  private boolean isProjected() {
    return !system.matches("|.*(CRS8[34]|:(4326|4979|4269|4258|4283))");
  }

  /** The names come first, as line 0, so that a row's line is the number of its feature. */
  @Override
  public void forEach(Predicate<Line> visitor) throws IOException {
    List<String> names =
        new ArrayList<>((isProjected() ? List.of("x", "y", "z") : AXES).subList(0, axes));
    names.addAll(properties);
    if (!visitor.test(new Line(0, names, true))) {
      return;
    }
    features(
        feature -> {
          Map<String, JsonElement> values = properties(feature);
          return positions(feature).stream()
              .allMatch(
                  position -> {
                    List<String> cells = new ArrayList<>();
                    for (int axis = 0; axis < axes; axis++) {
                      cells.add(axis < position.size() ? text(position.get(axis)) : "");
                    }
                    properties.forEach(
                        name -> cells.add(text(values.getOrDefault(name, JsonNull.INSTANCE))));
                    return visitor.test(new Line(features, cells, true));
                  });
        });
  }

  private void features(Predicate<JsonObject> visitor) throws IOException {
    features = 0;
    try (BoundedReader text =
            new BoundedReader(
                new InputStreamReader(InputFiles.open(source.path), encoding.newDecoder()),
                "a piece of this JSON, too large for a point,");
        JsonReader json = new JsonReader(text)) {
      // For the NaN that Python writes, and for files with a feature on each line.
      json.setStrictness(Strictness.LENIENT);
      while (json.peek() == JsonToken.BEGIN_OBJECT) {
        JsonObject top = new JsonObject();
        json.beginObject();
        while (json.hasNext()) {
          String name = json.nextName();
          if (!name.equals("features") || json.peek() != JsonToken.BEGIN_ARRAY) {
            top.add(name, JsonParser.parseReader(json));
            continue;
          }
          for (json.beginArray(); json.hasNext(); text.restart()) {
            features++;
            if (!visitor.test(JsonParser.parseReader(json).getAsJsonObject())) {
              return;
            }
          }
          json.endArray();
        }
        json.endObject();
        text.restart();
        system = text(member(member(member(top, "crs"), "properties"), "name"));
        if (text(member(top, "type")).equals("Feature")) {
          features++;
          if (!visitor.test(top)) {
            return;
          }
        }
      }
    } catch (JsonParseException | IllegalStateException exception) {
      Throwable cause = exception.getCause() == null ? exception : exception.getCause();
      throw source.error(
          "the JSON is broken at feature %d: %s"
              .formatted(
                  features, String.valueOf(cause.getMessage()).lines().findFirst().orElse("")));
    }
  }

  private static Map<String, JsonElement> properties(JsonObject feature) {
    Map<String, JsonElement> all = new LinkedHashMap<>();
    if (feature.has("id")) {
      all.put("id", feature.get("id"));
    }
    if (feature.get("properties") instanceof JsonObject own) {
      all.putAll(own.asMap());
    }
    return all;
  }

  /** One without coordinates if the feature has no place. */
  private List<JsonArray> positions(JsonObject feature) {
    JsonElement geometry = member(feature, "geometry");
    JsonElement coordinates = member(geometry, "coordinates");
    String type = text(member(geometry, "type"));
    if (geometry.isJsonNull()) {
      return List.of(new JsonArray());
    } else if (type.equals("Point")) {
      return List.of(coordinates.getAsJsonArray());
    } else if (type.equals("MultiPoint")) {
      return coordinates.getAsJsonArray().asList().stream()
          .map(JsonElement::getAsJsonArray)
          .toList();
    }
    throw source.error(
        "feature %d of this GeoJSON is of the type \"%s\", and a table takes only points. For the shapes' centres, use \"ogr2ogr -dialect sqlite -sql 'SELECT ST_Centroid(geometry), * FROM layer' out.geojson in.geojson\", with the layer that ogrinfo names."
            .formatted(features, Texts.brief(type)));
  }

  private static JsonElement member(JsonElement parent, String name) {
    return parent instanceof JsonObject object && object.has(name)
        ? object.get(name)
        : JsonNull.INSTANCE;
  }

  private static String text(JsonElement value) {
    return value.isJsonNull()
        ? ""
        : value.isJsonPrimitive() ? value.getAsString().strip() : value.toString();
  }
}
