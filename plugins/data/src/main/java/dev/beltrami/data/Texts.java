package dev.beltrami.data;

/** Users' text, cut to size. */
final class Texts {
  private Texts() {}

  static String shorten(String text, int most, String mark) {
    return text.codePointCount(0, text.length()) <= most
        ? text
        : text.substring(0, text.offsetByCodePoints(0, most)) + mark;
  }

  /** For a message: short, and on one line. */
  static String brief(String text) {
    return shorten(text, 60, "…").replaceAll("\\p{Cc}", " ");
  }
}
