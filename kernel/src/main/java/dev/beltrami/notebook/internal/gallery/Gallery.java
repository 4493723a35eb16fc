package dev.beltrami.notebook.internal.gallery;

import static dev.beltrami.notebook.internal.render.Html.escape;

import dev.beltrami.notebook.internal.runner.Manifest;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The page {@code index.html}, with a card for each notebook that leads to its page. All pages are
 * made anew from the executed notebooks in the folder, whichever run wrote those.
 */
public final class Gallery {
  private static final String FIRST = "getting-started";

  private Gallery() {}

  /**
   * Writes all the pages, and returns the gallery's.
   *
   * @param sources the folder of the notebooks themselves
   * @param out the folder of their results
   * @param names all the notebooks, whether they have run or not
   * @param failed those that have just failed
   */
  public static Path write(Path sources, Path out, List<String> names, Set<String> failed)
      throws IOException {
    Site site = Site.create(sources, out);
    List<Exhibit> exhibits = new ArrayList<>();
    StringBuilder cards = new StringBuilder();
    for (String name :
        names.stream().sorted(Comparator.comparing(name -> !name.equals(FIRST))).toList()) {
      Exhibit exhibit = Exhibit.read(site, name, failed.contains(name));
      exhibits.add(exhibit);
      NotebookPage.write(site, exhibit);
      cards.append(card(site, exhibit));
    }
    long complete =
        exhibits.stream().filter(each -> each.state() == Exhibit.State.COMPLETE).count();
    site.writePage(
        site.index(),
        "Notebooks",
        """
        <main class="gallery">
        <h1>Beltrami’s notebooks</h1>
        <p>Gaussian processes on manifolds. Complete and up to date: %d of %d notebooks.%s</p>
        <nav><h2>Contents</h2><ol>
        %s</ol></nav>
        <div class="cards">
        %s</div>
        </main>
        """
            .formatted(
                complete,
                exhibits.size(),
                Files.exists(out.resolve(Manifest.FILE))
                    ? " <a href=\"%1$s\">%1$s</a> records the versions, seeds and inputs of the last run."
                        .formatted(Manifest.FILE)
                    : "",
                exhibits.stream()
                    .map(exhibit -> "<li>" + title(site, exhibit) + badge(exhibit) + "</li>\n")
                    .collect(Collectors.joining()),
                cards));
    return site.index();
  }

  private static String card(Site site, Exhibit exhibit) throws IOException {
    Path thumbnail = site.thumbnail(exhibit.name());
    String picture =
        Thumbnail.write(exhibit.outputs(), thumbnail)
            ? "<img src=\"%s\" alt=\"\" loading=\"lazy\">"
                .formatted(Site.link(site.index(), thumbnail))
            : "No figures";
    return """
    <article><div class="thumbnail">%s</div>
    <h2>%s%s</h2>
    %s<p>%s</p></article>
    """
        .formatted(
            picture,
            title(site, exhibit),
            badge(exhibit),
            exhibit
                .error()
                .map(error -> "<p class=\"failed tex2jax_ignore\">" + escape(error) + "</p>")
                .orElse(""),
            escape(Markdown.summary(exhibit.prose())));
  }

  private static String title(Site site, Exhibit exhibit) {
    return "<a href=\"%s\">%s</a>"
        .formatted(Site.link(site.index(), site.page(exhibit.name())), escape(exhibit.title()));
  }

  private static String badge(Exhibit exhibit) {
    Exhibit.State state = exhibit.state();
    return state == Exhibit.State.COMPLETE
        ? ""
        : " <span class=\"badge %s\">%s</span>".formatted(state.style(), state.label());
  }
}
