package dev.beltrami.figures;

/** Colours for values. All maps stay readable in grey and to colour-blind readers. */
public enum ColourMap {
  /** Dark purple to yellow, ever lighter: the viridis map of van der Walt and Smith. */
  VIRIDIS,

  /** Blue through white to red, for values of both signs. By default it is centred on zero. */
  DIVERGING,

  /** White to blue, light enough throughout for black and red arrows to be drawn on it. */
  BLUES
}
