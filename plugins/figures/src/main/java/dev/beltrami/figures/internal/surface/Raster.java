package dev.beltrami.figures.internal.surface;

import dev.beltrami.Work;
import dev.beltrami.figures.internal.draw.ColourScale;
import dev.beltrami.linalg.Matrices;
import java.awt.image.BufferedImage;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Triangles drawn with a depth buffer, at several samples to a pixel. Values, not colours, are
 * interpolated, so every colour is one of the map's under a light. Both sides of a face are lit.
 */
public final class Raster {
  private static final int BARE = 0xf0f0f0;

  /** From the upper left and in front, in x, y (downwards) and depth. */
  private static final double[] LIGHT = unit(-0.4, -0.55, 0.75);

  private static final double[] HIGHLIGHT = unit(LIGHT[0], LIGHT[1], LIGHT[2] + 1);

  /**
   * A face keeps its own normal at a vertex whose normal is further off than this cosine: a crease.
   */
  private static final double CREASE = 0.7;

  private final int samples;
  private final int width;
  private final int height;
  private final double density;
  private final float[] depths;
  private final int[] colours;

  /** Depths are measured from here, so that single precision holds however far off a shape is. */
  private double origin;

  /** An empty picture of so many pixels, with so many pixels to a point. */
  public Raster(int pixelWidth, int pixelHeight, double pixelsPerPoint) {
    samples = (long) pixelWidth * pixelHeight > 8_000_000 ? 1 : pixelsPerPoint < 2 ? 3 : 2;
    width = pixelWidth * samples;
    height = pixelHeight * samples;
    density = pixelsPerPoint * samples;
    depths = new float[width * height];
    colours = new int[width * height];
    Arrays.fill(depths, Float.NEGATIVE_INFINITY);
    Arrays.fill(colours, 0xffffff);
  }

  /** Draws projected triangles, coloured by a value at each node, or bare if there are none. */
  public void draw(
      double[] projected, int[] triangles, double @Nullable [] values, ColourScale scale) {

    origin =
        IntStream.range(0, projected.length / 3)
            .mapToDouble(node -> projected[3 * node + 2])
            .average()
            .orElse(0);
    double[] normals = nodeNormals(projected, triangles);
    Work.forRanges(
        height,
        (height + 3) / 4,
        (from, to) -> {
          for (int start = 0; start < triangles.length; start += 3) {
            drawTriangle(
                projected,
                normals,
                Arrays.copyOfRange(triangles, start, start + 3),
                values,
                scale,
                from,
                to);
          }
        });
  }

  private static double[] normal(double[] p, int a, int b, int c) {
    double[] one = {p[3 * b] - p[3 * a], p[3 * b + 1] - p[3 * a + 1], p[3 * b + 2] - p[3 * a + 2]};
    double[] other = {
      p[3 * c] - p[3 * a], p[3 * c + 1] - p[3 * a + 1], p[3 * c + 2] - p[3 * a + 2]
    };
    return new double[] {
      one[1] * other[2] - one[2] * other[1],
      one[2] * other[0] - one[0] * other[2],
      one[0] * other[1] - one[1] * other[0]
    };
  }

  /**
   * Sums by area, each face turned to agree with the sum so far: faces need not be oriented alike.
   */
  private static double[] nodeNormals(double[] projected, int[] triangles) {
    double[] sums = new double[projected.length];
    for (int start = 0; start < triangles.length; start += 3) {
      double[] normal =
          normal(projected, triangles[start], triangles[start + 1], triangles[start + 2]);
      for (int corner = 0; corner < 3; corner++) {
        int at = 3 * triangles[start + corner];
        double sign =
            sums[at] * normal[0] + sums[at + 1] * normal[1] + sums[at + 2] * normal[2] < 0 ? -1 : 1;
        for (int axis = 0; axis < 3; axis++) {
          sums[at + axis] += sign * normal[axis];
        }
      }
    }
    return sums;
  }

  private void drawTriangle(
      double[] p,
      double[] normals,
      int[] nodes,
      double @Nullable [] values,
      ColourScale scale,
      int fromRow,
      int toRow) {
    int a = 3 * nodes[0];
    int b = 3 * nodes[1];
    int c = 3 * nodes[2];
    int top = Math.max(fromRow, firstSample(Math.min(p[a + 1], Math.min(p[b + 1], p[c + 1]))));
    int bottom = Math.min(toRow, firstSample(Math.max(p[a + 1], Math.max(p[b + 1], p[c + 1]))));
    int left = Math.max(0, firstSample(Math.min(p[a], Math.min(p[b], p[c]))));
    int right = Math.min(width, firstSample(Math.max(p[a], Math.max(p[b], p[c]))));
    if (top >= bottom || left >= right) {
      return;
    }
    double[] face = normal(p, nodes[0], nodes[1], nodes[2]);
    double[][] corners = cornerNormals(face, normals, nodes);
    for (int row = top; row < bottom; row++) {
      for (int column = left; column < right; column++) {
        double x = (column + 0.5) / density - p[a];
        double y = (row + 0.5) / density - p[a + 1];
        double second = (x * (p[c + 1] - p[a + 1]) - y * (p[c] - p[a])) / face[2];
        double third = (y * (p[b] - p[a]) - x * (p[b + 1] - p[a + 1])) / face[2];
        double first = 1 - second - third;
        double depth = first * p[a + 2] + second * p[b + 2] + third * p[c + 2] - origin;
        if (Math.min(first, Math.min(second, third)) >= -1e-9
            && depth > depths[row * width + column]) {
          int colour =
              values == null
                  ? BARE
                  : scale.colour(
                      first * values[nodes[0]]
                          + second * values[nodes[1]]
                          + third * values[nodes[2]]);
          depths[row * width + column] = (float) depth;
          int lit = lit(colour, corners, first, second, third);
          // A bare surface is halfway to white, so that what is drawn on it stands out.
          colours[row * width + column] = values == null ? (lit >> 1 & 0x7f7f7f) + 0x808080 : lit;
        }
      }
    }
  }

  private int firstSample(double points) {
    return (int) Math.ceil(points * density - 0.5);
  }

  /** Unit normals on the side of the face that is seen. */
  private static double[][] cornerNormals(double[] face, double[] normals, int[] nodes) {
    double side = Math.signum(face[2]);
    double[] seen = unit(side * face[0], side * face[1], side * face[2]);
    double[][] corners = new double[3][];
    for (int corner = 0; corner < 3; corner++) {
      int at = 3 * nodes[corner];
      double[] own = unit(normals[at], normals[at + 1], normals[at + 2]);
      double cosine = Matrices.dot(own, seen);
      corners[corner] =
          cosine >= CREASE ? own : cosine <= -CREASE ? unit(-own[0], -own[1], -own[2]) : seen;
    }
    return corners;
  }

  /** Mostly ambient light, so that colours can still be read against the bar. */
  private static int lit(
      int colour, double[][] corners, double first, double second, double third) {
    double x = first * corners[0][0] + second * corners[1][0] + third * corners[2][0];
    double y = first * corners[0][1] + second * corners[1][1] + third * corners[2][1];
    double z = first * corners[0][2] + second * corners[1][2] + third * corners[2][2];
    double inverse = 1 / Math.sqrt(x * x + y * y + z * z);
    double light =
        0.5
            + inverse
                * (0.4 * Math.max(0, x * LIGHT[0] + y * LIGHT[1] + z * LIGHT[2])
                    + 0.14 * Math.max(0, z));
    double gloss = inverse * Math.max(0, x * HIGHLIGHT[0] + y * HIGHLIGHT[1] + z * HIGHLIGHT[2]);
    for (int squaring = 0; squaring < 5; squaring++) {
      gloss *= gloss;
    }
    int shaded = 0;
    for (int shift = 0; shift < 24; shift += 8) {
      double channel = (colour >> shift & 0xff) * light;
      shaded |= (int) Math.min(255, channel + 0.1 * gloss * (255 - channel)) << shift;
    }
    return shaded;
  }

  private static double[] unit(double x, double y, double z) {
    double inverse = 1 / Math.sqrt(x * x + y * y + z * z);
    return new double[] {x * inverse, y * inverse, z * inverse};
  }

  /**
   * Whether a projected point of the surface is in view. The samples around it bracket its depth if
   * it is on the sheet that is seen, however steep that is.
   */
  boolean shows(double x, double y, double depth) {
    double furthest = Double.POSITIVE_INFINITY;
    for (int corner = 0; corner < 4; corner++) {
      int column = Math.max(0, Math.min(width - 1, firstSample(x) - corner % 2));
      int row = Math.max(0, Math.min(height - 1, firstSample(y) - corner / 2));
      furthest = Math.min(furthest, depths[row * width + column]);
    }
    return depth - origin >= furthest - 0.5;
  }

  /** Each pixel as the mean of its samples. */
  public BufferedImage image() {
    BufferedImage image =
        new BufferedImage(width / samples, height / samples, BufferedImage.TYPE_INT_RGB);
    int[] line = new int[image.getWidth()];
    int count = samples * samples;
    for (int row = 0; row < image.getHeight(); row++) {
      for (int column = 0; column < line.length; column++) {
        int red = 0;
        int green = 0;
        int blue = 0;
        for (int sample = 0; sample < count; sample++) {
          int colour =
              colours[
                  (row * samples + sample / samples) * width + column * samples + sample % samples];
          red += colour >> 16;
          green += colour >> 8 & 0xff;
          blue += colour & 0xff;
        }
        line[column] = (red / count) << 16 | (green / count) << 8 | (blue / count);
      }
      image.setRGB(0, row, line.length, 1, line, 0, line.length);
    }
    return image;
  }
}
