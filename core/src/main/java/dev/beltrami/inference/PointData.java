package dev.beltrami.inference;

import dev.beltrami.geometry.Points;

/**
 * Points with one value each, such as the measurements in a table. You can pass them to {@code
 * fit}, {@code condition}, {@code score} and {@code crossValidate} in place of x and y.
 */
public interface PointData {
  /** Where the values were measured, with any covariates as named columns. */
  Points points();

  /** One value for each point. */
  double[] values();
}
