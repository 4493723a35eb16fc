package dev.beltrami.notebook.internal.document;

import com.google.gson.FormattingStyle;
import com.google.gson.Gson;
import com.google.gson.GsonBuilder;
import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.google.gson.JsonParseException;
import com.google.gson.JsonParser;
import com.google.gson.JsonPrimitive;
import dev.beltrami.AtomicFiles;
import dev.beltrami.BeltramiException;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/**
 * A notebook of format 4. Whatever it holds that the runner does not know is written back as it
 * was.
 */
public final class NotebookFile {
  public static final Gson JSON =
      new GsonBuilder()
          .setFormattingStyle(FormattingStyle.PRETTY.withIndent(" "))
          .serializeNulls()
          .disableHtmlEscaping()
          .create();

  /** The key, in an output's metadata, of the files that were saved from it. */
  public static final String SAVED_FILES = "beltrami_files";

  private final JsonObject root;

  private NotebookFile(JsonObject root) {
    this.root = root;
  }

  public static NotebookFile read(Path file) throws IOException {
    try {
      JsonElement root = JsonParser.parseString(readText(file));
      if (root instanceof JsonObject object
          && new JsonPrimitive(4).equals(object.get("nbformat"))
          && object.get("cells") instanceof JsonArray cells
          && cells.asList().stream().allMatch(NotebookFile::isCell)) {
        return new NotebookFile(object);
      }
      throw new BeltramiException(
          file
              + " is not a notebook of format 4, in which every cell has a type and a source. If it is an older notebook, open and save it in Jupyter.");
    } catch (JsonParseException exception) {
      String cause =
          String.valueOf(Objects.requireNonNullElse(exception.getCause(), exception).getMessage())
              .lines()
              .findFirst()
              .orElse("");
      throw new BeltramiException(file + " is not valid JSON: " + cause, exception);
    }
  }

  private static boolean isCell(JsonElement element) {
    return element instanceof JsonObject cell
        && cell.get("cell_type") instanceof JsonPrimitive
        && (cell.get("source") instanceof JsonPrimitive
            || (cell.get("source") instanceof JsonArray lines
                && lines.asList().stream().allMatch(JsonElement::isJsonPrimitive)));
  }

  /** A script is one cell. JShell's {@code /exit} ends it. */
  public static NotebookFile ofScript(Path file) throws IOException {
    NotebookFile notebook =
        new NotebookFile(
            JSON.toJsonTree(Map.of("cells", List.of(), "nbformat", 4, "nbformat_minor", 4))
                .getAsJsonObject());
    notebook.insertCode(0, readText(file).split("(?m)^[ \t]*/exit[ \t]*$", 2)[0], List.of());
    return notebook;
  }

  private static String readText(Path file) throws IOException {
    try {
      return Files.readString(file).replaceFirst("^\uFEFF", "");
    } catch (CharacterCodingException exception) {
      throw new BeltramiException(
          file + " is not in UTF-8. Save it again in that encoding.", exception);
    }
  }

  public List<JsonObject> cells() {
    return root.getAsJsonArray("cells").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .toList();
  }

  public List<JsonObject> codeCells() {
    return cells().stream()
        .filter(cell -> cell.get("cell_type").getAsString().equals("code"))
        .toList();
  }

  public JsonObject metadata() {
    return child(root, "metadata");
  }

  /** The object under a key, which is made if it is not there. */
  public static JsonObject child(JsonObject parent, String key) {
    if (!(parent.get(key) instanceof JsonObject)) {
      parent.add(key, new JsonObject());
    }
    return parent.getAsJsonObject(key);
  }

  public static String source(JsonObject cell) {
    return text(cell.get("source"));
  }

  /** Notebooks hold text as one string or as a list of lines. */
  public static String text(JsonElement text) {
    return text instanceof JsonArray lines
        ? lines.asList().stream().map(JsonElement::getAsString).collect(Collectors.joining())
        : text.getAsString();
  }

  public static boolean hasTag(JsonObject cell, String tag) {
    return child(cell, "metadata").get("tags") instanceof JsonArray tags
        && tags.contains(new JsonPrimitive(tag));
  }

  public JsonObject insertCode(int index, String code, List<String> tags) {
    JsonObject cell =
        JSON.toJsonTree(
                new TreeMap<>(
                    Map.of("cell_type", "code", "metadata", Map.of("tags", tags), "source", code)))
            .getAsJsonObject();
    if (root.get("nbformat_minor") instanceof JsonPrimitive minor
        && minor.isNumber()
        && minor.getAsInt() >= 5) {
      cell.addProperty("id", UUID.randomUUID().toString());
    }
    clearOutputs(cell);
    root.getAsJsonArray("cells").asList().add(index, cell);
    return cell;
  }

  public void removeCells(Predicate<JsonObject> unwanted) {
    root.getAsJsonArray("cells").asList().removeIf(cell -> unwanted.test(cell.getAsJsonObject()));
  }

  public static void clearOutputs(JsonObject cell) {
    cell.add("execution_count", null);
    cell.add("outputs", new JsonArray());
  }

  public void write(Path file) throws IOException {
    writeJson(file, root);
  }

  public byte[] bytes() {
    return bytes(root);
  }

  private static byte[] bytes(Object json) {
    return (JSON.toJson(json) + "\n").getBytes(StandardCharsets.UTF_8);
  }

  /** Writes atomically, in the layout that notebooks have. */
  public static void writeJson(Path file, Object json) throws IOException {
    AtomicFiles.write(file, out -> out.write(bytes(json)));
  }
}
