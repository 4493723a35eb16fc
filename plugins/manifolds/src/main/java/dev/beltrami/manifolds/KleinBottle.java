package dev.beltrami.manifolds;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.OrientedSurface;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.manifolds.internal.drawing.ParametricSurface;
import dev.beltrami.manifolds.internal.product.ProductSpectra;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/**
 * The flat Klein bottle: angles (u, v) in radians, where (u, v + 2π) and (u + 2π, −v) are the same
 * point as (u, v). Coordinates are kept as given and frames point along them, so the second frame
 * vector at (u + 2π, −v) is opposite to the one at (u, v).
 */
public final class KleinBottle implements Manifold, DiscreteSpectrum, TangentFrames, Savable {
  private final double alongRadius;
  private final double aroundRadius;

  /** The torus that covers the bottle twice. Its first angle is u / 2. */
  private final Torus cover;

  private final ProductSpectra spectra;

  private KleinBottle(double alongRadius, double aroundRadius) {
    this.alongRadius = Numbers.requirePositive(alongRadius, "A radius");
    this.aroundRadius = aroundRadius;
    cover = Torus.of(2).radii(2 * alongRadius, aroundRadius);
    Factored circles =
        new Factored() {
          @Override
          public List<Manifold> factors() {
            return cover.factors();
          }

          @Override
          public Points project(Points points, int factor) {
            return cover.project(above(points, false), factor);
          }
        };
    spectra = new ProductSpectra(this, circles, KleinBottle::isInvariant, Math.sqrt(2));
  }

  /** The Klein bottle with both radii 1, which is made from a square of side 2π. */
  public static KleinBottle unit() {
    return new KleinBottle(1, 1);
  }

  /**
   * Sets the size. The bottle is made from a rectangle whose sides are 2π times the radii.
   *
   * @param along the radius in u, the direction with the twist, in the unit of distances. The
   *     default is 1
   * @param around the radius in v, in the same unit. The default is 1
   * @return a copy with those radii
   * @throws BeltramiException if one is not positive and finite
   */
  public KleinBottle radii(double along, double around) {
    return new KleinBottle(along, around);
  }

  /** Half a turn of the cover negates the odd waves in u, and the reflection negates sines in v. */
  private static boolean isInvariant(List<Integer> functions) {
    boolean oddWave = (functions.get(0) + 1) / 2 % 2 == 1;
    boolean sine = functions.get(1) > 0 && functions.get(1) % 2 == 0;
    return oddWave == sine;
  }

  /** One of the two points of the cover that lie above each point. */
  Points above(Points points, boolean twisted) {
    double[] flat = points.requireOn(this).flat();
    for (int index = 0; index < flat.length; index += 2) {
      flat[index] = flat[index] / 2 + (twisted ? Math.PI : 0);
      flat[index + 1] *= twisted ? -1 : 1;
    }
    return Points.of(cover, 2, flat);
  }

  @Override
  public int dimension() {
    return 2;
  }

  @Override
  public double volume() {
    return cover.volume() / 2;
  }

  @Override
  public Points points(double[][] rows) {
    return Points.of(this, 2, rows);
  }

  @Override
  public DMatrixRMaj distances(Points x, Points z) {
    DMatrixRMaj direct = cover.distances(above(x, false), above(z, false));
    DMatrixRMaj twisted = cover.distances(above(x, false), above(z, true));
    Arrays.setAll(direct.data, entry -> Math.min(direct.data[entry], twisted.data[entry]));
    return direct;
  }

  @Override
  public Points randomPoints(int count, long seed) {
    return Points.of(this, 2, cover.randomPoints(count, seed).flat());
  }

  @Override
  public Points move(Points points, double[] steps) {
    TangentFrames.requireSteps(points.requireOn(this), steps);
    double[] flat = points.flat();
    Arrays.setAll(
        flat, index -> flat[index] + steps[index] / (index % 2 == 0 ? alongRadius : aroundRadius));
    return Points.of(this, 2, flat);
  }

  @Override
  public Spectrum spectrum(int levels) {
    return spectra.spectrum(levels);
  }

  @Override
  public <T> Optional<T> capability(Class<T> type) {
    if (type == HeatKernel.class) {
      return Optional.of(type.cast(new KleinHeat(this, cover)));
    } else if (type == Embedded.class) {
      return Optional.of(type.cast(new KleinEmbedding(this, alongRadius, aroundRadius)));
    }
    return type == Drawable.class
        ? Optional.of(type.cast(drawing()))
        : Manifold.super.capability(type);
  }

  /** The figure-eight immersion: a cross-section that turns over once on its way round. */
  private Drawable drawing() {
    return new ParametricSurface(
        this,
        Numbers.linspace(0, 2 * Math.PI, 161),
        Numbers.linspace(0, 2 * Math.PI, 121),
        (u, v) -> new double[] {u, v},
        point -> {
          double twist = point[0] / 2;
          double across = Math.sin(point[1]);
          double up = Math.sin(2 * point[1]) / 1.6;
          return ParametricSurface.around(
              point[0],
              2.2 + Math.cos(twist) * across - Math.sin(twist) * up,
              Math.sin(twist) * across + Math.cos(twist) * up);
        });
  }

  @Override
  public Optional<String> whyNot(Class<?> type) {
    return type == OrientedSurface.class
        ? Optional.of("It is not orientable: a frame comes back mirrored from a turn in u.")
        : Optional.empty();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KleinBottle bottle && cover.equals(bottle.cover);
  }

  @Override
  public int hashCode() {
    return cover.hashCode();
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("klein-bottle").with("along", alongRadius).with("around", aroundRadius);
  }

  @Override
  public String toString() {
    return alongRadius == 1 && aroundRadius == 1
        ? "KleinBottle"
        : "KleinBottle(radii "
            + Numbers.brief(alongRadius)
            + ", "
            + Numbers.brief(aroundRadius)
            + ")";
  }
}
