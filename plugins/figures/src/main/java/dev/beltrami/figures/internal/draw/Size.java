package dev.beltrami.figures.internal.draw;

import dev.beltrami.BeltramiException;

/** A width and a height, in points. */
public record Size(int width, int height) {
  /** A user's size, checked. */
  public static Size chosen(int width, int height) {
    if (Math.min(width, height) < 100 || Math.max(width, height) > 10_000) {
      throw new BeltramiException(
          "A figure's sides must be from 100 to 10000 points, not "
              + width
              + " and "
              + height
              + ".");
    }
    return new Size(width, height);
  }
}
