package dev.beltrami.notebook.internal.jshell;

import dev.beltrami.geometry.Manifold;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Tells code from comments and literals, without the cost of a compiler. */
public final class Code {
  /**
   * A type, a name, and a body. In "if (a) {}" no type comes first, and "new A() {}" has a keyword.
   */
  private static final Pattern METHOD =
      Pattern.compile("(?s)\\s*(?!new\\b|throw\\b)[^=(){};]*[\\w>\\]]\\s+(\\w+)\\s*\\(.*}\\s*");

  private Code() {}

  /** The name of the method or record that a snippet declares. */
  public static Optional<String> methodName(String snippet) {
    Matcher method = METHOD.matcher(bare(snippet));
    return method.matches() ? Optional.of(method.group(1)) : Optional.empty();
  }

  /** The text with spaces for its comments and for what its literals hold. Nothing moves. */
  public static String bare(String text) {
    StringBuilder bare = new StringBuilder(text);
    for (int at = 0; at < text.length(); ) {
      int end = at + 1;
      if (text.startsWith("//", at)) {
        end = blank(bare, at, endOf(text, "\n", at));
      } else if (text.startsWith("/*", at) && text.indexOf("*/", at + 2) >= 0) {
        end = blank(bare, at, text.indexOf("*/", at + 2) + 2);
      } else if (text.charAt(at) == '"' || text.charAt(at) == '\'') {
        String quote = text.startsWith("\"\"\"", at) ? "\"\"\"" : text.substring(at, at + 1);
        end =
            blank(bare, at + quote.length(), closing(text, quote, at + quote.length()))
                + quote.length();
      }
      at = end;
    }
    return bare.toString();
  }

  /** Where the first of a mark begins, or else the end of the text. */
  public static int endOf(String text, String mark, int from) {
    int at = text.indexOf(mark, from);
    return at < 0 ? text.length() : at;
  }

  /** Only a text block goes on past the end of its line. */
  private static int closing(String text, String quote, int from) {
    int at = from;
    while (at < text.length()
        && !text.startsWith(quote, at)
        && (quote.length() > 1 || text.charAt(at) != '\n')) {
      at += text.charAt(at) == '\\' ? 2 : 1;
    }
    return Math.min(at, text.length());
  }

  private static int blank(StringBuilder text, int from, int to) {
    for (int at = from; at < to; at++) {
      text.setCharAt(at, text.charAt(at) == '\n' ? '\n' : ' ');
    }
    return to;
  }

  /** How much white space and comment the text begins with. */
  static int leadingSpace(String text) {
    return text.length() - bare(text).stripLeading().length();
  }

  /** A type with one bound of each intersection: Manifold if that is one, or else the first. */
  static String withoutIntersections(String type) {
    int start = type.indexOf('&');
    if (start < 0) {
      return type;
    }
    int end = start;
    for (int depth = 0;
        end < type.length() && (depth > 0 || ",>[".indexOf(type.charAt(end)) < 0);
        end++) {
      depth += type.charAt(end) == '<' ? 1 : type.charAt(end) == '>' ? -1 : 0;
    }
    String manifold = Manifold.class.getName();
    String head = type.substring(0, start);
    return withoutIntersections(
        (List.of(type.substring(start, end).split("&", -1)).contains(manifold)
                ? head.replaceFirst("[\\w.]+$", manifold)
                : head)
            + type.substring(end));
  }
}
