package dev.beltrami.manifolds.internal.drawing;

import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A flat disk to draw on, cut into nearly equal triangles: ring n has 6n nodes. */
public final class Rings implements Drawable {
  private static final int COUNT = 90;

  private final Manifold manifold;
  private final double radius;

  /** For a manifold whose two coordinates are positions in the plane. */
  public Rings(Manifold manifold, double radius) {
    this.manifold = manifold;
    this.radius = radius;
  }

  private static int node(int ring, int place) {
    return ring == 0 ? 0 : 1 + 3 * ring * (ring - 1) + place % (6 * ring);
  }

  @Override
  public Points nodes() {
    double[][] rows = new double[node(COUNT + 1, 0)][2];
    for (int ring = 1; ring <= COUNT; ring++) {
      for (int place = 0; place < 6 * ring; place++) {
        double angle = Math.PI * place / (3 * ring);
        rows[node(ring, place)][0] = radius * ring / COUNT * Math.cos(angle);
        rows[node(ring, place)][1] = radius * ring / COUNT * Math.sin(angle);
      }
    }
    return manifold.points(rows);
  }

  @Override
  public int[] cells() {
    IntStream.Builder cells = IntStream.builder();
    for (int ring = 1; ring <= COUNT; ring++) {
      for (int place = 0; place < 6 * ring; place++) {
        // Each sixth of the ring inside has one node fewer.
        int inner = place - place / ring;
        cells.add(node(ring, place)).add(node(ring, place + 1)).add(node(ring - 1, inner));
        if (place % ring < ring - 1) {
          cells
              .add(node(ring - 1, inner))
              .add(node(ring, place + 1))
              .add(node(ring - 1, inner + 1));
        }
      }
    }
    return cells.build().toArray();
  }

  @Override
  public int nodesPerCell() {
    return 3;
  }

  @Override
  public double[] positions(Points points) {
    double[] positions = new double[3 * points.requireOn(manifold).size()];
    Arrays.setAll(positions, index -> index % 3 == 2 ? 0 : points.coordinate(index / 3, index % 3));
    return positions;
  }
}
