package dev.beltrami.figures.internal.surface;

import dev.beltrami.Work;
import dev.beltrami.figures.internal.draw.ColourScale;
import dev.beltrami.figures.internal.draw.Style;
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

  private final int samples;
  private final int width;
  private final int height;
  private final double density;
  private final float[] depths;
  private final int[] colours;

  /** The row and then the column of each sample within a pixel. */
  private final int[] offsets;

  /** Depths are measured from here, so that single precision holds however far off a shape is. */
  private double origin;

  /** An empty picture of so many pixels, with so many pixels to a point. */
  public Raster(int pixelWidth, int pixelHeight, double pixelsPerPoint) {
    samples = (long) pixelWidth * pixelHeight > 8_000_000 ? 1 : pixelsPerPoint < 2 ? 3 : 2;
    offsets =
        IntStream.range(0, samples * samples)
            .flatMap(sample -> IntStream.of(sample / samples, sample % samples))
            .toArray();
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
    double[] normals = Lighting.nodeNormals(projected, triangles);
    int rows = height / samples;
    Work.forRanges(
        rows,
        (rows + 3) / 4,
        (from, to) -> {
          for (int start = 0; start < triangles.length; start += 3) {
            drawTriangle(
                projected, normals, triangles, start, values, scale, from * samples, to * samples);
          }
        });
  }

  /** Every sample has its own depth, but the triangle is coloured only once in each pixel. */
  private void drawTriangle(
      double[] p,
      double[] normals,
      int[] nodes,
      int start,
      double @Nullable [] values,
      ColourScale scale,
      int fromRow,
      int toRow) {
    int a = 3 * nodes[start];
    int b = 3 * nodes[start + 1];
    int c = 3 * nodes[start + 2];
    int top = Math.max(fromRow, firstSample(Math.min(p[a + 1], Math.min(p[b + 1], p[c + 1]))));
    int bottom = Math.min(toRow, firstSample(Math.max(p[a + 1], Math.max(p[b + 1], p[c + 1]))));
    int left = Math.max(0, firstSample(Math.min(p[a], Math.min(p[b], p[c]))));
    int right = Math.min(width, firstSample(Math.max(p[a], Math.max(p[b], p[c]))));
    if (top >= bottom || left >= right) {
      return;
    }
    // The barycentric weights of the second and third corners are linear in the column and the row.
    double inverse =
        1
            / (density
                * ((p[b] - p[a]) * (p[c + 1] - p[a + 1]) - (p[b + 1] - p[a + 1]) * (p[c] - p[a])));
    double secondByX = inverse * (p[c + 1] - p[a + 1]);
    double secondByY = inverse * (p[a] - p[c]);
    double thirdByX = inverse * (p[a + 1] - p[b + 1]);
    double thirdByY = inverse * (p[b] - p[a]);
    double x = density * p[a] - 0.5;
    double y = density * p[a + 1] - 0.5;
    Lighting lighting = null;
    for (int firstRow = top - top % samples; firstRow < bottom; firstRow += samples) {
      for (int firstColumn = left - left % samples; firstColumn < right; firstColumn += samples) {
        int colour = -1;
        for (int sample = 0; sample < offsets.length; sample += 2) {
          int row = firstRow + offsets[sample];
          int column = firstColumn + offsets[sample + 1];
          double second = (column - x) * secondByX + (row - y) * secondByY;
          double third = (column - x) * thirdByX + (row - y) * thirdByY;
          double first = 1 - second - third;
          double depth = first * p[a + 2] + second * p[b + 2] + third * p[c + 2] - origin;
          if (first >= -1e-9
              && second >= -1e-9
              && third >= -1e-9
              && depth > depths[row * width + column]) {
            if (colour < 0) {
              lighting = lighting == null ? Lighting.of(p, normals, nodes, start) : lighting;
              // A bare surface is halfway to white, so that what is drawn on it stands out.
              colour =
                  values == null
                      ? (lighting.shade(BARE, first, second, third) >> 1 & 0x7f7f7f) + 0x808080
                      : lighting.shade(
                          scale.colour(
                              first * values[a / 3]
                                  + second * values[b / 3]
                                  + third * values[c / 3]),
                          first,
                          second,
                          third);
            }
            depths[row * width + column] = (float) depth;
            colours[row * width + column] = colour;
          }
        }
      }
    }
  }

  private int firstSample(double points) {
    return (int) Math.ceil(points * density - 0.5);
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
    int[] pixels = Style.pixels(image);
    int count = samples * samples;
    int pixel = 0;
    for (int row = 0; row < height; row += samples) {
      for (int column = 0; column < width; column += samples) {
        int red = 0;
        int green = 0;
        int blue = 0;
        for (int sample = 0; sample < offsets.length; sample += 2) {
          int colour = colours[(row + offsets[sample]) * width + column + offsets[sample + 1]];
          red += colour >> 16;
          green += colour >> 8 & 0xff;
          blue += colour & 0xff;
        }
        pixels[pixel++] = (red / count) << 16 | (green / count) << 8 | (blue / count);
      }
    }
    return image;
  }
}
