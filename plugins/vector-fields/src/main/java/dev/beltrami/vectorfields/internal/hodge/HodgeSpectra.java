package dev.beltrami.vectorfields.internal.hodge;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Eigenfields;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.ListedSpectrum;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * The levels of some of the three classes of eigenfields, merged. Harmonic fields are the level at
 * zero. The kernels of one fit share one instance, which remembers what it has found.
 */
public final class HodgeSpectra implements DiscreteSpectrum {
  public static final List<Probe.Operator> CLASSES =
      List.of(Probe.Operator.CURL_FREE, Probe.Operator.DIVERGENCE_FREE, Probe.Operator.HARMONIC);

  private static final double SAME = 1e-11;

  public final Manifold manifold;
  public final Eigenfields eigenfields;

  /** The classes, by the operators that pick them out. */
  public final List<Probe.Operator> classes;

  private final Map<Integer, Spectrum> known = new ConcurrentHashMap<>();

  private HodgeSpectra(Manifold manifold, Eigenfields eigenfields, List<Probe.Operator> classes) {
    this.manifold = manifold;
    this.eigenfields = eigenfields;
    this.classes = classes;
  }

  public static HodgeSpectra all(Manifold manifold) {
    return new HodgeSpectra(manifold, Eigenfields.of(manifold), CLASSES);
  }

  /** The same manifold's fields of one class. */
  public HodgeSpectra only(Probe.Operator part) {
    return new HodgeSpectra(manifold, eigenfields, List.of(part));
  }

  public boolean has(Probe.Operator part) {
    return classes.contains(part);
  }

  public Features harmonic() {
    return has(Probe.Operator.HARMONIC) ? eigenfields.harmonic() : Features.none();
  }

  /** How many fields there are for each scalar eigenfunction, at large eigenvalues. */
  public int components() {
    return (has(Probe.Operator.CURL_FREE) ? 1 : 0)
        + (has(Probe.Operator.DIVERGENCE_FREE) ? (isFlow() ? 1 : manifold.dimension() - 1) : 0);
  }

  /** Whether the fields are flows on the edges of a graph, with one number at each point. */
  public boolean isFlow() {
    return manifold.dimension() == 0;
  }

  @Override
  public int zeroLevels() {
    return Math.min(1, harmonic().size());
  }

  @Override
  public int defaultLevels() {
    return Math.min(
        zeroLevels() + eigenfields.defaultLevels(),
        merged(eigenfields.defaultLevels()).eigenvalues().length);
  }

  @Override
  public Spectrum spectrum(int levels) {
    int above = levels - zeroLevels();
    Spectrum spectrum = merged(above);
    int found = spectrum.eigenvalues().length - zeroLevels();
    if (found < above) {
      throw new BeltramiException(
          "Asked for "
              + above
              + " levels of eigenfields, but "
              + manifold
              + " has "
              + found
              + ". Ask for fewer, or leave levels(…) out.");
    }
    return spectrum;
  }

  /** The harmonic fields and so many levels above them, or all if there are fewer. */
  private Spectrum merged(int above) {
    return known.computeIfAbsent(
        above,
        unused -> {
          List<Spectrum> parts = new ArrayList<>();
          Features harmonic = harmonic();
          if (harmonic.size() > 0) {
            parts.add(
                new ListedSpectrum(
                    manifold, new double[1], new double[] {harmonic.size()}, () -> harmonic));
          }
          if (above > 0 && has(Probe.Operator.CURL_FREE)) {
            parts.add(eigenfields.curlFree(above));
          }
          if (above > 0 && has(Probe.Operator.DIVERGENCE_FREE)) {
            parts.add(eigenfields.divergenceFree(above));
          }
          return merge(parts, zeroLevels() + above);
        });
  }

  /** One level of one class, whose fields begin at a column of all classes side by side. */
  private record Member(int part, int level, double eigenvalue, double size, double column) {}

  /**
   * Equal eigenvalues of different classes share a level. On a mesh, equal ones of one class do
   * not.
   */
  private Spectrum merge(List<Spectrum> parts, int most) {
    List<Deque<Member>> queues = new ArrayList<>();
    double column = 0;
    for (int part = 0; part < parts.size(); part++) {
      double[] eigenvalues = parts.get(part).eigenvalues();
      double[] sizes = parts.get(part).multiplicities();
      queues.add(new ArrayDeque<>());
      for (int level = 0; level < sizes.length; column += sizes[level++]) {
        queues.get(part).add(new Member(part, level, eigenvalues[level], sizes[level], column));
      }
    }
    List<List<Member>> levels = new ArrayList<>();
    queues.removeIf(Deque::isEmpty);
    while (levels.size() < most && !queues.isEmpty()) {
      double lowest =
          queues.stream().mapToDouble(queue -> queue.element().eigenvalue()).min().orElseThrow();
      levels.add(
          queues.stream()
              .filter(queue -> queue.element().eigenvalue() <= lowest * (1 + SAME))
              .map(Deque::remove)
              .toList());
      queues.removeIf(Deque::isEmpty);
    }
    return assemble(parts, levels);
  }

  private Spectrum assemble(List<Spectrum> parts, List<List<Member>> levels) {
    double[] sizes =
        levels.stream()
            .mapToDouble(level -> level.stream().mapToDouble(Member::size).sum())
            .toArray();
    int[] lengths = parts.stream().mapToInt(part -> part.eigenvalues().length).toArray();
    Supplier<Features> fields =
        () ->
            Features.concat(parts.stream().map(Spectrum::eigenfunctions).toList())
                .select(
                    levels.stream()
                        .flatMap(List::stream)
                        .flatMapToInt(
                            member ->
                                IntStream.range(
                                    (int) member.column(), (int) (member.column() + member.size())))
                        .toArray());
    return new ListedSpectrum(
        manifold,
        levels.stream().mapToDouble(level -> level.get(0).eigenvalue()).toArray(),
        sizes,
        fields) {
      @Override
      public Covariance covariance(double[] shares) {
        double[][] own = Arrays.stream(lengths).mapToObj(double[]::new).toArray(double[][]::new);
        for (int level = 0; level < sizes.length; level++) {
          for (Member member : levels.get(level)) {
            own[member.part()][member.level()] = shares[level] * member.size() / sizes[level];
          }
        }
        List<Covariance> terms =
            IntStream.range(0, own.length)
                .filter(part -> lengths[part] > 0)
                .mapToObj(part -> parts.get(part).covariance(own[part]))
                .toList();
        return terms.size() == 1 ? terms.get(0) : Covariances.sum(terms);
      }
    };
  }

  /**
   * The most levels above zero, and at least one, that have no more than so many fields. Each try
   * on a mesh is an eigenproblem, so there the answer is read off the default levels.
   */
  public int levelsAboveZeroWithin(int fields) {
    boolean endless =
        manifold.require(DiscreteSpectrum.class, "A sum over levels").levelCount()
            == Integer.MAX_VALUE;
    return Math.max(
        1, levelsWithin(fields, endless ? levelCount() : defaultLevels()) - zeroLevels());
  }
}
