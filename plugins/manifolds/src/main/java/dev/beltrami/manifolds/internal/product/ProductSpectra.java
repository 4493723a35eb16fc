package dev.beltrami.manifolds.internal.product;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Spectrum;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * The spectrum of a product: eigenvalues are sums and eigenfunctions are products, and equal sums
 * form one level. A quotient of a product keeps only the products that its symmetry leaves alone.
 */
public final class ProductSpectra {
  private static final double SAME = 1e-11;

  private final Manifold manifold;
  private final Factored product;
  private final Predicate<int[]> keeps;
  private final double amplitude;
  private final Map<Integer, Spectrum> known = new ConcurrentHashMap<>();

  /**
   * Sets up the spectrum of a manifold with the given factors.
   *
   * @param keeps tests the number of each factor's eigenfunction
   * @param amplitude scales every product, for a quotient's smaller volume
   */
  public ProductSpectra(
      Manifold manifold, Factored product, Predicate<int[]> keeps, double amplitude) {
    this.manifold = manifold;
    this.product = product;
    this.keeps = keeps;
    this.amplitude = amplitude;
  }

  /** An eigenfunction of the product. */
  private record Mode(double eigenvalue, List<Integer> functions) {}

  public Spectrum spectrum(int levels) {
    return known.computeIfAbsent(DiscreteSpectrum.requireLevels(levels), this::find);
  }

  /**
   * Takes more levels of whichever factor ends lowest, until enough sums are known to be complete.
   */
  private Spectrum find(int levels) {
    List<DiscreteSpectrum> sources =
        product.factors().stream()
            .map(factor -> factor.require(DiscreteSpectrum.class, "The spectrum of a product"))
            .toList();
    int[] taken = sources.stream().mapToInt(source -> Math.min(2, source.levelCount())).toArray();
    while (true) {
      List<Spectrum> spectra =
          IntStream.range(0, taken.length)
              .mapToObj(factor -> sources.get(factor).spectrum(taken[factor]))
              .toList();
      if (!spectra.stream().allMatch(Spectrum::isListable)) {
        throw new BeltramiException(
            "%d levels of %s need more eigenfunctions of a factor than can be listed. Ask for fewer, or give the kernel no number of levels."
                .formatted(levels, manifold));
      }
      List<double[]> values =
          spectra.stream().map(own -> own.forEachFunction(own.eigenvalues())).toList();
      int limiting = -1;
      double span = Double.POSITIVE_INFINITY;
      for (int factor = 0; factor < taken.length; factor++) {
        double[] own = values.get(factor);
        if (taken[factor] < sources.get(factor).levelCount()
            && own[own.length - 1] - own[0] < span) {
          span = own[own.length - 1] - own[0];
          limiting = factor;
        }
      }
      List<Mode> modes = new ArrayList<>();
      collect(values, new int[taken.length], 0, 0, span * (1 - 1e-8), modes);
      List<List<Mode>> groups = group(modes);
      if (groups.size() >= levels) {
        return assemble(spectra, groups.subList(0, levels));
      }
      if (limiting < 0) {
        throw new BeltramiException(
            "Asked for " + levels + " levels, but " + manifold + " has " + groups.size() + ".");
      }
      taken[limiting] =
          Math.min(sources.get(limiting).levelCount(), taken[limiting] + (taken[limiting] + 1) / 2);
    }
  }

  /** Adds every product whose eigenvalue exceeds the lowest by less than the room. */
  private void collect(
      List<double[]> values, int[] chosen, int factor, double sum, double room, List<Mode> modes) {
    if (factor == chosen.length) {
      if (keeps.test(chosen)) {
        modes.add(new Mode(sum, Arrays.stream(chosen).boxed().toList()));
      }
      return;
    }
    Work.checkInterrupt();
    double[] own = values.get(factor);
    for (int function = 0; function < own.length && own[function] - own[0] < room; function++) {
      chosen[factor] = function;
      collect(
          values, chosen, factor + 1, sum + own[function], room - (own[function] - own[0]), modes);
    }
  }

  private static List<List<Mode>> group(List<Mode> modes) {
    modes.sort(Comparator.comparingDouble(Mode::eigenvalue));
    List<List<Mode>> groups = new ArrayList<>();
    for (int from = 0, to = 1; from < modes.size(); from = to++) {
      while (to < modes.size()
          && modes.get(to).eigenvalue() <= modes.get(from).eigenvalue() * (1 + SAME)) {
        to++;
      }
      groups.add(modes.subList(from, to));
    }
    return groups;
  }

  private Spectrum assemble(List<Spectrum> spectra, List<List<Mode>> groups) {
    List<Mode> modes = groups.stream().flatMap(List::stream).toList();
    Features products =
        IntStream.range(0, spectra.size())
            .mapToObj(
                factor ->
                    product
                        .lift(spectra.get(factor).eigenfunctions(), factor)
                        .select(
                            modes.stream()
                                .mapToInt(mode -> mode.functions().get(factor))
                                .toArray()))
            .reduce(Features::times)
            .orElseThrow();
    Features scaled =
        amplitude == 1
            ? products
            : products.scale(modes.stream().mapToDouble(unused -> amplitude).toArray());
    return new ListedSpectrum(
        manifold,
        groups.stream().mapToDouble(group -> group.get(0).eigenvalue()).toArray(),
        groups.stream().mapToDouble(List::size).toArray(),
        () -> scaled);
  }
}
