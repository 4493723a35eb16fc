package dev.beltrami.mesh.internal.fem;

import dev.beltrami.linalg.SymmetricSparse;
import dev.beltrami.mesh.internal.surface.ThinFace;
import dev.beltrami.mesh.internal.surface.Triangles;
import org.jspecify.annotations.Nullable;

/** The stiffness and mass matrices of piecewise-linear Galerkin elements, over all vertices. */
public record Elements(SymmetricSparse stiffness, SymmetricSparse mass) {
  /**
   * Every face counts as it stands, duplicates too. One without area adds nothing, unless it is a
   * seam.
   */
  public static Elements of(Triangles triangles, boolean lumped, @Nullable FaceWeights weights) {
    Assembly assembly = new Assembly(triangles.vertexCount(), lumped);
    for (int face = 0; face < triangles.faceCount(); face++) {
      double area = triangles.isSeam(face) ? triangles.widenedArea(face) : triangles.area(face);
      double stiffness = weights == null ? 1 : weights.stiffness()[face];
      double mass = weights == null ? area : area * weights.mass()[face];
      ThinFace thin =
          area > 0 && triangles.aspect(face) < ThinFace.THIN ? new ThinFace(triangles, face) : null;
      for (int side = 3 * face; area > 0 && side < 3 * face + 3; side++) {
        int from = triangles.corners[side];
        int to = triangles.corners[Triangles.next(side)];
        if (thin == null) {
          double cotangent =
              -triangles.side(Triangles.next(side)).dot(triangles.side(Triangles.previous(side)))
                  / (2 * area);
          assembly.addSide(from, to, stiffness * cotangent, mass);
        } else {
          double[] cotangent = thin.cotangent(side % 3, area);
          assembly.addSide(from, to, stiffness * cotangent[0], mass);
          assembly.addSide(from, to, stiffness * cotangent[1], 0);
        }
      }
    }
    return assembly.finish();
  }

  /** Sums the matrices, one side of one triangle at a time. */
  static final class Assembly {
    private final SymmetricSparse.Builder stiffness;
    private final SymmetricSparse.Builder mass;
    private final double[] massDiagonal;
    private final boolean lumped;

    Assembly(int size, boolean lumped) {
      stiffness = SymmetricSparse.builder(size);
      mass = SymmetricSparse.builder(size);
      massDiagonal = new double[size];
      this.lumped = lumped;
    }

    /**
     * A side adds ½ cot(opposite angle) (uᵢ − uⱼ)² to the energy. A triangle's mass is area / 6 on
     * the diagonal and area / 12 off it, or area / 3 on the diagonal when lumped.
     */
    void addSide(int from, int to, double cotangent, double area) {
      // An intrinsic triangulation can have a side that joins a vertex to itself.
      stiffness.addEdge(from, to, cotangent / 2);
      if (lumped || from == to) {
        massDiagonal[from] += area / 3;
      } else {
        massDiagonal[from] += area / 6;
        mass.add(from, to, area / 12);
      }
    }

    Elements finish() {
      for (int vertex = 0; vertex < massDiagonal.length; vertex++) {
        stiffness.addEdge(vertex, vertex, 0);
        mass.add(vertex, vertex, massDiagonal[vertex]);
      }
      return new Elements(stiffness.build(), mass.build());
    }
  }
}
