package dev.beltrami.covariance.internal.composite;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Expansion;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Probe;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A sum of kernels on one manifold: the covariance of a sum of independent fields. */
public final class SumKernel extends CompositeKernel implements Savable {
  private SumKernel(Manifold manifold, List<Kernel> terms, List<String> labels) {
    super(manifold, terms, labels);
  }

  public static Kernel of(Kernel one, Kernel other) {
    List<Kernel> terms =
        Stream.of(one, other)
            .flatMap(
                term ->
                    term instanceof SumKernel sum && sum.labels.equals(numbers(sum.terms.size()))
                        ? sum.terms.stream()
                        : Stream.of(term))
            .toList();
    return new SumKernel(sharedManifold(one, other), terms, numbers(terms.size()));
  }

  public static Kernel named(Map<String, ? extends Kernel> named) {
    List<Kernel> terms = List.copyOf(named.values());
    if (terms.isEmpty()
        || named.keySet().stream().anyMatch(name -> name.isEmpty() || name.contains("."))) {
      throw new BeltramiException(
          "A sum needs at least one term, and names without a dot, not " + named.keySet() + ".");
    }
    terms.forEach(term -> sharedManifold(terms.get(0), term));
    return new SumKernel(terms.get(0).manifold(), terms, List.copyOf(named.keySet()));
  }

  /** The terms of a sum, and of the sums among them; or else the kernel itself. */
  public static List<Kernel> termsOf(Kernel kernel) {
    return kernel instanceof SumKernel sum
        ? sum.terms.stream().flatMap(term -> termsOf(term).stream()).toList()
        : List.of(kernel);
  }

  @Override
  Kernel withTerms(List<Kernel> others) {
    return new SumKernel(manifold(), others, labels);
  }

  @Override
  Covariance compose(List<? extends Covariance> parts) {
    return Covariances.sum(parts);
  }

  @Override
  public Covariance slope(String parameter) {
    return terms.get(termOf(parameter)).slope(ownName(parameter));
  }

  @Override
  public Features randomFeatures(int count, long seed) {
    return Features.concat(
        IntStream.range(0, terms.size())
            .mapToObj(
                term -> terms.get(term).randomFeatures(share(count), Seeds.derive(seed, term)))
            .toList());
  }

  @Override
  public Features features(int count) {
    return Features.concat(terms.stream().map(term -> term.features(share(count))).toList());
  }

  private int share(int count) {
    return count < 1 ? count : Math.max(1, count / terms.size());
  }

  /** Each term counts by its variance, averaged over a few points. */
  @Override
  public double droppedVariance() {
    Probe probe = probe(manifold().randomPoints(256, 0));
    double kept = 0;
    double whole = 0;
    for (Kernel term : terms) {
      double variance = Arrays.stream(term.diagonal(probe)).sum();
      kept += variance;
      whole += variance / (1 - term.droppedVariance());
    }
    return 1 - kept / whole;
  }

  @Override
  public double approximationError() {
    return terms.stream().mapToDouble(Kernel::approximationError).max().orElseThrow();
  }

  @Override
  public Optional<Expansion> expansion() {
    List<Expansion> parts = terms.stream().flatMap(term -> term.expansion().stream()).toList();
    if (parts.size() < terms.size()) {
      return Optional.empty();
    }
    return Optional.of(
        new Expansion() {
          @Override
          public Features basis() {
            return Features.concat(parts.stream().map(Expansion::basis).toList());
          }

          @Override
          public double[] variances() {
            return parts.stream()
                .flatMapToDouble(part -> Arrays.stream(part.variances()))
                .toArray();
          }

          @Override
          public double[] logSlopes(String parameter) {
            int owner = termOf(parameter);
            return IntStream.range(0, parts.size())
                .mapToObj(
                    term ->
                        term == owner
                            ? parts.get(term).logSlopes(ownName(parameter))
                            : new double[parts.get(term).basis().size()])
                .flatMapToDouble(Arrays::stream)
                .toArray();
          }
        });
  }

  @Override
  public SavedForm savedForm() {
    return SavedForm.of("sum").withTexts("labels", labels).withParts("terms", terms);
  }

  public static Kernel read(SavedForm form) {
    List<String> labels = form.texts("labels");
    List<Kernel> terms = form.parts("terms", Kernel.class);
    if (Set.copyOf(labels).size() != terms.size() || labels.size() != terms.size()) {
      throw new BeltramiException("Each term of a sum needs a label of its own.");
    }
    Map<String, Kernel> named = new LinkedHashMap<>();
    IntStream.range(0, terms.size()).forEach(term -> named.put(labels.get(term), terms.get(term)));
    return named(named);
  }

  @Override
  public String toString() {
    return terms.stream().map(Kernel::toString).collect(Collectors.joining(" + ", "(", ")"));
  }
}
