package dev.beltrami.testkit;

import static org.junit.jupiter.api.Assertions.fail;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.beltrami.Numbers;
import dev.beltrami.Seeds;
import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Covariances;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.HeatKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Spectrum;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.linalg.Matrices;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.hipparchus.special.Gamma;
import org.junit.jupiter.api.Test;

/**
 * The tests that every manifold must pass. Extend this class, and override {@link #manifold}. Tests
 * of a capability that the manifold lacks are skipped.
 */
public abstract class ManifoldContract {
  private static final int DRAWS = 20_000;
  private static final int FUNCTIONS = 12;

  /** The manifold to test. Every test calls this again. */
  protected abstract Manifold manifold();

  /**
   * The error that is allowed in a distance, as a fraction of the largest distance on the manifold.
   * Raise it if your distances are approximate.
   */
  protected double distanceTolerance() {
    return 1e-7;
  }

  private static <T> T capability(Manifold manifold, Class<T> type) {
    Optional<T> capability = manifold.capability(type);
    assumeTrue(capability.isPresent(), manifold + " has no " + type.getSimpleName());
    return capability.orElseThrow();
  }

  /** The fewest levels that hold so many functions, or else the most that may be taken. */
  private static Spectrum lowest(Manifold manifold, int functions, int mostLevels) {
    DiscreteSpectrum source = capability(manifold, DiscreteSpectrum.class);
    int most = Math.min(mostLevels, source.levelCount());
    for (int levels = Math.min(4, most); ; levels = Math.min(2 * levels, most)) {
      long lacking =
          Arrays.stream(Seeds.cumulative(source.spectrum(levels).multiplicities()))
              .filter(sum -> sum < functions)
              .count();
      if (lacking < levels || levels == most) {
        return source.spectrum((int) Math.min(lacking + 1, levels));
      }
    }
  }

  private static Spectrum lowest(Manifold manifold) {
    return lowest(manifold, FUNCTIONS, FUNCTIONS);
  }

  /** {@code points} keeps the manifold's own coordinates, and refuses rows that are not points. */
  @Test
  public void pointsAreChecked() {
    Manifold manifold = manifold();
    Points points = manifold.randomPoints(5, 1);
    DMatrixRMaj rows = new DMatrixRMaj(points.rows());
    Checks.close(
        new DMatrixRMaj(manifold.points(points.rows()).rows()),
        rows,
        1e-12 * Checks.size(rows),
        "points(x.rows())",
        "points must accept the coordinates that the manifold itself gives, and keep them.");
    double[] missing = new double[points.width()];
    Arrays.fill(missing, Double.NaN);
    String lesson = "Build points with Points.of(this, width, rows), which checks for this.";
    Checks.refused(() -> manifold.points(new double[][] {missing}), "A row of NaN", lesson);
    Checks.refused(
        () -> manifold.points(new double[][] {Arrays.copyOf(points.rows()[0], points.width() + 1)}),
        "A row with a coordinate too many",
        lesson);
  }

  /** The same seed gives the same random points, and another seed gives different ones. */
  @Test
  public void randomPointsDependOnTheSeedAlone() {
    Manifold manifold = manifold();
    Points points = manifold.randomPoints(30, 1);
    String lesson = "Draw count points from Seeds.generator(seed), and from nothing else.";
    Checks.require(points.size() == 30, "randomPoints(30, 1) gave " + points, lesson);
    Checks.require(
        Arrays.equals(points.flat(), manifold.randomPoints(30, 1).flat()),
        "One seed gave different points",
        lesson);
    Checks.require(
        !Arrays.equals(points.flat(), manifold.randomPoints(30, 2).flat()),
        "Two seeds gave the same points",
        lesson);
  }

  /**
   * Distances are positive and symmetric, are zero from a point to itself, and obey the triangle
   * inequality.
   */
  @Test
  public void distancesAreAMetric() {
    Manifold manifold = manifold();
    Points points = manifold.randomPoints(24, 2);
    double[][] rows = points.rows();
    DMatrixRMaj distances = manifold.distances(points, points);
    Checks.shape(distances, 24, 24, "distances(x, x)");
    Checks.shape(manifold.distances(points.range(0, 2), points), 2, 24, "distances(x, z)");
    double tolerance = distanceTolerance() * Checks.extent(manifold);
    for (int x = 0; x < rows.length; x++) {
      Checks.close(
          distances.get(x, x),
          0,
          tolerance,
          "The distance from a point to itself",
          "An arccosine loses half its digits near 1, and is NaN above it: prefer atan2.");
      for (int y = 0; y < rows.length; y++) {
        double direct = distances.get(x, y);
        Checks.require(
            direct > 0 || Arrays.equals(rows[x], rows[y]),
            "The distance between two random points is " + direct,
            "It must be positive.");
        Checks.close(distances.get(y, x), direct, tolerance, "d(y, x)", "A distance is symmetric.");
        for (int z = 0; z < rows.length; z++) {
          double detour = distances.get(x, z) + distances.get(z, y);
          if (!(direct <= detour + tolerance)) {
            fail(
                "d(x, y) = %s exceeds d(x, z) + d(z, y) = %s. The triangle inequality fails: is the distance squared, or taken the long way round?"
                    .formatted(direct, detour));
          }
        }
      }
    }
  }

  /**
   * The volume agrees with how many pairs of random points are close. This detects a volume that is
   * wrong by a factor of about 1.3.
   */
  @Test
  public void distancesAndVolumeShareAUnit() {
    new ClosePairs(manifold()).checkVolume();
  }

  /**
   * Distances agree with the spread of heat, which covers about 2√t in a time t. Points that the
   * heat kernel correlates must be close, and close points must be correlated.
   */
  @Test
  public void heatReachesThePointsThatAreClose() {
    Manifold manifold = manifold();
    assumeTrue(manifold.dimension() > 0, "Heat need not follow the distances of a discrete space");
    if (manifold.capability(DiscreteSpectrum.class).isEmpty()) {
      double time = Math.pow(Checks.extent(manifold) / 20, 2);
      checkSpread(manifold, capability(manifold, HeatKernel.class).at(time), time);
      return;
    }
    int most = Math.min(128, capability(manifold, DiscreteSpectrum.class).levelCount() / 4);
    assumeTrue(most > 1, "There are too few levels");
    Spectrum spectrum = lowest(manifold, 300, most);
    double[] values = spectrum.eigenvalues();
    double time = 8 / (values[values.length - 1] - values[0]);
    assumeTrue(Double.isFinite(time), "All these levels are equal");
    double[] weights =
        Arrays.stream(values).map(value -> Math.exp(time * (values[0] - value))).toArray();
    checkSpread(
        manifold,
        Covariances.ofFeatures(spectrum.eigenfunctions(), spectrum.forEachFunction(weights)),
        time);
  }

  private static void checkSpread(Manifold manifold, Covariance heat, double time) {
    Points points = manifold.randomPoints(300, 14);
    DMatrixRMaj matrix = heat.matrix(Probe.values(points), Probe.values(points));
    DMatrixRMaj distances = manifold.distances(points, points);
    double[] diagonal = Matrices.diagonal(matrix);
    // Near a boundary that holds functions at zero, too little heat is left to tell.
    double least = 0.2 * Arrays.stream(diagonal).average().orElseThrow();
    for (int one = 0; one < points.size(); one++) {
      for (int other = 0; other < one; other++) {
        double correlation = matrix.get(one, other) / Math.sqrt(diagonal[one] * diagonal[other]);
        double spread = distances.get(one, other) / Math.sqrt(time);
        if (Math.min(diagonal[one], diagonal[other]) > least
            && (correlation > 0.5 ? spread > 5 : spread < 0.5)) {
          fail(
              ("The points %s and %s are %s apart, but heat that has spread over about %s gives them"
                      + " the correlation %s. Distances and eigenfunctions must identify the same"
                      + " points, such as antipodes or the two sides of a seam, and be in one unit.")
                  .formatted(
                      Arrays.toString(points.rows()[one]),
                      Arrays.toString(points.rows()[other]),
                      Numbers.brief(distances.get(one, other)),
                      Numbers.brief(2 * Math.sqrt(time)),
                      Numbers.brief(correlation)));
        }
      }
    }
  }

  /** The numbers of eigenvalues, multiplicities and eigenfunctions agree with each other. */
  @Test
  public void levelsAscendAndCountTheEigenfunctions() {
    Manifold manifold = manifold();
    DiscreteSpectrum source = capability(manifold, DiscreteSpectrum.class);
    int levels = Math.max(1, source.levelsWithin(1_000_000, Math.min(5, source.levelCount())));
    Spectrum spectrum = source.spectrum(levels);
    double[] values = spectrum.eigenvalues();
    Checks.require(
        values.length == levels && spectrum.multiplicities().length == levels,
        "spectrum("
            + levels
            + ") has "
            + values.length
            + " eigenvalues and "
            + spectrum.multiplicities().length
            + " multiplicities",
        "Give one of each for each level.");
    for (int level = 0; level < levels; level++) {
      Checks.require(
          values[level] >= (level == 0 ? 0 : values[level - 1]),
          "The eigenvalues are " + Arrays.toString(values),
          "They are those of −Δ: not negative, and in ascending order.");
    }
    Checks.close(
        spectrum.eigenfunctions().size(),
        Arrays.stream(spectrum.multiplicities()).sum(),
        0,
        "The number of eigenfunctions",
        "It is the sum of the multiplicities.");
    Checks.refused(() -> source.spectrum(0), "spectrum(0)", "Call DiscreteSpectrum.requireLevels.");
  }

  /**
   * The eigenfunctions are orthonormal. The integrals are taken by Monte Carlo, which detects
   * errors of a few percent.
   */
  @Test
  public void eigenfunctionsAreOrthonormal() {
    Manifold manifold = manifold();
    DMatrixRMaj values = lowest(manifold).eigenfunctions().at(manifold.randomPoints(DRAWS, 3));
    double volume = manifold.volume();
    double[][] functions = new double[Math.min(values.numCols, 40)][];
    Arrays.setAll(functions, function -> Matrices.columnOf(values, function));
    double[] draws = new double[DRAWS];
    for (int one = 0; one < functions.length; one++) {
      for (int other = 0; other <= one; other++) {
        for (int point = 0; point < DRAWS; point++) {
          draws[point] = volume * functions[one][point] * functions[other][point];
        }
        Checks.mean(
            draws,
            one == other ? 1 : 0,
            1e-7,
            "The integral of eigenfunction " + one + " times eigenfunction " + other,
            "They must be orthonormal with respect to volume(), so that a constant is 1/√volume. Or else randomPoints is not uniform.");
      }
    }
  }

  /**
   * In each level, the addition theorem equals the sum over the eigenfunctions, for values and for
   * gradients.
   */
  @Test
  public void additionTheoremSumsTheEigenfunctions() {
    Manifold manifold = manifold();
    Spectrum spectrum = lowest(manifold, 100, FUNCTIONS);
    Points x = manifold.randomPoints(6, 4);
    Points z = x.range(0, 2).concat(manifold.randomPoints(3, 5));
    List<Probe> probes =
        manifold.capability(TangentFrames.class).isPresent()
            ? List.of(Probe.values(x), Probe.gradients(x))
            : List.of(Probe.values(x));
    int levels = spectrum.eigenvalues().length;
    for (int level = 0; level < levels; level++) {
      double[] shares = new double[levels];
      shares[level] = 1;
      Covariance sum =
          Covariances.ofFeatures(spectrum.eigenfunctions(), spectrum.coefficientVariances(shares));
      for (Probe probe : probes) {
        DMatrixRMaj expected = sum.matrix(probe, probe.at(z));
        Checks.close(
            spectrum.covariance(shares).matrix(probe, probe.at(z)),
            expected,
            1e-8 * (1 + Checks.size(expected)),
            "the addition theorem for the " + probe.operator() + " at level " + level,
            "With a share of 1, Spectrum.covariance is (volume / multiplicity) Σ f(x) f(z) over the level, whose diagonal averages to 1.");
      }
    }
  }

  /**
   * The eigenvalues follow Weyl's law to within 20%, which leaves room for curvature and a
   * boundary. If the spectrum is finite, only its lowest eighth is used.
   */
  @Test
  public void eigenvaluesFollowWeylsLaw() {
    Manifold manifold = manifold();
    int most = Math.min(256, capability(manifold, DiscreteSpectrum.class).levelCount() / 8);
    int dimension = manifold.dimension();
    assumeTrue(dimension > 0 && most >= 32, "The law needs a dimension and many eigenvalues");
    Spectrum spectrum = lowest(manifold, 100_000, most);
    int last = spectrum.eigenvalues().length - 1;
    double count =
        Arrays.stream(spectrum.multiplicities()).sum() - spectrum.multiplicities()[last] / 2;
    double eigenvalue = spectrum.eigenvalues()[last];
    double law =
        manifold.volume()
            * Math.pow((eigenvalue + spectrum.curvatureShift()) / (4 * Math.PI), dimension / 2.0)
            / Gamma.gamma(1 + dimension / 2.0);
    Checks.close(
        count,
        law,
        0.2 * law,
        "The number of eigenvalues below " + Numbers.brief(eigenvalue),
        "Weyl's law ties the eigenvalues and multiplicities to volume() and dimension(): all must belong to one metric.");
  }

  /**
   * The tangent frames are orthonormal: a small step along them covers the distance that it should.
   */
  @Test
  public void framesAreOrthonormal() {
    Manifold manifold = manifold();
    capability(manifold, TangentFrames.class);
    Points points = manifold.randomPoints(3, 6);
    double step = 10 * Checks.smallStep(manifold);
    for (int one = 0; one < manifold.dimension(); one++) {
      for (int other = 0; other <= one; other++) {
        DMatrixRMaj distances = manifold.distances(points, Checks.move(points, step, one, other));
        for (double distance : Matrices.diagonal(distances)) {
          Checks.close(
              distance / step,
              one == other ? 2 : Math.sqrt(2),
              1e-3,
              "The length of frame vector " + one + " plus frame vector " + other,
              "The steps of move are components in an orthonormal frame, in the unit of distances, and not changes of coordinates.");
        }
      }
    }
  }

  /**
   * The gradients of the eigenfunctions, or else of the heat kernel, agree with finite differences.
   */
  @Test
  public void gradientsAreInTheFrames() {
    Manifold manifold = manifold();
    capability(manifold, TangentFrames.class);
    Points points = manifold.randomPoints(5, 7);
    Probe anchors = Probe.values(manifold.randomPoints(3, 8));
    Features functions;
    if (manifold.capability(DiscreteSpectrum.class).isPresent()) {
      functions = lowest(manifold).eigenfunctions();
    } else {
      Covariance heat =
          capability(manifold, HeatKernel.class).at(Math.pow(Checks.extent(manifold) / 3, 2));
      functions = Features.of(anchors.rows(), probe -> heat.matrix(probe, anchors));
    }
    DMatrixRMaj expected = Checks.gradients(functions::at, points);
    Checks.close(
        functions.at(Probe.gradients(points)),
        expected,
        1e-5 * Checks.size(expected),
        "the gradients",
        "They must be the derivatives along TangentFrames.move, with a row for each frame vector of each point in turn.");
  }

  /**
   * Each eigenvalue equals ∫ |∇f|² of its eigenfunctions, by Monte Carlo. If the manifold has no
   * frames, differences between close points stand in for the gradients.
   */
  @Test
  public void eigenvaluesAreTheEnergiesOfTheirFunctions() {
    Manifold manifold = manifold();
    Spectrum spectrum = lowest(manifold, 40, 2 * FUNCTIONS);
    if (manifold.capability(TangentFrames.class).isEmpty()) {
      new ClosePairs(manifold).checkEnergies(spectrum);
      return;
    }
    double[] values = spectrum.forEachFunction(spectrum.eigenvalues());
    DMatrixRMaj gradients =
        spectrum.eigenfunctions().at(Probe.gradients(manifold.randomPoints(DRAWS, 9)));
    int dimension = manifold.dimension();
    double volume = manifold.volume();
    for (int function = 0; function < values.length; function++) {
      double[] draws = new double[DRAWS];
      for (int row = 0; row < gradients.numRows; row++) {
        double component = gradients.get(row, function);
        draws[row / dimension] += volume * component * component;
      }
      Checks.mean(
          draws,
          values[function],
          1e-7 * values[values.length - 1],
          "The integral of |∇f|² for eigenfunction " + function,
          "It equals the eigenvalue of −Δ. Are the functions in the order of their levels?");
    }
  }

  /** The embedded frames are the derivatives of the embedding, by finite differences. */
  @Test
  public void embeddedFramesAreTheDerivativesOfTheEmbedding() {
    Manifold manifold = manifold();
    Embedded embedded = capability(manifold, Embedded.class);
    Points points = manifold.randomPoints(5, 10);
    Checks.close(
        embedded.frames(points),
        Checks.gradients(embedded::embed, points),
        1e-5,
        "Embedded.frames",
        "Each row is the velocity of embed(x) as x moves along one frame vector.");
  }

  /** The cells of the drawing join neighbouring nodes, and leave no gap on a compact manifold. */
  @Test
  public void drawingCellsTileTheManifold() {
    Manifold manifold = manifold();
    DrawingChecks.check(manifold, capability(manifold, Drawable.class), distanceTolerance());
  }

  /**
   * The heat kernel is positive semi-definite, and its derivatives in time agree with finite
   * differences.
   */
  @Test
  public void heatKernelIsACovarianceWithItsSlopes() {
    Manifold manifold = manifold();
    HeatKernel heat = capability(manifold, HeatKernel.class);
    Probe probe = Probe.values(manifold.randomPoints(12, 11));
    double time = Math.pow(Checks.extent(manifold) / 5, 2);
    Checks.positiveSemiDefinite(
        heat.at(time).matrix(probe, probe),
        1e-8,
        "the heat kernel",
        "A heat kernel is positive semi-definite at every time.");
    String lesson = "Derivatives are taken in log t, so they are t times the derivative in t.";
    Checks.close(
        heat.slope(time).matrix(probe, probe),
        Checks.derivative(step -> heat.at(time * Math.exp(step)).matrix(probe, probe), 1e-3),
        1e-4,
        "HeatKernel.slope",
        lesson);
    double slope =
        (heat.logDiagonal(time * Math.exp(1e-3)) - heat.logDiagonal(time * Math.exp(-1e-3))) / 2e-3;
    Checks.close(
        heat.logDiagonalSlope(time),
        slope,
        1e-4 * (1 + Math.abs(slope)),
        "logDiagonalSlope",
        lesson);
  }

  /** If the manifold has both a heat kernel and a spectrum, they agree. */
  @Test
  public void heatKernelSumsTheSpectrum() {
    Manifold manifold = manifold();
    HeatKernel heat = capability(manifold, HeatKernel.class);
    Spectrum spectrum = lowest(manifold, 2000, 60);
    double[] values = spectrum.eigenvalues();
    double[] sizes = spectrum.multiplicities();
    // By this time the levels that are left out have died away.
    double time = 30 / (values[values.length - 1] - values[0]);
    double[] terms =
        IntStream.range(0, values.length)
            .mapToDouble(level -> sizes[level] * Math.exp(-time * values[level]))
            .toArray();
    double trace = Arrays.stream(terms).sum();
    String lesson =
        "H(t, x, z) = Σ exp(−tλ) f(x) f(z), with no factor ½. It is handed over as log D, its mean diagonal, and H / D.";
    Checks.close(
        heat.logDiagonal(time),
        Math.log(trace) - manifold.logVolume(),
        1e-6,
        "logDiagonal",
        lesson);
    Probe probe = Probe.values(manifold.randomPoints(8, 12));
    Checks.close(
        heat.at(time).matrix(probe, probe),
        spectrum
            .covariance(Arrays.stream(terms).map(term -> term / trace).toArray())
            .matrix(probe, probe),
        1e-6,
        "HeatKernel.at",
        lesson);
  }

  /** If the manifold is savable, the loaded one is equal to it and has the same geometry. */
  @Test
  public void survivesSaving() {
    Manifold manifold = manifold();
    Manifold loaded = SavingChecks.reloaded(manifold, Manifold.class);
    Checks.require(
        loaded.equals(manifold) && loaded.hashCode() == manifold.hashCode(),
        "The loaded manifold does not equal the saved one",
        "Implement equals and hashCode, so that a loaded model accepts points that the user makes.");
    Points x = manifold.randomPoints(4, 1);
    DMatrixRMaj expected = manifold.distances(x, x);
    Checks.close(
        loaded.distances(x, x), expected, 0, "the distances after loading", SavingChecks.LESSON);
    Checks.close(
        loaded.volume(), manifold.volume(), 0, "The volume after loading", SavingChecks.LESSON);
  }
}
