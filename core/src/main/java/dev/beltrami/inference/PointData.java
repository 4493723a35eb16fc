package dev.beltrami.inference;

import dev.beltrami.geometry.Points;

/** Points with one value each, such as the measurements in a table. A model takes them whole. */
public interface PointData {
  /** Where the values were measured, with any covariates as named columns. */
  Points points();

  /** One value for each point. */
  double[] values();
}
