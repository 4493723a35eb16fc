package dev.beltrami.notebook.internal.jupyter;

import com.google.gson.JsonObject;
import com.google.gson.JsonPrimitive;
import dev.beltrami.BeltramiException;
import java.util.List;

/** A client's message, whose signature has been checked. Fields that it lacks take defaults. */
record Request(List<byte[]> identities, String header, String type, JsonObject content) {
  boolean flag(String name, boolean otherwise) {
    return content.get(name) instanceof JsonPrimitive value ? value.getAsBoolean() : otherwise;
  }

  int number(String name, int otherwise) {
    return content.get(name) instanceof JsonPrimitive value ? value.getAsInt() : otherwise;
  }

  String text(String name, String otherwise) {
    return content.get(name) instanceof JsonPrimitive value ? value.getAsString() : otherwise;
  }

  String code() {
    if (content.get("code") instanceof JsonPrimitive code) {
      return code.getAsString();
    }
    throw new BeltramiException("The " + type + " has no code.");
  }

  /** In UTF-16 units, as Java counts. Jupyter counts code points. */
  int cursor() {
    String code = code();
    int points = code.codePointCount(0, code.length());
    return code.offsetByCodePoints(0, Math.max(0, Math.min(points, number("cursor_pos", points))));
  }
}
