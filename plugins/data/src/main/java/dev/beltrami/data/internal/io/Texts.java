package dev.beltrami.data.internal.io;

/** Users' text, cut to size or escaped. */
public final class Texts {
  private Texts() {}

  public static String shorten(String text, int most, String mark) {
    return text.codePointCount(0, text.length()) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, most)) + mark;
  }

  /** For a message: short, and on one line. */
  public static String brief(String text) {
    return oneLine(shorten(text, 60, "…"));
  }

  /** With a space for each control character. */
  public static String oneLine(String text) {
    return text.replaceAll("\\p{Cc}", " ");
  }

  /** For the text or an attribute of XML or HTML. */
  public static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }
}
