package dev.beltrami.figures.internal.marks;

import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.geometry.Points;
import java.awt.Shape;
import java.util.List;

/** Where the points of a manifold appear in one picture: a surface before a camera, or a map. */
public interface Stage {
  List<ScreenVector> place(Points points);

  /** For each point, the images of its frame's vectors, up to one positive factor. */
  List<List<ScreenVector>> frames(Points points);

  /** Whether a place is in view, if it may lie so far behind what is seen there. */
  boolean shows(ScreenVector place, double slack);

  /** What is seen of a line through points. */
  Shape line(Points points);
}
