package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.mesh.internal.fem.FaceWeights;
import dev.beltrami.mesh.internal.fem.Laplacian;
import dev.beltrami.mesh.internal.region.Ground;
import dev.beltrami.mesh.internal.region.Territory;
import dev.beltrami.mesh.internal.surface.Triangles;
import dev.beltrami.saving.SavedForm;
import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.jspecify.annotations.Nullable;

/** The saved form of a mesh: its triangles and its options, from which all else is computed. */
final class SavedMesh {
  private SavedMesh() {}

  static SavedForm write(
      Mesh mesh,
      Laplacian.Options options,
      MeshPlaces.@Nullable Site site,
      @Nullable FaceWeights weights) {
    Triangles triangles = mesh.triangles();
    SavedForm form =
        SavedForm.of("mesh")
            .with("vertices", DMatrixRMaj.wrap(triangles.vertexCount(), 3, triangles.positions))
            .with("corners", triangles.corners)
            .with("originalNumbers", mesh.originalVertexNumbers())
            .with("originalCount", mesh.originalVertexCount())
            .with("dirichlet", options.dirichlet())
            .with("lumpedMass", options.lumped())
            .with("intrinsicDelaunay", options.delaunay());
    if (options.solver() != null) {
      form = form.with("eigensolver", options.solver());
    }
    if (weights != null) {
      form = form.with("stiffnessWeights", weights.stiffness()).with("massWeights", weights.mass());
    }
    return site == null
        ? form
        : form.with(
            "region",
            SavedForm.of("region")
                .with("radius", site.ground().radius())
                .with("edge", site.edge())
                .withForms("whole", site.territory().savedPolygons())
                .withForms("open", site.open().savedPolygons()));
  }

  static Mesh read(SavedForm form) {
    DMatrixRMaj vertices = form.matrix("vertices");
    int[] corners = form.integers("corners");
    int[] numbers = form.integers("originalNumbers");
    int count = form.integer("originalCount");
    if (vertices.numCols != 3
        || corners.length % 3 != 0
        || numbers.length != vertices.numRows
        || Arrays.stream(numbers).anyMatch(number -> number < 0 || number >= count)) {
      throw new BeltramiException(
          "Each vertex needs three coordinates and an original number, and each face three corners.");
    }
    Mesh mesh =
        new Mesh(
            new Triangles(vertices.data, corners),
            numbers,
            count,
            new Laplacian.Options(
                form.flag("dirichlet"),
                form.flag("lumpedMass"),
                form.flag("intrinsicDelaunay"),
                null),
            form.has("region") ? site(form.form("region")) : null,
            form.has("massWeights")
                ? new FaceWeights(
                    weights(form, "stiffnessWeights", corners.length / 3),
                    weights(form, "massWeights", corners.length / 3))
                : null);
    return form.has("eigensolver") ? mesh.eigensolver(form.text("eigensolver")) : mesh;
  }

  private static double[] weights(SavedForm form, String name, int faces) {
    double[] weights = form.numbers(name);
    if (weights.length != faces
        || !Arrays.stream(weights).allMatch(weight -> weight > 0 && Double.isFinite(weight))) {
      throw new BeltramiException(name + " needs a positive number for each face.");
    }
    return weights;
  }

  private static MeshPlaces.Site site(SavedForm region) {
    double radius = region.number("radius");
    Ground ground =
        radius == Ground.PLANE.radius()
            ? Ground.PLANE
            : new Ground(Numbers.requirePositive(radius, "A radius"));
    return new MeshPlaces.Site(
        Territory.ofSavedPolygons(ground, region.forms("whole")),
        Territory.ofSavedPolygons(ground, region.forms("open")),
        Numbers.requirePositive(region.number("edge"), "The length of an edge"));
  }
}
