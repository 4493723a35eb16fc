package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.linalg.Dense;
import dev.beltrami.linalg.DenseAlgebra;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.linalg.SparseSolver;
import dev.beltrami.mesh.internal.fem.Cocycles;
import dev.beltrami.mesh.internal.fem.Elements;
import dev.beltrami.mesh.internal.surface.Location;
import dev.beltrami.mesh.internal.surface.Orientation;
import dev.beltrami.mesh.internal.surface.Stencils;
import dev.beltrami.mesh.internal.surface.Triangles;
import dev.beltrami.mesh.internal.surface.UnionFind;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The harmonic fields of an oriented mesh, constant on each face: closed forms less their gradient
 * parts, made orthonormal. No flux crosses a boundary. Turned a quarter, they cross it at right
 * angles, as the gradients of a Dirichlet mesh do.
 */
final class HarmonicFields implements Features {
  private final Mesh mesh;
  private final Triangles triangles;
  private final Stencils stencils;
  private final boolean turned;

  /** Rows x, y and z of each face in turn, and a column for each field. */
  private final DMatrixRMaj vectors;

  HarmonicFields(
      Mesh mesh, Triangles triangles, Stencils stencils, Orientation orientation, boolean turned) {
    this.mesh = mesh;
    this.triangles = triangles;
    this.turned = turned;
    this.stencils = stencils;
    Cocycles cocycles = new Cocycles(triangles, orientation);
    vectors =
        cocycles.size() == 0
            ? Matrices.zeros(3 * triangles.faceCount(), 0)
            : orthonormal(withoutGradients(cocycles));
  }

  /** Subtracts from each form ω the ∇φ with ∫ ∇φ · ∇ψ = ∫ ω · ∇ψ for every hat function ψ. */
  private DMatrixRMaj withoutGradients(Cocycles cocycles) {
    DMatrixRMaj fields = Matrices.zeros(3 * triangles.faceCount(), cocycles.size());
    DMatrixRMaj loads = Matrices.zeros(triangles.vertexCount(), cocycles.size());
    for (int field = 0; field < cocycles.size(); field++) {
      Work.checkInterrupt();
      double[] form = cocycles.form(field);
      for (int face = 0; face < triangles.faceCount(); face++) {
        Vector3 vector =
            hatGradient(3 * face + 1)
                .times(form[3 * face])
                .minus(hatGradient(3 * face + 2).times(form[3 * face + 2]));
        add(fields, face, field, vector);
        for (int corner = 3 * face; corner < 3 * face + 3; corner++) {
          loads.add(
              triangles.corners[corner],
              field,
              triangles.area(face) * vector.dot(hatGradient(corner)));
        }
      }
    }
    DMatrixRMaj potentials = potentials(loads);
    for (int corner = 0; corner < triangles.corners.length; corner++) {
      Vector3 hat = hatGradient(corner);
      for (int field = 0; field < cocycles.size(); field++) {
        add(
            fields,
            corner / 3,
            field,
            hat.times(-potentials.get(triangles.corners[corner], field)));
      }
    }
    return fields;
  }

  /** Solves K φ = loads, with one vertex of each part held at zero. */
  private DMatrixRMaj potentials(DMatrixRMaj loads) {
    UnionFind parts = triangles.surfaceParts();
    int[] free =
        IntStream.range(0, loads.numRows).filter(vertex -> parts.find(vertex) != vertex).toArray();
    int[] fields = IntStream.range(0, loads.numCols).toArray();
    Elements elements = Elements.of(triangles, true, null);
    DMatrixRMaj solved =
        SparseSolver.installed()
            .analyse(elements.stiffness().select(free), elements.mass().select(free))
            .factor(0)
            .solve(CommonOps_DDRM.extract(loads, free, free.length, fields, fields.length, null));
    DMatrixRMaj potentials = loads.createLike();
    CommonOps_DDRM.insert(solved, potentials, free, free.length, fields, fields.length);
    return potentials;
  }

  private static void add(DMatrixRMaj fields, int face, int field, Vector3 vector) {
    fields.add(3 * face, field, vector.x());
    fields.add(3 * face + 1, field, vector.y());
    fields.add(3 * face + 2, field, vector.z());
  }

  private Vector3 hatGradient(int corner) {
    Vector3 normal = triangles.normal(corner / 3);
    return normal.cross(triangles.side(Triangles.next(corner))).times(1 / normal.dot(normal));
  }

  private DMatrixRMaj orthonormal(DMatrixRMaj fields) {
    DMatrixRMaj weighted = fields.copy();
    CommonOps_DDRM.multRows(
        IntStream.range(0, fields.numRows)
            .mapToDouble(row -> Math.sqrt(triangles.area(row / 3)))
            .toArray(),
        weighted);
    DenseAlgebra algebra = Dense.algebra();
    DMatrixRMaj lower =
        algebra
            .cholesky(algebra.gram(weighted))
            .orElseThrow(
                () ->
                    new BeltramiException(
                        "The harmonic fields of "
                            + mesh
                            + " cannot be computed in double precision, because its triangles are too thin. Remesh the surface."));
    return Matrices.transpose(algebra.solve(lower, false, Matrices.transpose(fields)));
  }

  @Override
  public int size() {
    return vectors.numCols;
  }

  /** In a face its own vector; at a vertex the mean by area over the faces around it. */
  @Override
  public DMatrixRMaj at(Probe probe) {
    Points points = probe.points().requireOn(mesh);
    DMatrixRMaj values = Matrices.zeros(2 * points.size(), size());
    for (int point = 0; size() > 0 && point < points.size(); point++) {
      Location location = Location.of(points, point);
      Stencils.Frame frame = stencils.frame(location);
      Vector3 first = turned ? frame.second().times(-1) : frame.first();
      Vector3 second = turned ? frame.first() : frame.second();
      int[] faces =
          Arrays.stream(triangles.cornersAt(location.first()))
              .filter(
                  corner ->
                      location.isVertex()
                          || triangles.corners[Triangles.next(corner)] == location.second())
              .map(corner -> corner / 3)
              .toArray();
      double total = Arrays.stream(faces).mapToDouble(triangles::area).sum();
      for (int face : faces) {
        for (int field = 0; field < size(); field++) {
          Vector3 vector =
              new Vector3(
                      vectors.get(3 * face, field),
                      vectors.get(3 * face + 1, field),
                      vectors.get(3 * face + 2, field))
                  .times(triangles.area(face) / total);
          values.add(2 * point, field, vector.dot(first));
          values.add(2 * point + 1, field, vector.dot(second));
        }
      }
    }
    return values;
  }
}
