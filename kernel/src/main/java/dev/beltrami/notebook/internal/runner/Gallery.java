package dev.beltrami.notebook.internal.runner;

import static dev.beltrami.notebook.internal.render.Html.escape;

import com.google.gson.JsonArray;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import dev.beltrami.AtomicFiles;
import dev.beltrami.Numbers;
import dev.beltrami.notebook.internal.document.KeyResult;
import dev.beltrami.notebook.internal.document.NotebookFile;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The page {@code index.html}, which shows the figures and printed results of executed notebooks.
 */
public final class Gallery {
  private static final String HEAD =
      """
      <!DOCTYPE html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <title>Beltrami: reproduced figures</title>
      <style>
      body { font: 16px/1.5 system-ui, sans-serif; max-width: 1000px; margin: 2em auto; padding: 0 1em; color: #222; background: #fff }
      img { max-width: 100%; max-height: 90vh } figure { margin: 1.5em 0 } figcaption { color: #666; font-size: 14px }
      pre { background: #f6f6f6; padding: .7em; white-space: pre-wrap; font-size: 13px } .error { background: #fde8e4 }
      table { border-collapse: collapse; font-size: 14px } td, th { padding: .1em .8em; border-bottom: 1px solid #ddd; text-align: left }
      </style>
      <h1>Reproduced figures</h1>
      """;

  private Gallery() {}

  /** Writes the page for those of the named notebooks whose results are in the folder. */
  public static Path write(Path out, List<String> names) throws IOException {
    StringBuilder page = new StringBuilder(HEAD);
    page.append(
        "<p><a href=\"%1$s\">%1$s</a> records the versions, seeds and inputs of the last run.</p>\n"
            .formatted(Manifest.FILE));
    for (String name : names) {
      Path file = out.resolve(name).resolve(name + ".ipynb");
      if (Files.isRegularFile(file)) {
        page.append(section(name, NotebookFile.read(file)));
      }
    }
    Path index = out.resolve("index.html");
    AtomicFiles.write(
        index,
        stream ->
            stream.write(page.append("</html>\n").toString().getBytes(StandardCharsets.UTF_8)));
    return index;
  }

  private static String section(String name, NotebookFile notebook) {
    String title =
        notebook.cells().stream()
            .flatMap(cell -> NotebookFile.source(cell).lines())
            .filter(line -> line.startsWith("# "))
            .map(line -> line.substring(2))
            .findFirst()
            .orElse(name);
    StringBuilder html =
        new StringBuilder(
            "<h2>%s</h2>\n<p><a href=\"%s\">%s.ipynb</a></p>\n"
                .formatted(escape(title), link(name, name + ".ipynb"), escape(name)));
    for (JsonObject cell : notebook.codeCells()) {
      if (cell.get("outputs") instanceof JsonArray outputs) {
        outputs.forEach(output -> html.append(output(name, output.getAsJsonObject())));
      }
    }
    List<KeyResult> results =
        notebook.metadata().has(Summary.KEY) ? Summary.of(notebook).results() : List.of();
    if (!results.isEmpty()) {
      html.append(
          results.stream()
              .map(
                  result ->
                      "<tr><td>" + escape(result.name()) + "<td>" + Numbers.brief(result.value()))
              .collect(
                  Collectors.joining("\n", "<table><tr><th>Key result<th>Value\n", "</table>\n")));
    }
    return html.toString();
  }

  private static String output(String name, JsonObject output) {
    if (output.has("ename")) {
      return "<pre class=\"error\">Failed with "
          + escape(output.get("ename").getAsString() + ": " + output.get("evalue").getAsString())
          + "</pre>\n";
    }
    JsonElement text =
        output.has("text")
            ? output.get("text")
            : NotebookFile.child(output, "data").get("text/plain");
    String printed = text == null ? "" : "<pre>" + escape(NotebookFile.text(text)) + "</pre>\n";
    return NotebookFile.child(output, "metadata").get(Recorder.FILES) instanceof JsonArray files
        ? figure(name, files.asList().stream().map(JsonElement::getAsString).toList(), printed)
        : printed;
  }

  /** The PNG, or else the text, above links to all the files. */
  private static String figure(String name, List<String> files, String printed) {
    return "<figure>%s<figcaption>%s</figcaption></figure>\n"
        .formatted(
            files.stream()
                .filter(file -> file.endsWith(".png"))
                .findFirst()
                .map(
                    file -> "<img src=\"%s\" alt=\"%s\">".formatted(link(name, file), escape(file)))
                .orElse(printed),
            files.stream()
                .map(file -> "<a href=\"%s\">%s</a>".formatted(link(name, file), escape(file)))
                .collect(Collectors.joining(" · ")));
  }

  private static String link(String folder, String file) {
    return Stream.of(folder, file)
        .map(part -> URLEncoder.encode(part, StandardCharsets.UTF_8).replace("+", "%20"))
        .collect(Collectors.joining("/"));
  }
}
