package dev.beltrami.notebook.internal.gallery;

import dev.beltrami.notebook.internal.render.Html;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.commonmark.Extension;
import org.commonmark.ext.gfm.tables.TablesExtension;
import org.commonmark.node.Code;
import org.commonmark.node.HardLineBreak;
import org.commonmark.node.Heading;
import org.commonmark.node.Node;
import org.commonmark.node.Paragraph;
import org.commonmark.node.SoftLineBreak;
import org.commonmark.node.Text;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.html.HtmlRenderer;

/**
 * Markdown as Jupyter reads it. Formulas are taken out before it is parsed and put back afterwards,
 * or their backslashes and asterisks would be taken for markup.
 */
final class Markdown {
  private static final List<Extension> EXTENSIONS = List.of(TablesExtension.create());
  private static final String ESCAPED_DOLLAR = "\\$";

  /** Code, which is left alone, an escaped dollar sign, or a formula. */
  private static final Pattern VERBATIM =
      Pattern.compile(
          "(?s)(`+).+?\\1|\\\\\\$|\\$\\$.+?\\$\\$|\\$(?:[^$\\\\\\n]++|\\\\.|\\n(?!\\n))++\\$"
              + "|\\\\begin\\{([a-z]+\\*?)}.+?\\\\end\\{\\2}");

  /** A formula's number, between characters that Unicode keeps for private use. */
  private static final Pattern PLACEHOLDER = Pattern.compile("\uE000(\\d+)\uE001");

  private final List<String> formulas = new ArrayList<>();
  private final Node document;

  private Markdown(String source) {
    String masked =
        VERBATIM
            .matcher(source)
            .replaceAll(
                found -> {
                  if (found.group(1) != null) {
                    return "$0";
                  }
                  formulas.add(found.group());
                  return "\uE000" + (formulas.size() - 1) + "\uE001";
                });
    document = Parser.builder().extensions(EXTENSIONS).build().parse(masked);
  }

  /** Renders it, and passes the address of every link and picture through a function. */
  static String html(String source, UnaryOperator<String> address) {
    Markdown markdown = new Markdown(source);
    String html =
        HtmlRenderer.builder()
            .extensions(EXTENSIONS)
            .attributeProviderFactory(
                context ->
                    (node, tag, attributes) -> {
                      attributes.computeIfPresent("href", (key, old) -> address.apply(old));
                      attributes.computeIfPresent("src", (key, old) -> address.apply(old));
                      if (node instanceof Heading) {
                        attributes.put("id", plain(node).replace(' ', '-'));
                      }
                    })
            .build()
            .render(markdown.document);
    // A dollar sign in an element of its own begins no formula.
    return markdown.restore(html, "<span>$</span>", Html::escape);
  }

  /** The text of the first heading of the top level. */
  static Optional<String> title(String source) {
    return first(source, node -> node instanceof Heading heading && heading.getLevel() == 1);
  }

  /** The text of the first paragraph, less a last sentence that runs on into a formula or list. */
  static String summary(String source) {
    return first(source, Paragraph.class::isInstance)
        .orElse("")
        .replaceFirst("(?<=[.?!]) [^.?!$]*$", "");
  }

  private static Optional<String> first(String source, Predicate<Node> wanted) {
    Markdown markdown = new Markdown(source);
    return children(markdown.document)
        .filter(wanted)
        .findFirst()
        .map(node -> markdown.restore(plain(node), "$", formula -> formula));
  }

  private static String plain(Node node) {
    if (node instanceof Text text) {
      return text.getLiteral();
    } else if (node instanceof Code code) {
      return code.getLiteral();
    } else if (node instanceof SoftLineBreak || node instanceof HardLineBreak) {
      return " ";
    }
    return children(node).map(Markdown::plain).collect(Collectors.joining());
  }

  private static Stream<Node> children(Node parent) {
    return Stream.iterate(parent.getFirstChild(), node -> node != null, Node::getNext);
  }

  private String restore(String text, String dollar, UnaryOperator<String> escape) {
    return PLACEHOLDER
        .matcher(text)
        .replaceAll(
            found -> {
              String formula = formulas.get(Integer.parseInt(found.group(1)));
              return Matcher.quoteReplacement(
                  formula.equals(ESCAPED_DOLLAR) ? dollar : escape.apply(formula));
            });
  }
}
