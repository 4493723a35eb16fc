package dev.beltrami.notebook.internal.jshell;

import java.util.List;

/** A place in the code of a named cell. */
public record Place(String cell, String code, int offset) {
  int line() {
    return 1
        + (int) code.substring(0, offset).chars().filter(character -> character == '\n').count();
  }

  /** The code from here on. */
  public String rest() {
    return code.substring(offset);
  }

  public Place plus(long characters) {
    return new Place(cell, code, (int) Math.min(code.length(), offset + Math.max(0, characters)));
  }

  /** The same place, in a cell that ends so many characters on. */
  public Place limit(int characters) {
    return new Place(cell, code.substring(0, offset + characters), offset);
  }

  /** The next place that is neither white space nor comment. */
  public Place skipSpace() {
    return plus(Code.leadingSpace(rest()));
  }

  /** The place, its line of code, and a mark under it. */
  public List<String> marked(String message) {
    int start = code.lastIndexOf('\n', offset - 1) + 1;
    return List.of(
        cell + ", line " + line() + ": " + message,
        "    " + code.substring(start).lines().findFirst().orElse(""),
        "    " + code.substring(start, offset).replaceAll("[^\t]", " ") + "^");
  }
}
