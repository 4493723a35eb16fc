package dev.beltrami.geometry.internal.spectra;

import dev.beltrami.Seeds;
import dev.beltrami.Work;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Eigenfields;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/**
 * The fields without divergence on a product. Each is a product of one eigenfunction on every
 * factor, in which either one factor gives such a field in place of its function, or the factors'
 * gradients are mixed so that their divergences cancel.
 */
final class ProductFields {
  private static final double SAME = 1e-11;
  private static final int NO_OWNER = -1;

  private final Manifold manifold;
  private final Factored product;
  private final List<Eigenfields> eigenfields;

  ProductFields(Manifold manifold, Factored product) {
    this.manifold = manifold;
    this.product = product;
    eigenfields = product.factors().stream().map(Eigenfields::of).toList();
  }

  /** What one factor offers: all its functions and fields with an eigenvalue below its bound. */
  private record FactorBasis(
      Features functions,
      List<Double> functionValues,
      Features fields,
      List<Double> fieldValues,
      double bound) {}

  /**
   * One field of the product.
   *
   * @param owner the factor whose choice is a field, if any
   * @param mixture otherwise, the weight of each factor's gradient
   */
  private record ProductField(
      double eigenvalue, List<Integer> choices, int owner, List<Double> mixture) {}

  Features harmonic() {
    List<FactorBasis> factors =
        IntStream.range(0, eigenfields.size()).mapToObj(factor -> factor(factor, 0)).toList();
    return features(factors, modes(factors, Double.MIN_NORMAL));
  }

  /**
   * Takes more levels of the factor that ends lowest, until enough sums are known to be complete.
   */
  Spectrum divergenceFree(int levels) {
    int[] taken = eigenfields.stream().mapToInt(unused -> 1).toArray();
    List<FactorBasis> factors =
        IntStream.range(0, taken.length)
            .mapToObj(factor -> factor(factor, 1))
            .collect(Collectors.toCollection(ArrayList::new));
    while (true) {
      int limiting =
          IntStream.range(0, taken.length)
              .boxed()
              .min(Comparator.comparingDouble(factor -> factors.get(factor).bound()))
              .orElseThrow();
      double bound = factors.get(limiting).bound();
      List<List<ProductField>> groups = group(modes(factors, bound * (1 - 1e-8)));
      if (groups.size() >= levels || Double.isInfinite(bound)) {
        List<List<ProductField>> kept = groups.subList(0, Math.min(levels, groups.size()));
        return new ListedSpectrum(
            manifold,
            kept.stream().mapToDouble(group -> group.get(0).eigenvalue()).toArray(),
            kept.stream().mapToDouble(List::size).toArray(),
            () ->
                DerivedEigenfields.inClass(
                    features(factors, kept.stream().flatMap(List::stream).toList()),
                    Probe.Operator.DIVERGENCE_FREE));
      }
      taken[limiting] += (taken[limiting] + 1) / 2;
      factors.set(limiting, factor(limiting, taken[limiting]));
    }
  }

  /** A factor with its levels at zero, and so many above. */
  private FactorBasis factor(int factor, int levels) {
    DiscreteSpectrum source =
        product.factors().get(factor).require(DiscreteSpectrum.class, "A product's eigenfields");
    int asked = Math.max(1, source.zeroLevels() + levels);
    Spectrum scalar = source.spectrum(Math.min(asked, source.levelCount()));
    Features harmonic = eigenfields.get(factor).harmonic();
    List<Double> functionValues = valueOfEach(scalar);
    List<Double> fieldValues = new ArrayList<>(Collections.nCopies(harmonic.size(), 0.0));
    double bound =
        asked < source.levelCount() ? Collections.max(functionValues) : Double.POSITIVE_INFINITY;
    if (levels == 0) {
      return new FactorBasis(scalar.eigenfunctions(), functionValues, harmonic, fieldValues, bound);
    }
    Spectrum solenoidal = eigenfields.get(factor).divergenceFree(levels);
    fieldValues.addAll(valueOfEach(solenoidal));
    return new FactorBasis(
        scalar.eigenfunctions(),
        functionValues,
        Features.concat(List.of(harmonic, solenoidal.eigenfunctions())),
        fieldValues,
        solenoidal.eigenvalues().length == levels
            ? Math.min(bound, Collections.max(fieldValues))
            : bound);
  }

  private static List<Double> valueOfEach(Spectrum spectrum) {
    return Arrays.stream(spectrum.forEachFunction(spectrum.eigenvalues())).boxed().toList();
  }

  /** Every mode with an eigenvalue below the bound. */
  private static List<ProductField> modes(List<FactorBasis> factors, double bound) {
    List<ProductField> modes = new ArrayList<>();
    for (int owner = NO_OWNER; owner < factors.size(); owner++) {
      collect(factors, owner, new ArrayList<>(), 0, bound, modes);
    }
    return modes;
  }

  private static void collect(
      List<FactorBasis> factors,
      int owner,
      List<Integer> choices,
      double sum,
      double bound,
      List<ProductField> modes) {
    if (choices.size() == factors.size()) {
      if (owner == NO_OWNER) {
        addMixtures(factors, List.copyOf(choices), modes);
      } else {
        modes.add(new ProductField(sum, List.copyOf(choices), owner, List.of()));
      }
      return;
    }
    Work.checkInterrupt();
    FactorBasis factor = factors.get(choices.size());
    List<Double> values = choices.size() == owner ? factor.fieldValues() : factor.functionValues();
    for (int choice = 0; choice < values.size() && sum + values.get(choice) < bound; choice++) {
      choices.add(choice);
      collect(factors, owner, choices, sum + values.get(choice), bound, modes);
      choices.remove(choices.size() - 1);
    }
  }

  /**
   * Gram–Schmidt against the whole gradient: with s the sum of the eigenvalues before a factor's λ,
   * the field (λ ∇_before − s ∇_own) / √(s λ (s + λ)) has unit norm and no divergence.
   */
  private static void addMixtures(
      List<FactorBasis> factors, List<Integer> choices, List<ProductField> modes) {
    double[] values =
        IntStream.range(0, factors.size())
            .mapToDouble(factor -> factors.get(factor).functionValues().get(choices.get(factor)))
            .toArray();
    double[] sums = Seeds.cumulative(values);
    for (int own = 1; own < values.length; own++) {
      double norm = Math.sqrt(sums[own - 1] * values[own] * sums[own]);
      if (norm > 0) {
        List<Double> mixture = new ArrayList<>(Collections.nCopies(own, values[own] / norm));
        mixture.add(-sums[own - 1] / norm);
        modes.add(new ProductField(sums[values.length - 1], choices, NO_OWNER, mixture));
      }
    }
  }

  /** The levels above zero. */
  private static List<List<ProductField>> group(List<ProductField> modes) {
    List<List<ProductField>> groups = new ArrayList<>();
    double level = 0;
    for (ProductField mode :
        modes.stream()
            .filter(one -> one.eigenvalue() > 0)
            .sorted(Comparator.comparingDouble(ProductField::eigenvalue))
            .toList()) {
      if (mode.eigenvalue() > level * (1 + SAME)) {
        level = mode.eigenvalue();
        groups.add(new ArrayList<>());
      }
      groups.get(groups.size() - 1).add(mode);
    }
    return groups;
  }

  private Features features(List<FactorBasis> factors, List<ProductField> modes) {
    return Features.of(
        modes.size(),
        probe -> {
          DMatrixRMaj vectors = Matrices.zeros(probe.rows(), modes.size());
          vectors.fill(1);
          int first = 0;
          for (int factor = 0; factor < factors.size(); factor++) {
            Points points = product.project(probe.points(), factor);
            multiply(vectors, modes, factor, factors.get(factor), points, first);
            first += points.manifold().dimension();
          }
          return vectors;
        });
  }

  /** Multiplies one factor in: its vectors into its own components, its values into the others. */
  private void multiply(
      DMatrixRMaj vectors,
      List<ProductField> modes,
      int place,
      FactorBasis factor,
      Points points,
      int first) {
    DMatrixRMaj values = factor.functions().at(points);
    DMatrixRMaj gradients = factor.functions().at(Probe.gradients(points));
    DMatrixRMaj fields = factor.fields().at(Probe.vectors(points));
    int own = points.manifold().dimension();
    for (int column = 0; column < modes.size(); column++) {
      ProductField mode = modes.get(column);
      int choice = mode.choices().get(place);
      boolean owns = mode.owner() == place;
      double weight = place < mode.mixture().size() ? mode.mixture().get(place) : 0;
      for (int row = 0; row < vectors.numRows; row++) {
        int point = row / manifold.dimension();
        int component = row % manifold.dimension() - first;
        int ownRow = point * own + component;
        vectors.data[row * vectors.numCols + column] *=
            component >= 0 && component < own
                ? owns ? fields.get(ownRow, choice) : weight * gradients.get(ownRow, choice)
                : owns ? 0 : values.get(point, choice);
      }
    }
  }
}
