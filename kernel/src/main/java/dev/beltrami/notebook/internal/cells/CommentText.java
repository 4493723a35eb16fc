package dev.beltrami.notebook.internal.cells;

import com.sun.source.doctree.DeprecatedTree;
import com.sun.source.doctree.DocCommentTree;
import com.sun.source.doctree.DocTree;
import com.sun.source.doctree.EndElementTree;
import com.sun.source.doctree.EntityTree;
import com.sun.source.doctree.LinkTree;
import com.sun.source.doctree.LiteralTree;
import com.sun.source.doctree.ParamTree;
import com.sun.source.doctree.ReferenceTree;
import com.sun.source.doctree.ReturnTree;
import com.sun.source.doctree.SeeTree;
import com.sun.source.doctree.StartElementTree;
import com.sun.source.doctree.TextTree;
import com.sun.source.doctree.ThrowsTree;
import com.sun.source.doctree.ValueTree;
import com.sun.source.util.DocTrees;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/** Lays out a Javadoc comment as plain text: paragraphs, then parameters, result and errors. */
final class CommentText {
  /** Narrow enough for JupyterLab's tooltip, after indenting. */
  private static final int WIDTH = 80;

  private final DocTrees trees;

  CommentText(DocTrees trees) {
    this.trees = trees;
  }

  String of(DocCommentTree comment) {
    Map<String, List<String>> sections = new LinkedHashMap<>();
    for (DocTree tag : comment.getBlockTags()) {
      Map.Entry<String, String> item = item(tag);
      if (!item.getValue().isEmpty()) {
        sections
            .computeIfAbsent(item.getKey(), heading -> new ArrayList<>())
            .add(wrap(item.getValue(), "  ", "      "));
      }
    }
    List<String> lines = new ArrayList<>(List.of(paragraphs(comment.getFullBody()), ""));
    sections.forEach((heading, items) -> lines.add(heading + ":\n" + String.join("\n", items)));
    return String.join("\n", lines).strip();
  }

  /** The heading that a tag goes under, and its text, which is empty if it is not to be shown. */
  private Map.Entry<String, String> item(DocTree tag) {
    if (tag instanceof ParamTree parameter) {
      return Map.entry(
          "Parameters", parameter.getName().getName() + ": " + text(parameter.getDescription()));
    } else if (tag instanceof ReturnTree result) {
      return Map.entry("Returns", text(result.getDescription()));
    } else if (tag instanceof ThrowsTree error) {
      return Map.entry(
          "Throws", text(error.getExceptionName()) + " " + text(error.getDescription()));
    } else if (tag instanceof SeeTree see) {
      return Map.entry(
          "See also", see.getReference().stream().map(this::text).collect(Collectors.joining(" ")));
    }
    return Map.entry("Deprecated", tag instanceof DeprecatedTree old ? text(old.getBody()) : "");
  }

  /** Fills the lines of prose, and keeps those of code as they are. */
  private String paragraphs(List<? extends DocTree> body) {
    StringBuilder page = new StringBuilder();
    int start = 0;
    String opening = "";
    boolean newParagraph = false;
    for (int end = 0; end <= body.size(); end++) {
      String element = end < body.size() ? element(body.get(end)) : "p";
      if (element.matches("/?(p|pre|[uod]l|table|blockquote|h\\d)|li|tr|br|d[td]")) {
        String text = text(body.subList(start, end));
        newParagraph |= !opening.matches("li|tr|br|dd");
        if (!text.isBlank()) {
          page.append(newParagraph ? "\n\n" : "\n")
              .append(
                  switch (opening) {
                    case "pre" ->
                        text.stripTrailing().stripIndent().strip().indent(2).stripTrailing();
                    case "li" -> wrap(text, "- ", "  ");
                    default -> wrap(text, "", "");
                  });
          newParagraph = false;
        }
        start = end + 1;
        opening = element;
      }
    }
    return page.toString();
  }

  /** Such as "p" or "/p", and empty for what is not an HTML tag. */
  private static String element(DocTree tree) {
    String name =
        tree instanceof StartElementTree start
            ? start.getName().toString()
            : tree instanceof EndElementTree end ? "/" + end.getName() : "";
    return name.toLowerCase(Locale.ROOT);
  }

  private String text(List<? extends DocTree> parts) {
    return parts.stream().map(this::text).collect(Collectors.joining());
  }

  private String text(DocTree tree) {
    if (tree instanceof TextTree words) {
      return words.getBody();
    } else if (tree instanceof LiteralTree code) {
      return code.getBody().getBody();
    } else if (tree instanceof LinkTree link) {
      return link.getLabel().isEmpty() ? text(link.getReference()) : text(link.getLabel());
    } else if (tree instanceof ValueTree value && value.getReference() != null) {
      return text(value.getReference());
    } else if (tree instanceof ReferenceTree reference) {
      return reference.getSignature().replaceFirst("^#", "").replace('#', '.');
    } else if (tree instanceof EntityTree entity) {
      return Objects.requireNonNullElse(trees.getCharacters(entity), entity.toString());
    } else if (tree instanceof ReturnTree result) {
      return "Returns " + text(result.getDescription()) + ".";
    }
    return switch (element(tree)) {
      case "" -> tree.getKind() == DocTree.Kind.COMMENT ? "" : tree.toString();
      case "sup" -> "^";
      case "sub" -> "_";
      case "td", "th" -> " | ";
      default -> "";
    };
  }

  /** Breaks a text into lines, the first of which has a margin of its own. */
  static String wrap(String text, String firstMargin, String margin) {
    List<String> lines = new ArrayList<>();
    for (String word : text.strip().split("\\s+", -1)) {
      int last = lines.size() - 1;
      if (last >= 0 && lines.get(last).length() + word.length() < WIDTH) {
        lines.set(last, lines.get(last) + " " + word);
      } else {
        lines.add((last < 0 ? firstMargin : margin) + word);
      }
    }
    return String.join("\n", lines);
  }
}
