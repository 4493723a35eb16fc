package dev.beltrami.notebook.internal.gallery;

import static dev.beltrami.notebook.internal.render.Html.escape;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.beltrami.notebook.internal.document.NotebookFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Shows the outputs of cells, each in its richest form and with links to the files saved from it.
 *
 * @param folder the folder of those files
 */
record OutputHtml(Path page, Path folder) {
  /** The anchor of the error that ended the run. */
  static final String ERROR = "error";

  String html(JsonObject output) {
    if (output.get("traceback") instanceof JsonArray traceback) {
      return "<pre class=\"failed\" id=\"%s\">%s</pre>\n"
          .formatted(ERROR, terminalText(strings(traceback).collect(Collectors.joining("\n"))));
    } else if (output.has("text")) {
      return "<pre%s>%s</pre>\n"
          .formatted(
              output.get("name").getAsString().equals("stderr") ? " class=\"caution\"" : "",
              terminalText(NotebookFile.text(output.get("text"))));
    }
    List<Path> files =
        NotebookFile.child(output, "metadata").get(NotebookFile.SAVED_FILES)
                instanceof JsonArray names
            ? strings(names).map(folder::resolve).filter(Files::exists).toList()
            : List.of();
    JsonObject data = NotebookFile.child(output, "data");
    return "<figure><div>%s</div>%s</figure>\n"
        .formatted(picture(output, files).orElseGet(() -> markup(data)), downloads(files));
  }

  private Optional<String> picture(JsonObject output, List<Path> files) {
    JsonObject data = NotebookFile.child(output, "data");
    JsonObject size = NotebookFile.child(NotebookFile.child(output, "metadata"), "image/png");
    String attributes =
        Stream.of("width", "height")
                .filter(size::has)
                .map(side -> " %s=\"%s\"".formatted(side, escape(size.get(side).getAsString())))
                .collect(Collectors.joining())
            + " alt=\"%s\"".formatted(escape(form(data, "text/plain").orElse("")));
    return files.stream()
        .filter(file -> file.toString().endsWith(".png"))
        .findFirst()
        .map(
            file ->
                "<a href=\"%1$s\"><img src=\"%1$s\"%2$s></a>"
                    .formatted(Site.link(page, file), attributes))
        .or(
            () ->
                embedded(data)
                    .map(address -> "<img src=\"" + escape(address) + "\"" + attributes + ">"));
  }

  /** An address that holds the picture among these forms, if there is one. */
  static Optional<String> embedded(JsonObject data) {
    return Stream.of("image/png", "image/jpeg", "image/gif")
        .flatMap(type -> form(data, type).map(text -> "data:" + type + ";base64," + text).stream())
        .findFirst()
        .or(
            () ->
                form(data, "image/svg+xml")
                    .map(svg -> Base64.getEncoder().encodeToString(svg.getBytes(UTF_8)))
                    .map(text -> "data:image/svg+xml;base64," + text));
  }

  private static String markup(JsonObject data) {
    return form(data, "text/html")
        .or(() -> form(data, "text/markdown").map(text -> Markdown.html(text, address -> address)))
        .or(() -> form(data, "text/latex").map(latex -> "<p>" + escape(latex) + "</p>"))
        .orElseGet(() -> "<pre>" + terminalText(form(data, "text/plain").orElse("")) + "</pre>");
  }

  private String downloads(List<Path> files) {
    return files.isEmpty()
        ? ""
        : files.stream()
            .map(
                file ->
                    "<a href=\"%s\">%s</a>"
                        .formatted(
                            Site.link(page, file), escape(String.valueOf(file.getFileName()))))
            .collect(Collectors.joining(" · ", "<figcaption>", "</figcaption>"));
  }

  private static Optional<String> form(JsonObject data, String type) {
    return Optional.ofNullable(data.get(type)).map(NotebookFile::text);
  }

  private static Stream<String> strings(JsonArray array) {
    return array.asList().stream().map(JsonElement::getAsString);
  }

  /** Drops the codes that colour text in a terminal. */
  private static String terminalText(String text) {
    return escape(text.replaceAll("\\e\\[[\\d;]*m", ""));
  }
}
