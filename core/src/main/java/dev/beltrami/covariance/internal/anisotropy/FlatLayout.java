package dev.beltrami.covariance.internal.anisotropy;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.FlatMap;
import dev.beltrami.geometry.Flattenable;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.internal.algebra.SeparableCovariance;
import java.util.List;
import java.util.stream.IntStream;

/** A region laid flat, and the two axes that anisotropy acts on. No parameter changes it. */
final class FlatLayout {
  /** The points about which the map was made. */
  final Points region;

  final FlatMap map;
  final Manifold space;

  /** For each axis, the place of its length scale among the family's. */
  final int[] owners;

  /** The first of the two: that of the first factor that is more than a line, or else zero. */
  final int axis;

  FlatLayout(Points region, boolean hasSeveralScales) {
    Manifold manifold = region.manifold();
    this.region = Points.of(manifold, region.width(), region.flat());
    map = manifold.require(Flattenable.class, "Anisotropy at an angle").around(region);
    space = map.apply(region.range(0, 0)).manifold();
    List<Manifold> factors =
        manifold.capability(Factored.class).map(Factored::factors).orElse(List.of(manifold));
    int[] factorOf = SeparableCovariance.factorOfEachAxis(factors);
    owners = hasSeveralScales ? factorOf : new int[factorOf.length];
    axis =
        IntStream.range(0, factorOf.length - 1)
            .filter(first -> factorOf[first] == factorOf[first + 1])
            .findFirst()
            .orElse(0);
    if (owners.length < 2) {
      throw new BeltramiException(
          "Anisotropy at an angle needs two dimensions, and " + manifold + " has one.");
    } else if (owners[axis] != owners[axis + 1]) {
      throw new BeltramiException(
          "Anisotropy at an angle takes the place of a length scale for each axis of the plane. Give the plane one length scale. With time as well, use Product.of(Euclidean.of(2), Euclidean.of(1)).");
    }
  }
}
