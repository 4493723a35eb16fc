package dev.beltrami.fractional;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * All that defines a {@link FractionalKernel}.
 *
 * @param origin where the field is pinned, if it is
 * @param levels how many the user asked for, if any
 */
record Settings(
    Manifold manifold,
    Route route,
    double hurst,
    double variance,
    @Nullable Points origin,
    OptionalInt levels) {
  Settings {
    if (!(hurst > 0 && hurst < 1)) {
      throw new BeltramiException(
          "hurst must lie strictly between 0 and 1, but is " + Numbers.brief(hurst) + ".");
    }
    Numbers.requirePositive(variance, "variance");
    if (origin != null && origin.requireOn(manifold).size() != 1) {
      throw new BeltramiException("The origin must be one point, not " + origin.size() + ".");
    }
    route.requireExistence(hurst);
  }

  /** With α = ½ if that exists, and else half the limit. */
  static Settings of(Manifold manifold, Density.Family family) {
    Density density = Density.of(manifold, family);
    double limit = density.hurstLimit();
    return of(
        manifold, density.route(), limit > 0 && limit <= 0.5 ? limit / 2 : 0.5, density.isPinned());
  }

  static Settings of(Manifold manifold, Route route, double hurst, boolean pinned) {
    return new Settings(
        manifold,
        route,
        hurst,
        1,
        pinned ? Pinned.defaultOrigin(manifold) : null,
        OptionalInt.empty());
  }

  Settings withHurst(double value) {
    return new Settings(manifold, route, value, variance, origin, levels);
  }

  Settings withVariance(double value) {
    return new Settings(manifold, route, hurst, value, origin, levels);
  }

  Settings withOrigin(Points point) {
    return new Settings(manifold, route, hurst, variance, point, levels);
  }

  Settings withLevels(int count) {
    return new Settings(
        manifold,
        new LevelRoute(((SpectralRoute) route).density, count),
        hurst,
        variance,
        origin,
        OptionalInt.of(count));
  }
}
