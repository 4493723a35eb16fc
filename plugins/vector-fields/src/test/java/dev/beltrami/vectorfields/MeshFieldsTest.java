package dev.beltrami.vectorfields;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.BeltramiException;
import dev.beltrami.covariance.Expansion;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.geometry.Eigenfields;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.geometry.Vectors;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Hodge eigenfields and vector kernels on triangle meshes. */
class MeshFieldsTest {
  /** ∫ fᵢ · fⱼ, which is exact for fields that are constant on faces. */
  private static DMatrixRMaj innerProducts(Mesh mesh, Features fields) {
    double[][] at = Meshes.positions(mesh, mesh.allVertices());
    double[] roots =
        Arrays.stream(Meshes.faces(mesh))
            .mapToDouble(
                face ->
                    Math.sqrt(
                        Mesh.of(
                                new double[][] {at[face[0]], at[face[1]], at[face[2]]},
                                new int[][] {{0, 1, 2}})
                            .volume()))
            .flatMap(root -> DoubleStream.of(root, root))
            .toArray();
    DMatrixRMaj values = fields.at(Probe.vectors(Meshes.centres(mesh)));
    CommonOps_DDRM.multRows(roots, values);
    return Dense.algebra().gram(values);
  }

  /**
   * Harmonic fields are orthogonal to every gradient, and every turned gradient, that the mesh has.
   */
  private static void requireDecomposition(Mesh mesh, int harmonic) {
    Eigenfields fields = Eigenfields.of(mesh);
    assertThat(fields.harmonic().size()).isEqualTo(harmonic);
    Features all =
        Features.concat(
            List.of(
                fields.harmonic(),
                fields.curlFree(10_000).eigenfunctions(),
                fields.divergenceFree(10_000).eigenfunctions()));
    assertArrayEquals(
        CommonOps_DDRM.identity(all.size()).data, innerProducts(mesh, all).data, 1e-9);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 2, 5})
  void aSurfaceOfGenusGHas2gHarmonicFields(int genus) {
    requireDecomposition(Meshes.slab(genus), 2 * genus);
  }

  @Test
  void boundariesAndSeveralPartsAreAllowedFor() {
    Mesh doughnut = Meshes.doughnut(10, 6);
    Mesh punctured =
        Meshes.withFaces(
            doughnut, Arrays.copyOfRange(Meshes.faces(doughnut), 2, doughnut.faceCount()));
    requireDecomposition(doughnut, 2);
    requireDecomposition(punctured, 2);
    requireDecomposition(Meshes.annulus(12, 4), 1);
    requireDecomposition(Meshes.annulus(12, 4).dirichlet(), 1);
    requireDecomposition(Meshes.annulus(12, 2), 1);
    requireDecomposition(
        Meshes.union(Meshes.annulus(9, 3), Meshes.union(doughnut, Meshes.slab(2))), 7);
  }

  @Test
  void theAnnulusHasItsVortex() {
    Mesh annulus = Meshes.annulus(120, 20);
    Points x = annulus.vertices(10, 450);
    double[][] places = Meshes.positions(annulus, x);
    double[][] vectors =
        Vectors.toAmbient(
            x, Vectors.byPoint(Eigenfields.of(annulus).harmonic().at(Probe.vectors(x)).data, x));
    for (int point = 0; point < 2; point++) {
      assertThat(
              Math.abs(places[point][0] * vectors[point][1] - places[point][1] * vectors[point][0]))
          .isCloseTo(1 / Math.sqrt(2 * Math.PI * Math.log(2)), withinPercentage(0.5));
    }
  }

  /** The covariance of the ambient vectors. */
  private static double[] ambient(Kernel kernel, Points x) {
    DMatrixRMaj frames = x.manifold().require(Embedded.class, "A test").frames(x);
    DMatrixRMaj lift = Matrices.zeros(3 * x.size(), 2 * x.size());
    for (int point = 0; point < x.size(); point++) {
      CommonOps_DDRM.insert(
          Matrices.transpose(Matrices.rowsOf(frames, 2 * point, 2 * point + 2)),
          lift,
          3 * point,
          2 * point);
    }
    return Dense.algebra()
        .multiply(Dense.algebra().multiply(lift, kernel.matrix(x, x)), false, lift, true)
        .data;
  }

  private static double largestGap(double[] one, double[] other) {
    return IntStream.range(0, one.length)
        .mapToDouble(entry -> Math.abs(one[entry] - other[entry]))
        .max()
        .orElseThrow();
  }

  /**
   * Gradients of linear elements are right to first order, so each subdivision should about halve
   * the error.
   */
  @Test
  void kernelsOnFinerIcospheresConvergeToTheSpheres() {
    List<BiFunction<Manifold, Boolean, Kernel>> families =
        List.of(
            (manifold, mesh) -> HodgeMatern.on(manifold).lengthScale(0.7).levels(mesh ? 35 : 5),
            (manifold, mesh) ->
                HodgeMatern.on(manifold).divergenceFree().lengthScale(0.7).levels(mesh ? 35 : 5),
            (manifold, mesh) ->
                Projected.of(Matern.on(manifold).lengthScale(0.7).levels(mesh ? 36 : 6)));
    List<Mesh> meshes = IntStream.rangeClosed(3, 5).mapToObj(Mesh::icosphere).toList();
    Points even = Cases.SPHERE.evenPoints(30);
    for (BiFunction<Manifold, Boolean, Kernel> family : families) {
      Kernel exact = family.apply(Cases.SPHERE, false);
      Probe divergence = new Probe(even, Probe.Operator.DIVERGENCE);
      double[] errors = new double[3];
      double divergenceError = 0;
      for (int fineness = 0; fineness < 3; fineness++) {
        Points x = meshes.get(fineness).nearest(even.rows());
        Kernel kernel = family.apply(meshes.get(fineness), true);
        errors[fineness] = largestGap(ambient(exact, even), ambient(kernel, x));
        divergenceError = largestGap(exact.diagonal(divergence), kernel.diagonal(divergence.at(x)));
      }
      assertThat(errors[1]).as(exact.toString()).isLessThan(0.7 * errors[0]);
      assertThat(errors[2]).as(exact.toString()).isLessThan(0.7 * errors[1]).isLessThan(0.03);
      assertThat(divergenceError).isLessThanOrEqualTo(0.05 * exact.diagonal(divergence)[0]);
    }
  }

  @Test
  void theTraceAveragesToTheVariance() {
    Mesh mesh = Meshes.slab(1);
    Expansion expansion = HodgeMatern.on(mesh).variance(2).expansion().orElseThrow();
    assertThat(
            Matrices.dot(
                    Matrices.diagonal(innerProducts(mesh, expansion.basis())),
                    expansion.variances())
                / mesh.volume())
        .isCloseTo(2, within(1e-9));
  }

  @Test
  void framesAtSharpVerticesFaceOutwards() {
    Mesh tetrahedron =
        Mesh.of(
            new double[][] {{1, 1, 1}, {1, -1, -1}, {-1, 1, -1}, {-1, -1, 1}},
            new int[][] {{0, 1, 2}, {0, 3, 1}, {0, 2, 3}, {1, 3, 2}});
    for (int vertex = 0; vertex < 4; vertex++) {
      Points x = tetrahedron.vertices(vertex);
      DMatrixRMaj triple =
          CommonOps_DDRM.concatRowsMulti(tetrahedron.frames(x), tetrahedron.embed(x));
      assertThat(CommonOps_DDRM.det(triple)).isCloseTo(Math.sqrt(3), within(1e-12));
    }
  }

  @Test
  void meshesThatCannotCarryThemAreRefusedWithTheReason() {
    double[][] places = {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {-1, -1, 0}, {2, 0, 0}};
    Map.of(
            Meshes.moebiusStrip(), "not orientable",
            Mesh.of(places, new int[][] {{0, 1, 2}, {1, 0, 3}, {0, 1, 4}}),
                "the edge from vertex 0 to 1 has 3 faces",
            Mesh.of(places, new int[][] {{0, 1, 2}, {0, 3, 4}}), "sheets touch at vertex 0",
            Mesh.of(places, new int[][] {{0, 1, 2}, {1, 0, 5}}), "Face 1 has no area")
        .forEach(
            (mesh, reason) -> {
              assertThatThrownBy(() -> HodgeMatern.on(mesh))
                  .isInstanceOf(BeltramiException.class)
                  .hasMessageContaining(reason);
              assertThatThrownBy(mesh::oriented).hasMessageContaining(reason);
              assertThat(
                      Projected.of(Matern.on(mesh))
                          .matrix(mesh.vertices(0), mesh.vertices(0))
                          .get(0))
                  .isPositive();
            });
    assertThatThrownBy(() -> HodgeMatern.on(Meshes.slab(0)).levels(50).expansion())
        .hasMessageContaining("Asked for 50 levels");
  }

  @Test
  void flippedFacesCanBeTurned() {
    Mesh whole = Meshes.slab(1);
    int[][] faces = Meshes.faces(whole);
    for (int face = 3; face < faces.length; face += 5) {
      faces[face] = new int[] {faces[face][0], faces[face][2], faces[face][1]};
    }
    Mesh flipped = Meshes.withFaces(whole, faces);
    assertThatThrownBy(() -> HodgeMatern.on(flipped)).hasMessageContaining("Use oriented()");
    assertThat(flipped.oriented()).isEqualTo(whole);
  }
}
