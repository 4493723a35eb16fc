package dev.beltrami.inference.internal.model;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * The design matrix H of a trend on some data. Its columns are 1, each number scaled to [−1, 1],
 * and an indicator of each category but the first in alphabetical order.
 *
 * @param levels the categories that the data have, in each column of categories
 */
public record Design(List<Term> terms, Map<String, SortedSet<String>> levels) implements Features {
  public static final Design NONE = new Design(List.of(), Map.of());

  private static final Term INTERCEPT = new Term(Trend.INTERCEPT, null, -1, 1);

  /** A column that keeps less than this of its square beside the earlier ones depends on them. */
  private static final double COLLINEAR = 1e-11;

  /** One column of H. A number has no level, and an indicator's range leaves it as it is. */
  public record Term(String column, @Nullable String level, double least, double most) {
    String name() {
      return level == null ? column : column + "=" + level;
    }

    double centre() {
      return least / 2 + most / 2;
    }

    /** Differences in the last digits do not count. */
    boolean isConstant() {
      return most - least <= 1e-14 * Math.abs(centre());
    }

    double scale() {
      return isConstant() ? 1 : most / 2 - least / 2;
    }
  }

  /** For points that a trend has {@linkplain Trend#complete completed}. */
  public static Design of(Trend trend, ObservedData data) {
    if (!trend.isPresent()) {
      return NONE;
    }
    Design design = new Design(List.of(INTERCEPT), Map.of());
    for (Probe probe : data.probes()) {
      for (String name : trend.names()) {
        design = design.union(ofColumn(probe.points(), name));
      }
    }
    return design;
  }

  private static Design ofColumn(Points points, String name) {
    if (points.isCategorical(name)) {
      return new Design(List.of(), Map.of(name, new TreeSet<>(List.of(points.categories(name)))));
    }
    DoubleSummaryStatistics range = Arrays.stream(points.column(name)).summaryStatistics();
    return new Design(List.of(new Term(name, null, range.getMin(), range.getMax())), Map.of());
  }

  /** The design of both sets of data together: numbers first, and then categories. */
  public Design union(Design other) {
    Map<String, Term> numbers = new LinkedHashMap<>();
    Map<String, SortedSet<String>> allLevels = new LinkedHashMap<>();
    for (Design design : List.of(this, other)) {
      design.terms.stream()
          .filter(term -> term.level == null)
          .forEach(
              term ->
                  numbers.merge(
                      term.column,
                      term,
                      (one, two) ->
                          new Term(
                              one.column,
                              null,
                              Math.min(one.least, two.least),
                              Math.max(one.most, two.most))));
      design.levels.forEach(
          (name, own) -> allLevels.computeIfAbsent(name, unused -> new TreeSet<>()).addAll(own));
    }
    List<Term> all = new ArrayList<>(numbers.values());
    allLevels.forEach(
        (name, own) ->
            own.stream().skip(1).forEach(level -> all.add(new Term(name, level, -1, 1))));
    return new Design(List.copyOf(all), allLevels);
  }

  @Override
  public int size() {
    return terms.size();
  }

  public List<String> names() {
    return terms.stream().map(Term::name).toList();
  }

  @Override
  public DMatrixRMaj at(Probe probe) {
    DMatrixRMaj matrix = Matrices.zeros(probe.rows(), size());
    for (int column = 0; column < size() && probe.operator() == Probe.Operator.VALUE; column++) {
      CommonOps_DDRM.insert(
          Matrices.column(values(terms.get(column), probe.points())), matrix, 0, column);
    }
    return matrix;
  }

  private static double[] values(Term term, Points points) {
    if (term.equals(INTERCEPT)) {
      return Columns.filled(points.size(), 1);
    } else if (term.level != null) {
      return Arrays.stream(points.categories(term.column))
          .mapToDouble(level -> level.equals(term.level) ? 1 : 0)
          .toArray();
    }
    return Arrays.stream(points.column(term.column))
        .map(value -> (value - term.centre()) / term.scale())
        .toArray();
  }

  /** HᵀH. */
  public DMatrixRMaj gram(ObservedData data) {
    List<ObservedData.Piece> pieces = size() == 0 ? List.of() : data.pieces(size());
    return Dense.algebra()
        .gram(size(), pieces.size(), piece -> at(pieces.get(piece).block().get().probe));
  }

  /** The Cholesky factor of HᵀK⁻¹H, or an error if it is singular under this kernel. */
  public DMatrixRMaj factor(DMatrixRMaj whitenedGram, Kernel kernel) {
    return Dense.algebra()
        .cholesky(whitenedGram)
        .orElseThrow(
            () ->
                new BeltramiException(
                    "Under the kernel %s the trend's columns %s are collinear to within rounding error. Leave one of them out."
                        .formatted(kernel, names())));
  }

  /** Fails if the points have a category that the data lack. */
  public void requireKnownLevels(Points points) {
    levels.forEach(
        (name, known) -> {
          for (String level : points.categories(name)) {
            if (!known.contains(level)) {
              throw new BeltramiException(
                  "The column \"%s\" has the category \"%s\", which was not among the observations, so its effect is not known. The observed categories are %s."
                      .formatted(name, level, String.join(", ", known)));
            }
          }
        });
  }

  /** Fails, and names the columns, unless data with this HᵀH determine every coefficient. */
  public void requireIndependent(DMatrixRMaj gram) {
    if (size() > 0 && !(gram.get(0, 0) > 0)) {
      throw new BeltramiException(
          "A trend has a flat prior, so it needs observed values. For samples of a prior, leave the trend out.");
    }
    Stream.concat(
            terms.stream().filter(Term::isConstant).map(Term::column),
            levels.keySet().stream()
                .filter(name -> levels.getOrDefault(name, new TreeSet<>()).size() < 2))
        .findFirst()
        .ifPresent(
            name -> {
              throw new BeltramiException(
                  "The column \"%s\" of the trend is constant, so its effect cannot be told from the intercept. Leave it out."
                      .formatted(name));
            });
    dependencies(gram)
        .forEach(
            (column, others) -> {
              throw new BeltramiException(
                  "The trend's columns are collinear: on these data \"%s\" is a linear combination of %s. Leave one of them out."
                      .formatted(
                          terms.get(column).name(),
                          others.stream()
                              .map(other -> '"' + terms.get(other).name() + '"')
                              .collect(Collectors.joining(", "))));
            });
  }

  /** Fails if some observation alone determines a coefficient, and so cannot be left out. */
  public void requireReplicated(ObservedData data) {
    if (size() == 0) {
      return;
    }
    DMatrixRMaj lower = Dense.algebra().cholesky(gram(data)).orElseThrow();
    for (ObservedData.Piece piece : data.pieces(size())) {
      double[] leverages =
          Columns.squares(
              Dense.algebra()
                  .solve(lower, false, Matrices.transpose(at(piece.block().get().probe))));
      for (int row = 0; row < leverages.length; row++) {
        if (leverages[row] > 1 - 1e-9) {
          throw new BeltramiException(
              "Observation %d alone determines a coefficient of the trend, so it cannot be predicted from the others. If it is the only one of its category, merge that category with another."
                  .formatted(piece.firstRow() + row));
        }
      }
    }
  }

  /** Without the columns that data with this HᵀH do not determine. */
  Design independentPart(DMatrixRMaj gram) {
    Set<Integer> dependent = dependencies(gram).keySet();
    return new Design(
        IntStream.range(0, size())
            .filter(column -> !dependent.contains(column))
            .mapToObj(terms::get)
            .toList(),
        levels);
  }

  /**
   * The earlier columns that each dependent column is made of, by Goodnight's sweep: once some
   * columns are swept, the matrix has the regressions of the others on them, and their residuals.
   */
  private Map<Integer, List<Integer>> dependencies(DMatrixRMaj gram) {
    Map<Integer, List<Integer>> found = new TreeMap<>();
    DMatrixRMaj swept = gram.copy();
    for (int column = 0; column < size(); column++) {
      int own = column;
      double pivot = swept.get(own, own);
      if (pivot <= COLLINEAR * gram.get(own, own)) {
        found.put(
            own,
            IntStream.range(0, own)
                .filter(other -> !found.containsKey(other))
                .filter(
                    other ->
                        Math.pow(swept.get(other, own), 2) * gram.get(other, other)
                            > COLLINEAR * gram.get(own, own))
                .boxed()
                .toList());
        continue;
      }
      for (int later = own + 1; later < size(); later++) {
        double coefficient = swept.get(own, later) / pivot;
        for (int row = 0; row < size(); row++) {
          swept.add(row, later, -swept.get(row, own) * coefficient);
        }
        swept.set(own, later, coefficient);
      }
    }
    return found;
  }

  /** The matrix T that turns coefficients of H into those of the user's own columns. */
  public DMatrixRMaj toUserUnits() {
    DMatrixRMaj map = Matrices.zeros(size(), size());
    for (int column = 0; column < size(); column++) {
      Term term = terms.get(column);
      map.set(0, column, -term.centre() / term.scale());
      map.set(column, column, 1 / term.scale());
    }
    return map;
  }

  /** The logarithm of det T: what a prior that is flat in the user's units adds to the evidence. */
  public double logJacobian() {
    return -terms.stream().mapToDouble(term -> Math.log(term.scale())).sum();
  }

  /** The matrix M such that H M is the design of a {@link #union}, on this design's own data. */
  public DMatrixRMaj toColumnsOf(Design union) {
    DMatrixRMaj map = Matrices.zeros(size(), union.size());
    for (int column = 0; column < union.size(); column++) {
      Term wanted = union.terms.get(column);
      SortedSet<String> known = levels.get(wanted.column);
      boolean isFirstLevel = known != null && known.first().equals(wanted.level);
      map.set(0, column, isFirstLevel ? 1 : 0);
      for (int row = 0; row < size(); row++) {
        Term term = terms.get(row);
        if (term.name().equals(wanted.name())) {
          map.add(0, column, (term.centre() - wanted.centre()) / wanted.scale());
          map.add(row, column, term.scale() / wanted.scale());
        } else if (isFirstLevel && term.column.equals(wanted.column)) {
          map.set(row, column, -1);
        }
      }
    }
    return map;
  }
}
