package dev.beltrami.benchmark;

import dev.beltrami.linalg.EigenProblem;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.linalg.Eigensolvers;
import dev.beltrami.mesh.Mesh;
import java.nio.file.Path;
import java.util.Arrays;

/**
 * Our side of {@code scripts/bench}: prints the seconds that a spectrum takes, then its
 * eigenvalues.
 */
public final class SpectrumBenchmark {
  private SpectrumBenchmark() {}

  /** The arguments are a mesh file, the number of pairs and the tolerance. */
  public static void main(String[] arguments) {
    Mesh mesh = Mesh.read(Path.of(arguments[0])).largestComponent();
    EigenProblem problem =
        new EigenProblem(
            mesh.stiffness(),
            mesh.mass(),
            Integer.parseInt(arguments[1]),
            Double.parseDouble(arguments[2]));
    long start = System.nanoTime();
    Eigenpairs pairs = Eigensolvers.solve(problem);
    System.out.println((System.nanoTime() - start) / 1e9);
    Arrays.stream(pairs.values()).limit(problem.count()).forEach(System.out::println);
  }
}
