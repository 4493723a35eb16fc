package dev.beltrami.data;

import static dev.beltrami.data.Fixtures.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.mesh.VertexValues;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SurfaceExportTest {
  private static final String NAME = "höhe <&> 1+1%";

  @TempDir Path folder;

  private static double[][] positions(Manifold manifold) {
    double[] flat = manifold.require(Drawable.class, "The test").nodePositions();
    return Points.of(manifold, 3, flat).rows();
  }

  /** The y coordinate, which node 1 lacks, and the position. */
  private static FieldExport fields(Manifold manifold) {
    double[] height = Arrays.stream(positions(manifold)).mapToDouble(at -> at[1]).toArray();
    height[1] = Double.NaN;
    return Data.fieldsOn(manifold).scalar(NAME, height).vector("at", positions(manifold));
  }

  @Test
  void weReadWhateverWeWrite() {
    for (Manifold manifold : List.of(Mesh.icosphere(1), Sphere.of(2), Circle.unit())) {
      double[][] expected = positions(manifold);
      boolean curve = manifold.dimension() == 1;
      for (String name :
          curve ? List.of("a.vtk", "a.ply") : List.of("a.vtk", "a.ply", "a.gii", "a.func.gii")) {
        Path file = folder.resolve(name);
        fields(manifold).write(file);
        double tolerance = name.endsWith("gii") ? 1e-7 : 0;
        VertexValues values = VertexValues.read(file, manifold);
        assertThat(values.names().get(0))
            .isEqualTo(name.equals("a.ply") ? NAME.replace(' ', '_') : NAME);
        assertThat(values.component(0).atVertices()[1]).isNaN();
        assertThat(values.component(0).atVertices()[2])
            .isCloseTo(expected[2][1], within(tolerance));
        assertArrayEquals(
            Arrays.stream(expected).mapToDouble(at -> at[2]).toArray(),
            values.component(3).atVertices(),
            tolerance);
        if (!curve && !name.equals("a.func.gii")) {
          Drawable shape = manifold.require(Drawable.class, "The test");
          Mesh mesh = Mesh.read(file);
          assertThat(mesh.cells()).isEqualTo(shape.cells());
          assertArrayEquals(shape.nodePositions(), mesh.nodePositions(), tolerance);
        }
      }
    }
  }

  @Test
  void nibabelFindsTheValuesAtTheirVertices() throws Exception {
    Mesh mesh = Mesh.icosphere(1);
    fields(mesh).write(folder.resolve("a.gii"));
    fields(mesh).write(folder.resolve("a.shape.gii"));
    Data.fieldsOn(mesh).write(folder.resolve("a.surf.gii"));
    String program =
        """
        import nibabel, numpy as np
        both, values, surface = (nibabel.load(f'a{kind}.gii') for kind in ['', '.shape', '.surf'])
        points, faces = surface.agg_data(('pointset', 'triangle'))
        assert (both.agg_data('pointset') == points).all()
        for height, at in both.darrays[2:], values.darrays:
            assert np.flatnonzero(height.data != points[:, 1]).tolist() == [1] and np.isnan(height.data[1])
            assert (at.data == points).all()
        space = surface.darrays[0].coordsys
        print(faces.ravel().tolist())
        print(height.meta['Name'], height.intent, space.dataspace, space.xformspace, (space.xform == np.eye(4)).all())
        print(*points.ravel().tolist())
        """;
    List<String> lines =
        Fixtures.python(folder, "nibabel", List.of("-c", program)).lines().toList();
    assertThat(lines).startsWith(Arrays.toString(mesh.cells()), NAME + " 2005 0 0 True");
    assertThat(Arrays.stream(lines.get(2).split(" ")).mapToDouble(Double::parseDouble).toArray())
        .containsExactly(mesh.nodePositions(), within(1e-7));
  }

  @Test
  void whatGiftiCannotHoldIsRefusedOrPointedOut() {
    Mesh mesh = Mesh.icosphere(0);
    refused(() -> fields(Circle.unit()).write(folder.resolve("a.gii")), "not curves");
    refused(() -> fields(mesh).write(folder.resolve("a.surf.gii")), ".func.gii");
    refused(() -> Data.fieldsOn(mesh).write(folder.resolve("a.func.gii")), "no values");
    for (double size : new double[] {1e-50, 1e50}) {
      double[] values = new double[12];
      values[3] = size;
      refused(
          () -> Data.fieldsOn(mesh).scalar("a", values).write(folder.resolve("a.gii")),
          "single precision");
    }
    Mesh far =
        Mesh.of(
            new double[][] {{5e6 + 0.1, 0, 0}, {5e6 + 1, 0, 0}, {5e6, 1, 0}},
            new int[][] {{0, 1, 2}});
    assertThat(Fixtures.notices(() -> Data.fieldsOn(far).write(folder.resolve("a.gii"))))
        .contains("moves coordinates");
    assertThat(Fixtures.notices(() -> Data.fieldsOn(mesh).write(folder.resolve("a.gii"))))
        .isEmpty();
  }
}
