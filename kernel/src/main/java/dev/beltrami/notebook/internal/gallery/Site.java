package dev.beltrami.notebook.internal.gallery;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.beltrami.AtomicFiles;
import dev.beltrami.notebook.internal.render.Html;
import dev.beltrami.notebook.internal.runner.Run;
import java.io.ByteArrayInputStream;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;

/**
 * Where the pages and their files lie, and the frame of every page. KaTeX, which sets the formulas,
 * is copied beside them, so that they need no network.
 */
record Site(Path sources, Path out) {
  private static final Pattern FONT = Pattern.compile("fonts/[\\w-]+\\.woff2");

  /** Copies the files that all pages share. */
  static Site create(Path sources, Path out) throws IOException {
    Site site = new Site(sources.toRealPath(), Files.createDirectories(out).toRealPath());
    site.copy("style.css", "style.css");
    site.copy("formulas.js", "formulas.js");
    Properties jar = new Properties();
    jar.load(
        new ByteArrayInputStream(resource("/META-INF/maven/org.webjars.npm/katex/pom.properties")));
    String katex = "/META-INF/resources/webjars/katex/" + jar.getProperty("version");
    site.copy(katex + "/LICENSE", "katex/LICENSE");
    site.copy(katex + "/dist/katex.min.js", "katex/katex.min.js");
    site.copy(katex + "/dist/contrib/auto-render.min.js", "katex/auto-render.min.js");
    Path styles = site.copy(katex + "/dist/katex.min.css", "katex/katex.min.css");
    for (Matcher font = FONT.matcher(Files.readString(styles)); font.find(); ) {
      site.copy(katex + "/dist/" + font.group(), "katex/" + font.group());
    }
    return site;
  }

  private Path copy(String resource, String name) throws IOException {
    Path file = folder().resolve(name);
    AtomicFiles.write(file, stream -> stream.write(resource(resource)));
    return file;
  }

  private static byte[] resource(String name) throws IOException {
    try (InputStream stream = Site.class.getResourceAsStream(name)) {
      if (stream == null) {
        throw new FileNotFoundException("The class path lacks " + name + ".");
      }
      return stream.readAllBytes();
    }
  }

  private Path folder() {
    return out.resolve("gallery");
  }

  Path index() {
    return out.resolve("index.html");
  }

  Path page(String name) {
    return folder().resolve(name + ".html");
  }

  Path thumbnail(String name) {
    return folder().resolve(name + ".png");
  }

  Path source(String name) {
    return sources.resolve(name + ".ipynb");
  }

  Path result(String name) {
    return Run.result(source(name), out);
  }

  /** The address of a file as seen from a page, which is relative unless it is on another drive. */
  static String link(Path page, Path file) {
    if (!Objects.equals(page.getRoot(), file.getRoot())) {
      return Html.escape(file.toUri().toString());
    }
    return StreamSupport.stream(
            Objects.requireNonNull(page.getParent()).relativize(file).spliterator(), false)
        .map(part -> URLEncoder.encode(part.toString(), UTF_8).replace("+", "%20"))
        .collect(Collectors.joining("/"));
  }

  void writePage(Path page, String title, String body) throws IOException {
    String html =
        """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>%1$s · Beltrami</title>
        <link rel="stylesheet" href="%2$skatex/katex.min.css">
        <link rel="stylesheet" href="%2$sstyle.css">
        <script defer src="%2$skatex/katex.min.js"></script>
        <script defer src="%2$skatex/auto-render.min.js"></script>
        <script defer src="%2$sformulas.js"></script>
        </head>
        <body>
        %3$s</body>
        </html>
        """
            .formatted(Html.escape(title), page.equals(index()) ? "gallery/" : "", body);
    AtomicFiles.write(page, stream -> stream.write(html.getBytes(UTF_8)));
  }
}
