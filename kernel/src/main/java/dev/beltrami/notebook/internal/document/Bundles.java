package dev.beltrami.notebook.internal.document;

import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import dev.beltrami.BeltramiException;
import dev.beltrami.plugin.Display;
import java.util.Map;
import java.util.TreeMap;

/** A display as messages and notebooks hold it. */
public final class Bundles {
  private Bundles() {}

  /** The fields {@code data} and {@code metadata}. */
  public static Map<String, Object> fields(Display display) {
    Map<String, Object> data = new TreeMap<>();
    display
        .data()
        .forEach(
            (type, content) ->
                data.put(
                    type,
                    type.matches("application/(.*\\+)?json") ? json(type, content) : content));
    return new TreeMap<>(Map.of("data", data, "metadata", display.metadata()));
  }

  /** JSON goes as itself and not as a string. It has no NaN or Infinity, which become strings. */
  private static Object json(String type, String content) {
    try {
      return JsonParser.parseString(content);
    } catch (JsonParseException exception) {
      throw new BeltramiException(
          "The " + type + " content of a display is not valid JSON.", exception);
    }
  }
}
