package dev.beltrami.covariance.internal.composite;

import dev.beltrami.BeltramiException;
import dev.beltrami.Seeds;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.saving.Savable;
import dev.beltrami.saving.SavedForm;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** A product of kernels: all on one manifold, or one on each factor of a product manifold. */
public final class ProductKernel extends CompositeKernel implements Savable {
  /** Present if each term lives on its own factor. */
  private final @Nullable Factored factored;

  private ProductKernel(Manifold manifold, @Nullable Factored factored, List<Kernel> terms) {
    super(manifold, terms, numbers(terms.size()));
    if (terms.stream().anyMatch(Kernel::isForVectors)) {
      throw new BeltramiException(
          "Vector kernels cannot be multiplied. Multiply scalar kernels first, and then project them.");
    }
    this.factored = factored;
  }

  public static Kernel pointwise(Kernel one, Kernel other) {
    return new ProductKernel(
        sharedManifold(one, other),
        null,
        Stream.of(one, other)
            .flatMap(
                term ->
                    term instanceof ProductKernel product && product.factored == null
                        ? product.terms.stream()
                        : Stream.of(term))
            .toList());
  }

  public static Kernel separable(Manifold product, List<Kernel> terms) {
    Factored factored = product.require(Factored.class, "A separable kernel");
    List<Manifold> homes = terms.stream().map(Kernel::manifold).toList();
    if (!homes.equals(factored.factors())) {
      throw new BeltramiException(
          "A separable kernel on "
              + product
              + " needs kernels on "
              + factored.factors()
              + ", in this order, not on "
              + homes
              + ".");
    }
    return new ProductKernel(product, factored, terms);
  }

  @Override
  Kernel withTerms(List<Kernel> others) {
    return new ProductKernel(manifold(), factored, others);
  }

  @Override
  Covariance compose(List<? extends Covariance> parts) {
    return factored != null
        ? factored.separable(parts)
        : parts.stream().map(Covariance.class::cast).reduce(Covariances::product).orElseThrow();
  }

  /** In each later term one variance is held, which leaves the ratios within a sum free. */
  @Override
  public List<Parameter> parameters() {
    List<Parameter> parameters = new ArrayList<>();
    Set<String> termsHeld = new HashSet<>(Set.of("1"));
    for (Parameter parameter : super.parameters()) {
      String term = parameter.name().substring(0, parameter.name().indexOf('.'));
      boolean redundant = parameter.kind() == Parameter.Kind.VARIANCE && termsHeld.add(term);
      parameters.add(
          redundant
              ? new Parameter(
                  parameter.name(),
                  parameter.value(),
                  parameter.kind(),
                  parameter.lower(),
                  parameter.upper(),
                  false)
              : parameter);
    }
    return List.copyOf(parameters);
  }

  @Override
  public Covariance slope(String parameter) {
    List<Covariance> parts = new ArrayList<>(terms);
    int term = termOf(parameter);
    parts.set(term, terms.get(term).slope(ownName(parameter)));
    return compose(parts);
  }

  @Override
  public DMatrixRMaj distances(String parameter, Points x, Points z) {
    int term = termOf(parameter);
    return factored == null
        ? super.distances(parameter, x, z)
        : super.distances(parameter, factored.project(x, term), factored.project(z, term));
  }

  /** The tensor product of the terms' features (Hutchinson et al., 2021, Appendix B). */
  @Override
  public Features randomFeatures(int count, long seed) {
    return tensor(term -> terms.get(term).randomFeatures(share(count), Seeds.derive(seed, term)));
  }

  @Override
  public Features features(int count) {
    return tensor(term -> terms.get(term).features(share(count)));
  }

  private int share(int count) {
    return count < 1 ? count : (int) (Math.pow(count, 1.0 / terms.size()) + 1e-9);
  }

  private Features tensor(IntFunction<Features> own) {
    return IntStream.range(0, terms.size())
        .mapToObj(term -> factored == null ? own.apply(term) : factored.lift(own.apply(term), term))
        .reduce(Features::tensor)
        .orElseThrow();
  }

  @Override
  public double droppedVariance() {
    return 1
        - terms.stream()
            .mapToDouble(term -> 1 - term.droppedVariance())
            .reduce(1, (one, other) -> one * other);
  }

  @Override
  public double approximationError() {
    return terms.stream().mapToDouble(Kernel::approximationError).sum();
  }

  @Override
  public SavedForm savedForm() {
    return (factored == null
            ? SavedForm.of("pointwise-product")
            : SavedForm.of("separable").withPart("manifold", manifold()))
        .withParts("terms", terms);
  }

  @Override
  public String toString() {
    return terms.stream()
        .map(Kernel::toString)
        .collect(Collectors.joining(factored == null ? " × " : " ⊗ "));
  }
}
