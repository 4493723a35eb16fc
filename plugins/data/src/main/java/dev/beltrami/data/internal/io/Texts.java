package dev.beltrami.data.internal.io;

/** Users' text, cut to size. */
public final class Texts {
  private Texts() {}

  public static String shorten(String text, int most, String mark) {
    return text.codePointCount(0, text.length()) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, most)) + mark;
  }

  /** For a message: short, and on one line. */
  public static String brief(String text) {
    return shorten(text, 60, "…").replaceAll("\\p{Cc}", " ");
  }
}
