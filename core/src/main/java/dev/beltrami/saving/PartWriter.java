package dev.beltrami.saving;

import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.beltrami.saving.internal.zip.ModelJson;
import dev.beltrami.saving.internal.zip.ModelZip;
import dev.beltrami.saving.internal.zip.NpyArray;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/** Lists a thing and all its parts as JSON, each after the parts that it refers to. */
final class PartWriter {
  private final UnaryOperator<String> pluginOfType;
  private final JsonArray parts = new JsonArray();
  private final IdentityHashMap<Savable, Integer> places = new IdentityHashMap<>();
  private final Map<NpyArray, String> entries = new LinkedHashMap<>();

  private PartWriter(UnaryOperator<String> pluginOfType) {
    this.pluginOfType = pluginOfType;
  }

  static ModelZip write(Savable whole, UnaryOperator<String> pluginOfType) {
    PartWriter writer = new PartWriter(pluginOfType);
    writer.place(whole);
    JsonObject document = new JsonObject();
    document.addProperty("format", ModelJson.FORMAT);
    document.addProperty("version", ModelJson.VERSION);
    document.add("parts", writer.parts);
    Map<String, NpyArray> arrays = new LinkedHashMap<>();
    writer.entries.forEach((array, name) -> arrays.put(name, array));
    return new ModelZip(
        new GsonBuilder().setPrettyPrinting().disableHtmlEscaping().create().toJson(document),
        arrays);
  }

  private int place(Savable thing) {
    Integer known = places.get(thing);
    if (known != null) {
      return known;
    }
    SavedForm form = thing.savedForm();
    JsonObject part = object("plugin", new JsonPrimitive(pluginOfType.apply(form.type())));
    parts.add(fill(part, form));
    places.put(thing, parts.size() - 1);
    return parts.size() - 1;
  }

  private JsonObject fill(JsonObject object, SavedForm form) {
    JsonObject fields = new JsonObject();
    form.fields.forEach((name, value) -> fields.add(name, json(value)));
    object.addProperty("type", form.type());
    object.add("fields", fields);
    return object;
  }

  private JsonElement json(Object value) {
    if (value instanceof Savable part) {
      return object("part", new JsonPrimitive(place(part)));
    } else if (value instanceof SavedForm form) {
      return fill(new JsonObject(), form);
    } else if (value instanceof NpyArray array) {
      String next = "arrays/" + entries.size() + ".npy";
      return object("array", new JsonPrimitive(entries.computeIfAbsent(array, unused -> next)));
    } else if (value instanceof List<?> list) {
      JsonArray items = new JsonArray();
      list.forEach(item -> items.add(json(item)));
      return items;
    } else if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      return new JsonPrimitive(number);
    }
    return value instanceof Boolean flag
        ? new JsonPrimitive(flag)
        : new JsonPrimitive(value.toString());
  }

  private static JsonObject object(String name, JsonElement value) {
    JsonObject object = new JsonObject();
    object.add(name, value);
    return object;
  }
}
