package dev.beltrami.manifolds.internal.product;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.ScaledMixture;
import dev.beltrami.manifolds.internal.sphere.RoundSphere;
import dev.beltrami.manifolds.internal.sphere.SphereTerms;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A mixture of heat kernels on a sphere times any number of lines, or times one more sphere. The
 * lines together have one scaled distance, so the mixture is a function of two separations, and one
 * {@link BivariateTable} stands for all its times.
 */
public final class ChordMixture implements ScaledMixture {
  private final Embedded embedding;
  private final List<ProductPart> parts;
  private final double[] scales;
  private final double[] times;
  private final double[] weights;
  private final Side first;
  private final Side second;
  private final int shift;

  /** Minus the derivative of the mixture in the lines' separation. */
  private final BivariateTable decline;

  /** Whether the parts have exactly two separations. */
  public static boolean suits(List<ProductPart> parts) {
    long spheres = parts.stream().filter(part -> part.sphere().isPresent()).count();
    return spheres == (parts.size() == spheres ? 2 : 1);
  }

  public ChordMixture(
      Embedded embedding,
      List<ProductPart> parts,
      double[] scales,
      double[] times,
      double[] weights) {
    this.embedding = embedding;
    this.parts = parts;
    this.scales = scales.clone();
    this.times = times.clone();
    this.weights = weights.clone();
    int round = where(index -> parts.get(index).sphere().isPresent())[0];
    int[] others = where(index -> index != round);
    first = new Side(new int[] {round}, pace(parts.get(round)));
    ProductPart other = parts.get(others[0]);
    second = new Side(others, other.sphere().isPresent() ? pace(other) : first.pace);
    shift = (int) Math.round(Math.log(first.pace / second.pace) / Math.log(2));
    double[] rates = new double[times.length];
    Arrays.setAll(rates, node -> weights[node] / (2 * second.times[node]));
    decline = new BivariateTable(first.heat, second.heat, shift, rates);
  }

  private int[] where(IntPredicate test) {
    return IntStream.range(0, parts.size()).filter(test).toArray();
  }

  /** What takes a time of the mixture to the unit sphere. */
  private double pace(ProductPart part) {
    return scales[part.factor()] / Math.pow(part.sphere().orElseThrow().radius(), 2);
  }

  /** The parts that share one separation: a sphere, or all lines. */
  private final class Side {
    final int[] members;
    final Optional<RoundSphere> sphere;

    /** Its separation is in units in which the times are multiplied by this. */
    final double pace;

    final double[] times;
    final ChebyshevCells heat;
    final ChordCovariance.Group group;

    Side(int[] members, double pace) {
      this.members = members;
      this.pace = pace;
      sphere = parts.get(members[0]).sphere();
      times = Arrays.stream(ChordMixture.this.times).map(time -> pace * time).toArray();
      heat = cells(ones(times.length), new double[times.length]);
      group = group(ones(scales.length));
    }

    ChebyshevCells cells(double[] plain, double[] sloped) {
      return sphere.isPresent()
          ? new ChebyshevCells(new SphereTerms(sphere.get(), times, plain, sloped), 0)
          : new ChebyshevCells(new GaussianTerms(times, plain, sloped), Double.MAX_EXPONENT);
    }

    /** The coordinates of this side, with the metric of each factor times a number. */
    ChordCovariance.Group group(double[] multiples) {
      return new ChordCovariance.Group(
          places(ProductPart::width),
          Arrays.stream(members)
              .mapToObj(parts::get)
              .flatMapToInt(part -> IntStream.range(0, part.width()).map(unused -> part.factor()))
              .mapToDouble(factor -> multiples[factor] * pace / scales[factor])
              .toArray(),
          places(ProductPart::dimension),
          sphere.isPresent() ? RoundSphere.ANTIPODE : Double.MAX_VALUE,
          sphere.filter(RoundSphere::projective).isPresent());
    }

    /** The numbers that fall to the members, when each part in turn takes so many. */
    private int[] places(ToIntFunction<ProductPart> size) {
      return Arrays.stream(members)
          .flatMap(
              member -> {
                int start = parts.subList(0, member).stream().mapToInt(size).sum();
                return IntStream.range(start, start + size.applyAsInt(parts.get(member)));
              })
          .toArray();
    }

    /** The different values that the members' factors have. */
    double[] distinct(double[] byFactor) {
      return Arrays.stream(members)
          .mapToDouble(member -> byFactor[parts.get(member).factor()])
          .distinct()
          .toArray();
    }
  }

  private static double[] ones(int count) {
    return DoubleStream.generate(() -> 1).limit(count).toArray();
  }

  @Override
  public Covariance covariance() {
    return table(first.heat, second.heat, weights);
  }

  private Covariance table(ChebyshevCells one, ChebyshevCells other, double[] multiples) {
    return new ChordCovariance(
        embedding, first.group, second.group, new BivariateTable(one, other, shift, multiples));
  }

  /** The change of the weights goes into the table of the first side that moves, if one does. */
  @Override
  public Covariance derivative(double[] ofLogScales, double[] ofWeights) {
    List<Covariance> terms = new ArrayList<>();
    double[] plain = ofWeights;
    for (Side side : List.of(first, second)) {
      double[] rates = side.distinct(ofLogScales);
      if (rates.length > 1) {
        terms.add(ofUnequalLines(ofLogScales));
      } else if (rates[0] != 0) {
        ChebyshevCells moved =
            side.cells(plain, Arrays.stream(weights).map(weight -> rates[0] * weight).toArray());
        terms.add(
            side == first
                ? table(moved, second.heat, ones(times.length))
                : table(first.heat, moved, ones(times.length)));
        plain = new double[times.length];
      }
    }
    if (terms.isEmpty() || Arrays.stream(plain).anyMatch(weight -> weight != 0)) {
      terms.add(table(first.heat, second.heat, plain));
    }
    return terms.size() == 1 ? terms.get(0) : Covariances.sum(terms);
  }

  /** A line's scale takes away from the separation the part that lies along that line. */
  private Covariance ofUnequalLines(double[] ofLogScales) {
    return Covariances.product(
        new ChordCovariance(
            embedding,
            first.group,
            second.group(ofLogScales),
            (inFirst, inSecond, s, u) -> inFirst > 0 || inSecond > 1 ? 0 : inSecond == 1 ? 1 : u),
        new ChordCovariance(embedding, first.group, second.group, decline));
  }
}
