package dev.beltrami.notebook.internal.gallery;

import static dev.beltrami.notebook.internal.render.Html.escape;

import com.google.gson.JsonObject;
import dev.beltrami.Numbers;
import dev.beltrami.notebook.internal.document.NotebookFile;
import dev.beltrami.notebook.internal.runner.Run;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The page of one notebook: its prose, code and outputs, in their order. */
final class NotebookPage {
  private static final String ATTACHMENT = "attachment:";

  /** A comment, a string or a character, in Java that is escaped for HTML. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "(//.*|/\\*(?s:.*?)\\*/)|&quot;(?:[^&\\\\\\n]++|\\\\.|&(?!quot;))*+&quot;|'\\\\?(?:&\\w+;|.)'");

  private final Site site;
  private final Exhibit exhibit;
  private final Path page;
  private final OutputHtml outputs;

  private NotebookPage(Site site, Exhibit exhibit) {
    this.site = site;
    this.exhibit = exhibit;
    page = site.page(exhibit.name());
    outputs = new OutputHtml(page, site.out().resolve(exhibit.name()));
  }

  static void write(Site site, Exhibit exhibit) throws IOException {
    NotebookPage page = new NotebookPage(site, exhibit);
    site.writePage(page.page, exhibit.title(), page.body());
  }

  private String body() {
    Path result = site.result(exhibit.name());
    return """
    <header><a href="%s">← All notebooks</a> <a href="%s" download>%s.ipynb</a></header>
    <main>
    %s%s%s</main>
    """
        .formatted(
            Site.link(page, site.index()),
            Site.link(page, Files.exists(result) ? result : site.source(exhibit.name())),
            escape(exhibit.name()),
            banner(),
            exhibit.cells().stream().map(this::cell).collect(Collectors.joining()),
            results());
  }

  private String banner() {
    if (exhibit.state() == Exhibit.State.COMPLETE) {
      return "";
    }
    return "<p class=\"banner %s\">%s %s</p>\n"
        .formatted(
            exhibit.state().style(),
            exhibit.state().explanation(),
            exhibit.error().isPresent()
                ? "<a href=\"#" + OutputHtml.ERROR + "\">Go to the error.</a>"
                : "Run it with <code>beltrami reproduce " + escape(exhibit.name()) + "</code>.");
  }

  private String cell(JsonObject cell) {
    String source = NotebookFile.source(cell);
    return switch (Exhibit.type(cell)) {
      case "markdown" -> Markdown.html(source, address -> address(cell, address));
      case "code" ->
          "<pre class=\"code%s\"><code>%s</code></pre>\n%s"
              .formatted(
                  Exhibit.hasRun(cell) ? "" : " unrun",
                  highlight(source),
                  Exhibit.outputs(cell).stream().map(outputs::html).collect(Collectors.joining()));
      default -> "<pre>" + escape(source) + "</pre>\n";
    };
  }

  private static String highlight(String code) {
    return TOKEN
        .matcher(escape(code))
        .replaceAll(
            token ->
                "<span class=\""
                    + (token.group(1) != null ? "comment" : "string")
                    + "\">$0</span>");
  }

  /** A relative link starts at the notebook's own folder. One to a notebook leads to its page. */
  private String address(JsonObject cell, String address) {
    if (address.startsWith(ATTACHMENT)) {
      return OutputHtml.embedded(
              NotebookFile.child(
                  NotebookFile.child(cell, "attachments"), address.substring(ATTACHMENT.length())))
          .orElse(address);
    }
    try {
      URI uri = new URI(address.replace(" ", "%20"));
      if (uri.isAbsolute() || uri.getPath().isEmpty() || address.startsWith("/")) {
        return address;
      }
      Path file = site.sources().resolve(uri.getPath()).normalize();
      boolean notebook = file.equals(site.source(Run.name(file))) && Files.exists(file);
      return Site.link(page, notebook ? site.page(Run.name(file)) : file)
          + (uri.getRawFragment() == null ? "" : "#" + uri.getRawFragment());
    } catch (URISyntaxException | InvalidPathException notAFile) {
      return address;
    }
  }

  private String results() {
    return exhibit.results().isEmpty()
        ? ""
        : exhibit.results().stream()
            .map(
                result ->
                    "<tr><td>" + escape(result.name()) + "<td>" + Numbers.brief(result.value()))
            .collect(
                Collectors.joining(
                    "\n",
                    "<h2>Key results</h2>\n<table class=\"tex2jax_ignore\"><tr><th>Result<th>Value\n",
                    "</table>\n"));
  }
}
