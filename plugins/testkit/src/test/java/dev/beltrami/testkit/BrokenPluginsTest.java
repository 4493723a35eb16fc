package dev.beltrami.testkit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.beltrami.covariance.Kernel;
import dev.beltrami.covariance.Parameter;
import dev.beltrami.covariance.SpectralKernel;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.Eigensolver;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SymmetricEigen;
import dev.beltrami.linalg.SymmetricSparse;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.opentest4j.TestAbortedException;

/** Each suite passes a sound plugin, and tells the author of a broken one what to look for. */
class BrokenPluginsTest {
  private static ManifoldContract suite(Manifold manifold) {
    return new ManifoldContract() {
      @Override
      protected Manifold manifold() {
        return manifold;
      }
    };
  }

  private static EigensolverContract suite(Solver solver) {
    return new EigensolverContract() {
      @Override
      protected Eigensolver solver() {
        return solver;
      }
    };
  }

  private static KernelFamilyContract suite(Kernel kernel) {
    return new KernelFamilyContract() {
      @Override
      protected Kernel kernel() {
        return kernel;
      }
    };
  }

  private static void assertFails(Object suite, String test, String lesson) {
    assertThatThrownBy(() -> suite.getClass().getMethod(test).invoke(suite))
        .cause()
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining(lesson);
  }

  /** Runs a whole suite, and counts the tests that were not skipped. */
  private static int passed(Object suite) throws ReflectiveOperationException {
    int passed = 0;
    for (Method test : suite.getClass().getMethods()) {
      try {
        if (test.isAnnotationPresent(Test.class)) {
          test.invoke(suite);
          passed++;
        }
      } catch (InvocationTargetException failure) {
        assertThat(failure.getCause()).isInstanceOf(TestAbortedException.class);
      }
    }
    return passed;
  }

  @Test
  void soundPluginsPass() throws ReflectiveOperationException {
    // All but those of an embedding, a heat kernel and a drawing.
    assertThat(passed(suite(new Ring(Ring.Fault.NONE)))).isEqualTo(12);
    // These have a drawing, but no frames.
    assertThat(passed(suite(new Globe(false, Globe.Fault.NONE)))).isEqualTo(11);
    assertThat(passed(suite(new Globe(true, Globe.Fault.NONE)))).isEqualTo(11);
    assertThat(passed(suite(new Solver("none")))).isEqualTo(7);
    assertThat(passed(suite(new Family("none", 2, 1.5)))).isEqualTo(9);
    assertThat(passed(suite(new Bell(Bell.Fault.NONE)))).isEqualTo(8);
  }

  @ParameterizedTest
  @CsvSource({
    "false, DEGREES, distancesAndVolumeShareAUnit, Are they in degrees",
    "false, LONG_DISTANCES, distancesAndVolumeShareAUnit, divided by 1.2",
    "true, ANTIPODES_APART, distancesAndVolumeShareAUnit, On a quotient",
    "true, ANTIPODES_APART, heatReachesThePointsThatAreClose, such as antipodes",
    "true, UNGLUED_EQUATOR, heatReachesThePointsThatAreClose, such as antipodes",
    "true, ODD_HARMONICS, heatReachesThePointsThatAreClose, such as antipodes",
    "false, LOW_LEVELS_MIXED, eigenvaluesAreTheEnergiesOfTheirFunctions, order of their levels",
    "false, HIGH_LEVELS_MIXED, eigenvaluesAreTheEnergiesOfTheirFunctions, order of their levels",
    "false, SQUARED_DEGREES, eigenvaluesAreTheEnergiesOfTheirFunctions, ℓ² is not",
    "true, SQUARED_DEGREES, eigenvaluesAreTheEnergiesOfTheirFunctions, ℓ² is not",
    "true, SHIFTED_EIGENVALUES, eigenvaluesAreTheEnergiesOfTheirFunctions, exact at low levels",
    "false, CELLS_FROM_ONE, drawingCellsTileTheManifold, off by one",
    "false, CELLS_SHIFTED, drawingCellsTileTheManifold, off by one",
    "false, SHORT_STRIDE, drawingCellsTileTheManifold, off by one",
    "false, OPEN_SEAM, drawingCellsTileTheManifold, the cell that closes it"
  })
  void aBrokenManifoldWithoutFramesFails(
      boolean projective, Globe.Fault fault, String test, String lesson) {
    assertFails(suite(new Globe(projective, fault)), test, lesson);
  }

  @ParameterizedTest
  @CsvSource({
    "PLAIN_SLOPE, slopesAreDerivativesInTheLogarithm, p ∂/∂p",
    "SLOPE_WITHOUT_VARIANCE, slopesAreDerivativesInTheLogarithm, p ∂/∂p",
    "WHOLE_DISTANCES, eachLengthHasTheDistancesThatItActsOn, across does not act along factor 2",
    "OTHER_AXIS, eachLengthHasTheDistancesThatItActsOn, across acts along factor 1",
    "SCALED_DISTANCES, eachLengthHasTheDistancesThatItActsOn, do not divide them"
  })
  void aBrokenFamilyFailsEvenAtParametersOfOne(Bell.Fault fault, String test, String lesson) {
    assertFails(suite(new Bell(fault)), test, lesson);
  }

  @ParameterizedTest
  @CsvSource({
    "SQUARED_DISTANCE, distancesAreAMetric, is the distance squared",
    "MEAN_SQUARE_ONE, eigenfunctionsAreOrthonormal, a constant is 1/√volume",
    "CROWDED_POINTS, eigenfunctionsAreOrthonormal, randomPoints is not uniform",
    "DOUBLED_ADDITION, additionTheoremSumsTheEigenfunctions, diagonal averages to 1",
    "UNSQUARED_EIGENVALUES, eigenvaluesFollowWeylsLaw, all must belong to one metric",
    "UNSQUARED_EIGENVALUES, eigenvaluesAreTheEnergiesOfTheirFunctions, equals the eigenvalue",
    "STEPS_IN_TURNS, framesAreOrthonormal, in the unit of distances",
    "GRADIENT_SIGN, gradientsAreInTheFrames, derivatives along TangentFrames.move"
  })
  void aBrokenManifoldFails(Ring.Fault fault, String test, String lesson) {
    assertFails(suite(new Ring(fault)), test, lesson);
  }

  @ParameterizedTest
  @CsvSource({
    "lumps, residualsMeetTheTolerance, pass the problem itself",
    "ignores mass, vectorsAreOrthonormalInTheMass, inner product of M",
    "stops at count, repeatedEigenvaluesComeWhole, end inside a repeated eigenvalue",
    "skips copies, repeatedEigenvaluesComeWhole, Use blocks",
    "inverts, aSingularStiffnessIsSolved, K has no inverse",
    "one zero, eachComponentHasItsZero, Each component adds a zero",
    "absolute, theUnitOfLengthDoesNotMatter, no absolute threshold"
  })
  void aBrokenSolverFails(String fault, String test, String lesson) {
    assertFails(suite(new Solver(fault)), test, lesson);
  }

  @ParameterizedTest
  @CsvSource({
    "drifts, isSymmetric, A covariance is symmetric",
    "geodesic, isPositiveSemiDefinite, rarely positive definite",
    "halved, varianceSetsTheScale, Normalise the kernel",
    "halved, randomFeaturesAverageToTheKernel, another covariance",
    "plain slope, slopesAreDerivativesInTheLogarithm, p ∂/∂p",
    "gradient sign, gradientsAreDerivativesAlongTheFrames, along TangentFrames.move"
  })
  void aBrokenFamilyFails(String fault, String test, String lesson) {
    assertFails(suite(new Family(fault, 2, 1.5)), test, lesson);
  }

  /** A dense solver. Its faults are those that get past {@link Eigenpairs#certify}, or throw. */
  private record Solver(String name) implements Eigensolver {
    private static final Map<Key, SymmetricEigen> SOLVED = new HashMap<>();

    private record Key(int size, int hash) {}

    @Override
    public Eigenpairs solve(EigenProblem given) {
      EigenProblem problem =
          name.equals("lumps") || name.equals("ignores mass") ? withDiagonalMass(given) : given;
      DenseAlgebra algebra = Dense.algebra();
      DMatrixRMaj lower = algebra.cholesky(problem.mass().toDense()).orElseThrow();
      DMatrixRMaj reduced =
          Matrices.symmetrize(
              algebra.solve(
                  lower,
                  false,
                  Matrices.transpose(algebra.solve(lower, false, problem.stiffness().toDense()))));
      SymmetricEigen eigen =
          SOLVED.computeIfAbsent(
              new Key(problem.size(), Arrays.hashCode(reduced.data)),
              unused -> algebra.eigen(reduced));
      double[] all = eigen.values();
      double spacing = problem.spacing();
      if (name.equals("inverts") && all[0] < 1e-9 * spacing) {
        throw new ArithmeticException("zero pivot");
      }
      List<Integer> kept = new ArrayList<>();
      int next = 0;
      for (; next < all.length; next++) {
        boolean copy = next > 0 && Eigenpairs.areRepeated(all[next - 1], all[next], spacing);
        if (kept.size() >= problem.count() && (!copy || name.equals("stops at count"))) {
          break;
        }
        boolean skipped =
            switch (name) {
              case "skips copies" -> copy;
              case "one zero" -> copy && all[next] < 1e-9;
              case "absolute" -> next == 0 && all[0] < 1e-9;
              default -> false;
            };
        if (!skipped) {
          kept.add(next);
        }
      }
      DMatrixRMaj vectors =
          Matrices.beside(
              kept.stream()
                  .map(pair -> Matrices.column(Matrices.columnOf(eigen.vectors(), pair)))
                  .toList());
      return Eigenpairs.certify(
          problem,
          name,
          kept.stream().mapToDouble(pair -> all[pair]).toArray(),
          algebra.solve(lower, true, vectors),
          new Eigenpairs.Count(all[next - 1] + 1e-3 * spacing, kept.size()));
    }

    private EigenProblem withDiagonalMass(EigenProblem problem) {
      SymmetricSparse.Builder mass = SymmetricSparse.builder(problem.size());
      for (int row = 0; row < problem.size(); row++) {
        mass.add(row, row, name.equals("lumps") ? 1.5 * problem.mass().get(row, row) : 1);
      }
      return EigenProblem.of(problem.stiffness(), mass.build(), problem.count());
    }
  }

  /** The density exp(−κλ) on the circle. */
  private static final class Family extends SpectralKernel {
    private final String fault;
    private final double length;
    private final List<Parameter> parameters;

    Family(String fault, double variance, double length) {
      super(
          new Ring(fault.equals("gradient sign") ? Ring.Fault.GRADIENT_SIGN : Ring.Fault.NONE),
          OptionalInt.of(8));
      this.fault = fault;
      this.length = length;
      parameters =
          List.of(
              Parameter.of(VARIANCE, variance, Parameter.Kind.VARIANCE),
              Parameter.of("length", length, Parameter.Kind.LENGTH));
    }

    @Override
    public List<Parameter> parameters() {
      return parameters;
    }

    @Override
    public Kernel with(String name, double value) {
      return parameter(name).name().equals(VARIANCE)
          ? new Family(fault, value, length)
          : new Family(fault, parameters.get(0).value(), value);
    }

    @Override
    protected double logDensity(double eigenvalue) {
      return -length * eigenvalue;
    }

    @Override
    protected double logDensitySlope(String parameter, double eigenvalue) {
      return fault.equals("plain slope") ? -eigenvalue : -length * eigenvalue;
    }

    @Override
    protected boolean isDifferentiable() {
      return true;
    }

    @Override
    public double[] diagonal(Probe probe) {
      return Matrices.diagonal(matrix(probe, probe));
    }

    @Override
    public DMatrixRMaj matrix(Probe first, Probe second) {
      DMatrixRMaj matrix = super.matrix(first, second);
      double[] distances = manifold().distances(first.points(), second.points()).data;
      Arrays.setAll(
          matrix.data,
          entry ->
              switch (fault) {
                case "geodesic" -> Math.exp(-Math.pow(distances[entry] / length, 2) / 2);
                case "halved" -> matrix.data[entry] / 2;
                case "drifts" ->
                    matrix.data[entry]
                        + 1e-3 * first.points().coordinate(entry / matrix.numCols, 0);
                default -> matrix.data[entry];
              });
      return matrix;
    }
  }
}
