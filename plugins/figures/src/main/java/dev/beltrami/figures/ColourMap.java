package dev.beltrami.figures;

/** Colours for values. All maps stay readable in grey and to colour-blind readers. */
public enum ColourMap {
  /** Dark purple to yellow, ever lighter: the viridis map of van der Walt and Smith. */
  VIRIDIS(0x440154, 0x472d7b, 0x3b528b, 0x2c728e, 0x21918c, 0x28ae80, 0x5ec962, 0xaddc30, 0xfde725),

  /** Blue through white to red, for values of both signs. Its own range is centred on zero. */
  DIVERGING(
      0x1b4a96, 0x4478bd, 0x7ea6d8, 0xbcd0e8, 0xf5f3f0, 0xf0c4b2, 0xe18c72, 0xc0523e, 0x8f1d1c),

  /** White to blue, light enough throughout for black and red arrows to be drawn on it. */
  BLUES(0xf9fbfd, 0xd6e6f4, 0xb0d1ea, 0x88bce0, 0x5fa6d5);

  @SuppressWarnings("ImmutableEnumChecker") // Never written to, and read for every pixel.
  private final int[] anchors;

  ColourMap(int... anchors) {
    this.anchors = anchors;
  }

  /** The colour, as 0xRRGGBB, at a place from 0 to 1. Places outside take the colour of the end. */
  int colour(double place) {
    double scaled = Math.max(0, Math.min(1, place)) * (anchors.length - 1);
    int low = Math.min(anchors.length - 2, (int) scaled);
    int colour = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      int from = anchors[low] >> shift & 0xff;
      colour |=
          (int) (from + (scaled - low) * ((anchors[low + 1] >> shift & 0xff) - from) + 0.5)
              << shift;
    }
    return colour;
  }

  /** Whether black lines are lost on much of it. */
  boolean isDark() {
    return this == VIRIDIS;
  }
}
