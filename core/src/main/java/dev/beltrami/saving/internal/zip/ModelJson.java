package dev.beltrami.saving.internal.zip;

import com.google.gson.JsonNull;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import com.google.gson.stream.MalformedJsonException;
import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The JSON text of a saved model, as maps, lists, strings, booleans, longs and doubles. */
public final class ModelJson {
  public static final String FORMAT = "beltrami-model";
  public static final int VERSION = 1;

  private static final int MOST_NESTING = 64;

  private ModelJson() {}

  /** Fails with {@link Unreadable} unless the text is of this format, in a known version. */
  public static Map<?, ?> parse(String text) {
    Object parsed;
    try (JsonReader reader = new JsonReader(new StringReader(text))) {
      reader.setStrictness(Strictness.STRICT);
      parsed = value(reader, 0);
      if (reader.peek() != JsonToken.END_DOCUMENT) {
        throw new MalformedJsonException("Something follows the document");
      }
    } catch (IOException | IllegalStateException malformed) {
      throw Unreadable.damaged(ModelZip.JSON + " is not valid JSON");
    }
    if (!(parsed instanceof Map<?, ?> document) || !FORMAT.equals(document.get("format"))) {
      throw Unreadable.foreign(ModelZip.JSON + " does not name the format " + FORMAT);
    } else if (!(document.get("version") instanceof Long version) || version < 1) {
      throw Unreadable.damaged(ModelZip.JSON + " gives no version");
    } else if (version > VERSION) {
      throw Unreadable.newer(
          "it has version %d of the format, and this release reads up to %d"
              .formatted(version, VERSION),
          "Beltrami");
    } else {
      return document;
    }
  }

  /** No field holds a null, so one stands as a value that no getter accepts. */
  private static Object value(JsonReader reader, int depth) throws IOException {
    if (depth > MOST_NESTING) {
      throw Unreadable.oversized(
          ModelZip.JSON + " is nested more than " + MOST_NESTING + " levels deep");
    }
    return switch (reader.peek()) {
      case BEGIN_OBJECT -> object(reader, depth);
      case BEGIN_ARRAY -> list(reader, depth);
      case NUMBER -> number(reader.nextString());
      case BOOLEAN -> reader.nextBoolean();
      case NULL -> {
        reader.nextNull();
        yield JsonNull.INSTANCE;
      }
      default -> reader.nextString();
    };
  }

  private static Object number(String literal) {
    try {
      return Long.valueOf(literal);
    } catch (NumberFormatException notAnInteger) {
      return Double.valueOf(literal);
    }
  }

  private static Map<String, Object> object(JsonReader reader, int depth) throws IOException {
    Map<String, Object> members = new LinkedHashMap<>();
    reader.beginObject();
    while (reader.hasNext()) {
      String name = reader.nextName();
      if (members.put(name, value(reader, depth + 1)) != null) {
        throw Unreadable.damaged("%s gives \"%s\" twice".formatted(ModelZip.JSON, name));
      }
    }
    reader.endObject();
    return members;
  }

  private static List<Object> list(JsonReader reader, int depth) throws IOException {
    List<Object> items = new ArrayList<>();
    reader.beginArray();
    while (reader.hasNext()) {
      items.add(value(reader, depth + 1));
    }
    reader.endArray();
    return items;
  }
}
