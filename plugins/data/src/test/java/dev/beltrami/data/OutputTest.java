package dev.beltrami.data;

import static dev.beltrami.data.Fixtures.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.Numbers;
import dev.beltrami.data.internal.output.Digits;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Posterior;
import dev.beltrami.inference.VectorPosterior;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.plugin.Display;
import dev.beltrami.vectorfields.Projected;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

class OutputTest {
  @TempDir Path folder;

  private static Display display(Object value) {
    return new DataPlugin().renderers().get(0).render(value).orElseThrow();
  }

  private String saved(Table table, String name) throws IOException {
    Data.write(table, folder.resolve(name));
    return Files.readString(folder.resolve(name));
  }

  @Test
  void aTableIsShownAsTextAndHtmlAndSavedUnderItsName() {
    Display display =
        display(
            Data.newTable("Table 1: <scores>", "kernel", "MSE", "n")
                .row("<b>ν</b> & \"x\"", 1.23456, 3)
                .row("plain", 12.5, null));
    assertThat(display.data().get("text/plain"))
        .isEqualTo(
            """
        Table 1: <scores>
        kernel             MSE  n
        <b>ν</b> & "x"   1.235  3
        plain           12.500""");
    assertThat(display.data().get("text/html"))
        .contains("&lt;scores&gt;", "&lt;b&gt;ν&lt;/b&gt; &amp; &quot;x&quot;", ">12.500<")
        .doesNotContain("<b>");
    assertThat(display.name()).contains("Table-1-scores");
    assertThat(display.files()).containsOnlyKeys("csv", "md", "tex");
    assertThat(new DataPlugin().renderers().get(0).render("text")).isEmpty();
    refused(() -> Data.newTable("t", "a", "b").row(1), "1 values", "[a, b]");
  }

  @Test
  void aLargeTableIsCutShortAndNotSaved() {
    Table table = Table.create("large");
    IntStream.range(0, 30)
        .forEach(
            column ->
                table.addColumns(
                    DoubleColumn.create("c" + column, Numbers.linspace(1, 5000, 5000))));
    Display display = display(table);
    assertThat(display.data().get("text/plain"))
        .hasLineCount(14)
        .contains("c9", "c29", "4996", "…", "5,000 rows × 30 columns")
        .doesNotContain("c10", "4995");
    assertThat(display.files()).isEmpty();
  }

  @Test
  void numbersKeepTheDigitsThatMatter() {
    assertThat(Digits.of(new double[] {0.5, 1.25, Double.NaN})).containsExactly("0.50", "1.25", "");
    assertThat(Digits.of(new double[] {-60.9812, -48.2149, 343.13182}))
        .containsExactly("-60.98", "-48.21", "343.13");
    assertThat(Digits.of(new double[] {100, 200.123, 300, 0.01234, 1.234e-9, 5e12}))
        .containsExactly("100.0", "200.1", "300.0", "0.012", "1.23e-9", "5.00e12");
    assertThat(Digits.of(new double[] {1e-12, 2.5e-11, 0, -1 / 0.0}))
        .containsExactly("1.00e-12", "2.50e-11", "0", "-∞");
  }

  @Test
  void markdownAndLatexKeepTextAsText() throws IOException {
    Table table = Data.newTable("t", "a_b", "x").row("[ν = ½] 5% | *b* $\\", -1.5e-9).build();
    assertThat(saved(table, "t.md"))
        .contains(
            "| a\\_b ", "| :--- | ---: |", "| \\[ν = ½\\] 5% \\| \\*b\\* \\$\\\\ | -1.50e-9 |");
    assertThat(saved(table, "t.TEX"))
        .contains(
            "\\begin{tabular}{lr}",
            "a\\_b",
            "{[}$\\nu$ = $\\frac{1}{2}$] 5\\% $|$ {*}b{*} \\$\\textbackslash{} & $-1.50 \\times 10^{-9}$ \\\\");
  }

  @Test
  void csvKeepsEveryDigitAndNoFormulaRuns() throws IOException {
    Table table =
        Data.newTable("t", "=name", "x")
            .row("=1+1", -0.1 - 0.2)
            .row("@a", 1e-300)
            .row("-2+3", null)
            .row("-2.5", 1.0)
            .row("a;=b, \"c\"\nd", 2.0)
            .row(null, null)
            .build();
    assertThat(saved(table, "t.csv"))
        .isEqualTo(
            "'=name,x\n'=1+1,-0.30000000000000004\n'@a,1.0E-300\n'-2+3,\n-2.5,1.0\n\"a;=b, \"\"c\"\"\nd\",2.0\n,NaN\n");
    Table back = Data.table(folder.resolve("t.csv"));
    assertArrayEquals(
        table.doubleColumn(1).asDoubleArray(), back.doubleColumn(1).asDoubleArray(), 0);
    assertThat(back.getString(4, 0)).isEqualTo(table.getString(4, 0));
  }

  @Test
  void predictionsAreReadBackAtTheirPoints() throws IOException {
    Sphere sphere = Sphere.of(2);
    Points places = sphere.latLon(new double[] {48.9, -10}, new double[] {2.4, 350});
    Posterior posterior =
        Gp.prior(Matern.on(sphere))
            .noise(0.1)
            .condition(sphere.randomPoints(2, 1), new double[] {1, 2});
    assertThat(saved(Data.predictions(posterior, places), "p.csv"))
        .startsWith("latitude,longitude,mean,sd\n48.9,2.4,")
        .contains("\n-10.0,-10.0,");
    Measurements back =
        Data.values(Data.table(folder.resolve("p.csv")), "mean", "sd").atLatLon(sphere);
    assertArrayEquals(posterior.mean(back.points()), back.values("mean"), 1e-12);
    assertArrayEquals(posterior.standardDeviation(back.points()), back.values("sd"), 1e-12);
  }

  @Test
  void vectorsArePredictedEastAndNorthOrInSpace() {
    for (Manifold manifold : List.of(Sphere.of(2), Mesh.icosphere(1))) {
      Points places = manifold.randomPoints(3, 2);
      VectorPosterior posterior =
          Gp.prior(Projected.of(Matern.on(manifold)))
              .noise(0.1)
              .condition(manifold.randomPoints(2, 1), new double[][] {{1, 2}, {0, -1}});
      Table table = Data.predictions(posterior, places);
      if (manifold instanceof Mesh) {
        Measurements back =
            Data.values(table, "mean x", "mean y", "mean z").at(manifold, "x", "y", "z");
        assertArrayEquals(posterior.ambientMean(back.points())[2], back.vectors()[2], 1e-12);
      } else {
        assertThat(table.doubleColumn("mean north").get(1)).isEqualTo(posterior.mean(places)[1][1]);
        assertThat(table.doubleColumn("sd east").get(2))
            .isEqualTo(Math.sqrt(posterior.variance(places)[2][0]));
      }
    }
  }

  @Test
  void aFailedWriteLeavesTheOldFile() throws IOException {
    Path file = Files.writeString(folder.resolve("fields.ply"), "old");
    refused(
        () -> Data.fieldsOn(Mesh.icosphere(0)).scalar("x", new double[12]).write(file), "Rename");
    refused(
        () -> Data.fieldsOn(Mesh.icosphere(0)).scalar("a", new double[11]),
        "11 values",
        "12 nodes");
    refused(() -> Data.write(new double[][] {{1}, {1, 2}}, folder.resolve("a.npy")), "Row 1");
    refused(() -> Data.write(Table.create("t"), folder.resolve("t.xlsx")), ".csv or .md or .tex");
    assertThat(file).hasContent("old");
    assertThat(folder.toFile().list()).containsExactly("fields.ply");
  }

  @Test
  void numpyReadsOurArraysAndWeReadItsOwn() throws Exception {
    double[][] rows = {{1, Double.NaN, 1e-300}, {-4, 0.1, 6}};
    Data.write(rows, folder.resolve("rows.npy"));
    Data.write(new DMatrixRMaj(rows), folder.resolve("matrix.npy"));
    Data.write(rows[1], folder.resolve("vector.npy"));
    Data.write(new double[0][], folder.resolve("empty.npy"));
    Data.write(Data.grid(Fixtures.BUNDLED.resolve("uv300.nc"), "U"), folder.resolve("grid.npy"));
    String types = "<f8 >f8 <f4 >f4 i1 u1 <i2 >u2 <i4 <u4 >i8 <u8";
    assertThat(
            Fixtures.python(
                    folder,
                    "numpy",
                    List.of(
                        "-c",
                        """
        import sys, numpy as np
        for name in ['rows', 'matrix', 'vector', 'empty']: print(np.load(name + '.npy').tolist())
        print(np.load('grid.npy').shape)
        for index, kind in enumerate(sys.argv[1].split()):
            with open(f'{index}.npy', 'wb') as file:
                np.lib.format.write_array(file, np.arange(24).reshape(2, 3, 4).astype(kind, order='CF'[index % 2]), (index % 3 + 1, 0))
        np.save('truths.npy', [True, False]); np.save('scalar.npy', -2); np.save('complex.npy', [1j]); np.save('objects.npy', [{}]); np.savez('many.npz', a=1)
        """,
                        types))
                .lines())
        .containsExactly(
            "[[1.0, nan, 1e-300], [-4.0, 0.1, 6.0]]",
            "[[1.0, nan, 1e-300], [-4.0, 0.1, 6.0]]",
            "[-4.0, 0.1, 6.0]",
            "[]",
            "(2, 64, 128)");
    for (int index = 0; index < 12; index++) {
      NumpyArray array = Data.array(folder.resolve(index + ".npy"));
      assertThat(array.shape()).containsExactly(2, 3, 4);
      assertArrayEquals(IntStream.range(0, 24).asDoubleStream().toArray(), array.values(), 0);
    }
    assertThat(Data.array(folder.resolve("truths.npy")).rows())
        .isDeepEqualTo(new double[][] {{1}, {0}});
    assertThat(Data.array(folder.resolve("scalar.npy")).values()).containsExactly(-2);
    assertThat(Data.array(folder.resolve("rows.npy")).matrix().get(1, 1)).isEqualTo(0.1);
    refused(() -> Data.array(folder.resolve("complex.npy")), "astype(float)");
    refused(() -> Data.array(folder.resolve("objects.npy")), "astype(float)");
    refused(() -> Data.array(folder.resolve("many.npz")), "ZIP");
  }

  @Test
  void anArrayThatClaimsMoreThanItHoldsIsRefused() throws IOException {
    Path file = folder.resolve("a.npy");
    Data.write(new double[] {1}, file);
    Files.writeString(
        file,
        Files.readString(file, StandardCharsets.ISO_8859_1)
            .replace("(1,)}         ", "(2000000000,)}"),
        StandardCharsets.ISO_8859_1);
    refused(() -> Data.array(file), "a.npy", "takes 16000000128 bytes, and the file has 136");
  }

  @Test
  void meshioReadsOurFields() throws Exception {
    Mesh mesh = Mesh.icosphere(1);
    FieldExport fields =
        Data.fieldsOn(mesh)
            .scalar("height", points -> Points.of(mesh, 3, mesh.positions(points)).column(2))
            .vector("normal", Points.of(mesh, 3, mesh.nodePositions()).rows());
    fields.write(folder.resolve("a.vtk"));
    fields.write(folder.resolve("a.ply"));
    Data.fieldsOn(Circle.unit())
        .scalar("an angle", points -> points.column(0))
        .write(folder.resolve("curve.vtk"));
    assertThat(Mesh.read(folder.resolve("a.ply"))).isEqualTo(mesh);
    assertThat(
            Fixtures.python(
                    folder,
                    "meshio",
                    List.of(
                        "-c",
                        """
        import meshio
        vtk, ply, curve = map(meshio.read, ['a.vtk', 'a.ply', 'curve.vtk'])
        for mesh, y in [(vtk, vtk.point_data['normal'][:, 1]), (ply, ply.point_data['normal_y'])]:
            assert (mesh.point_data['height'] == mesh.points[:, 2]).all() and (y == mesh.points[:, 1]).all()
            print(mesh.cells_dict['triangle'].ravel().tolist())
        print(*curve.cells_dict, *curve.point_data)
        """))
                .lines())
        .containsExactly(
            Arrays.toString(mesh.cells()), Arrays.toString(mesh.cells()), "line an%20angle");
  }
}
