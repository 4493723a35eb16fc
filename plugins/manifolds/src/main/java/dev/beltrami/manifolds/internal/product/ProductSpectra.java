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
import org.jspecify.annotations.Nullable;

/**
 * The spectrum of a product: eigenvalues are sums and eigenfunctions are products, and equal sums
 * form one level. A quotient of a product keeps only the products that its symmetry leaves alone.
 */
public final class ProductSpectra {
  private static final double SAME = 1e-11;
  private static final double MOST_FUNCTIONS = 1e7;

  private final Manifold manifold;
  private final Factored product;
  private final @Nullable Predicate<List<Integer>> keeps;
  private final double amplitude;
  private final Map<Integer, Spectrum> known = new ConcurrentHashMap<>();

  /** The spectrum of a manifold that is the product of these factors. */
  public ProductSpectra(Manifold manifold, Factored product) {
    this(manifold, product, null, 1);
  }

  /**
   * The spectrum of a quotient of the product of these factors.
   *
   * @param keeps tests the number of each factor's eigenfunction
   * @param amplitude scales every product, for the quotient's smaller volume
   */
  public ProductSpectra(
      Manifold manifold,
      Factored product,
      @Nullable Predicate<List<Integer>> keeps,
      double amplitude) {
    this.manifold = manifold;
    this.product = product;
    this.keeps = keeps;
    this.amplitude = amplitude;
  }

  /** One level of each factor, or one eigenfunction of each, with the sum of their eigenvalues. */
  private record Choice(double eigenvalue, List<Integer> indices) {}

  /** A level of the product: the choices of levels that it holds, and its multiplicity. */
  private record Level(List<Choice> choices, double size) {}

  public Spectrum spectrum(int levels) {
    Spectrum spectrum = atMost(DiscreteSpectrum.requireLevels(levels));
    int found = spectrum.eigenvalues().length;
    if (found < levels) {
      throw new BeltramiException(
          "Asked for " + levels + " levels, but " + manifold + " has " + found + ".");
    }
    return spectrum;
  }

  /** As {@link DiscreteSpectrum#levelsWithin}, also if the levels end sooner than the limit. */
  public int levelsWithin(int functions, int mostLevels) {
    return find(mostLevels, functions).size();
  }

  private Spectrum atMost(int levels) {
    return known.computeIfAbsent(levels, count -> assemble(find(count, Double.POSITIVE_INFINITY)));
  }

  /** The lowest levels of each factor: so many, or all that it has. */
  private List<Spectrum> ofFactors(int[] levels) {
    return IntStream.range(0, levels.length)
        .mapToObj(factor -> atMost(product.factors().get(factor), levels[factor]))
        .toList();
  }

  /** A factor that is a product itself does not know beforehand how many levels it has. */
  private static Spectrum atMost(Manifold factor, int levels) {
    DiscreteSpectrum source = factor.require(DiscreteSpectrum.class, "The spectrum of a product");
    return factor
        .capability(ProductSpectra.class)
        .map(inner -> inner.atMost(levels))
        .orElseGet(() -> source.spectrum(Math.min(levels, source.levelCount())));
  }

  /**
   * The lowest levels, within a limit on their number and one on their eigenfunctions. It takes
   * more levels of whichever factor ends lowest, until enough sums are known to be complete.
   */
  private List<Level> find(int mostLevels, double mostFunctions) {
    int[] taken = product.factors().stream().mapToInt(unused -> 2).toArray();
    while (true) {
      List<Spectrum> spectra = ofFactors(taken);
      List<double[]> values = spectra.stream().map(Spectrum::eigenvalues).toList();
      List<double[]> sizes = spectra.stream().map(Spectrum::multiplicities).toList();
      int limiting = -1;
      double span = Double.POSITIVE_INFINITY;
      for (int factor = 0; factor < taken.length; factor++) {
        double[] own = values.get(factor);
        if (own.length == taken[factor] && own[own.length - 1] - own[0] < span) {
          span = own[own.length - 1] - own[0];
          limiting = factor;
        }
      }
      List<Choice> choices = new ArrayList<>();
      collect(values, new int[taken.length], 0, 0, span * (1 - 1e-8), choices);
      List<Level> levels = new ArrayList<>();
      double functions = 0;
      for (List<Choice> group : group(choices)) {
        double size = keeps == null ? size(group, sizes) : functions(group, sizes).size();
        functions += size;
        if (levels.size() >= mostLevels || functions > mostFunctions) {
          return levels;
        } else if (size > 0) {
          levels.add(new Level(group, size));
        }
      }
      if (levels.size() >= mostLevels || limiting < 0) {
        return levels;
      }
      taken[limiting] += (taken[limiting] + 1) / 2;
    }
  }

  /** Adds every choice of levels whose eigenvalue exceeds the lowest by less than the room. */
  private static void collect(
      List<double[]> values,
      int[] chosen,
      int factor,
      double sum,
      double room,
      List<Choice> choices) {
    if (factor == chosen.length) {
      choices.add(new Choice(sum, Arrays.stream(chosen).boxed().toList()));
      return;
    }
    Work.checkInterrupt();
    double[] own = values.get(factor);
    for (int level = 0; level < own.length && own[level] - own[0] < room; level++) {
      chosen[factor] = level;
      collect(values, chosen, factor + 1, sum + own[level], room - (own[level] - own[0]), choices);
    }
  }

  private static List<List<Choice>> group(List<Choice> choices) {
    choices.sort(Comparator.comparingDouble(Choice::eigenvalue));
    List<List<Choice>> groups = new ArrayList<>();
    for (int from = 0, to = 1; from < choices.size(); from = to++) {
      while (to < choices.size()
          && choices.get(to).eigenvalue() <= choices.get(from).eigenvalue() * (1 + SAME)) {
        to++;
      }
      groups.add(choices.subList(from, to));
    }
    return groups;
  }

  /** The number of eigenfunctions in these choices of levels, which may be far too many to list. */
  private static double size(List<Choice> group, List<double[]> sizes) {
    double sum = 0;
    for (Choice choice : group) {
      double size = 1;
      for (int factor = 0; factor < sizes.size(); factor++) {
        size *= sizes.get(factor)[choice.indices.get(factor)];
      }
      sum += size;
    }
    return sum;
  }

  /** Those eigenfunctions, by eigenvalue and then by their number in each factor in turn. */
  private List<Choice> functions(List<Choice> group, List<double[]> sizes) {
    List<Choice> functions = new ArrayList<>();
    Comparator<Choice> order = Comparator.comparingDouble(Choice::eigenvalue);
    for (int factor = 0; factor < sizes.size(); factor++) {
      int own = factor;
      order = order.thenComparing(choice -> choice.indices.get(own));
    }
    group.forEach(levels -> expand(levels, sizes, new ArrayList<>(), functions));
    functions.sort(order);
    return functions;
  }

  private void expand(
      Choice levels, List<double[]> sizes, List<Integer> chosen, List<Choice> functions) {
    int factor = chosen.size();
    if (factor == sizes.size()) {
      if (keeps == null || keeps.test(chosen)) {
        functions.add(new Choice(levels.eigenvalue, List.copyOf(chosen)));
      }
      return;
    }
    Work.checkInterrupt();
    int level = levels.indices.get(factor);
    int first = (int) Arrays.stream(sizes.get(factor), 0, level).sum();
    for (int member = 0; member < sizes.get(factor)[level]; member++) {
      chosen.add(first + member);
      expand(levels, sizes, chosen, functions);
      chosen.remove(factor);
    }
  }

  /** From no more levels of each factor than are used, since the next may be too large to list. */
  private Spectrum assemble(List<Level> levels) {
    int[] used = new int[product.factors().size()];
    for (Level level : levels) {
      level.choices.forEach(
          choice ->
              Arrays.setAll(
                  used, factor -> Math.max(used[factor], choice.indices.get(factor) + 1)));
    }
    List<Spectrum> spectra = ofFactors(used);
    return new ListedSpectrum(
        manifold,
        levels.stream().mapToDouble(level -> level.choices.get(0).eigenvalue).toArray(),
        levels.stream().mapToDouble(Level::size).toArray(),
        () -> eigenfunctions(spectra, levels));
  }

  private Features eigenfunctions(List<Spectrum> spectra, List<Level> levels) {
    if (levels.stream().mapToDouble(Level::size).sum() > MOST_FUNCTIONS
        || !spectra.stream().allMatch(Spectrum::isListable)) {
      throw new BeltramiException(
          "%d levels of %s have more eigenfunctions than can be listed. Ask for fewer, or give the kernel no number of levels."
              .formatted(levels.size(), manifold));
    }
    List<double[]> sizes = spectra.stream().map(Spectrum::multiplicities).toList();
    List<Choice> functions =
        levels.stream().flatMap(level -> functions(level.choices, sizes).stream()).toList();
    Features products =
        IntStream.range(0, spectra.size())
            .mapToObj(
                factor ->
                    product
                        .lift(spectra.get(factor).eigenfunctions(), factor)
                        .select(
                            functions.stream().mapToInt(own -> own.indices.get(factor)).toArray()))
            .reduce(Features::times)
            .orElseThrow();
    return amplitude == 1
        ? products
        : products.scale(functions.stream().mapToDouble(unused -> amplitude).toArray());
  }
}
