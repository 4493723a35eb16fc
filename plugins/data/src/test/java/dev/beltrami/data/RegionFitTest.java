package dev.beltrami.data;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.beltrami.Notices;
import dev.beltrami.covariance.Kernel;
import dev.beltrami.inference.Folds;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Posterior;
import dev.beltrami.matern.Matern;
import dev.beltrami.mesh.Mesh;
import dev.beltrami.mesh.Region;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.DoubleColumn;
import tech.tablesaw.api.Table;

/** Models on the mesh of a region, from a table to predictions. */
class RegionFitTest {
  /** The correlation of Matérn's kernel at ν = 1 and one length scale: √2 K₁(√2). */
  private static final double AT_ONE_LENGTH = 0.44434;

  private static Region rectangle(double left, double right, double bottom, double top) {
    return Region.polygon(
        new double[][] {{left, bottom}, {right, bottom}, {right, top}, {left, top}});
  }

  private static DMatrixRMaj covariance(Mesh mesh, double length, double[]... places) {
    Kernel kernel = Matern.on(mesh.lumpedMass()).nu(1).lengthScale(length).allLevels();
    return kernel.matrix(mesh.points(places), mesh.points(places));
  }

  private static double correlation(DMatrixRMaj covariance, int one, int other) {
    return covariance.get(one, other)
        / Math.sqrt(covariance.get(one, one) * covariance.get(other, other));
  }

  @Test
  void correlationGoesRoundAPeninsula() {
    Region sea = rectangle(-3, 3, -3, 3);
    Region peninsula = rectangle(-0.25, 0.25, -9, 1.5);
    double[][] places = {{-0.5, -1}, {0.5, -1}, {-0.5, 2}, {0.5, 2}, {-0.25, -1}, {-2.5, -1}};
    assertThat(correlation(covariance(sea.mesh(0.2, 2), 1, places), 0, 1))
        .isCloseTo(AT_ONE_LENGTH, within(0.03));
    DMatrixRMaj blocked = covariance(sea.barrier(peninsula).mesh(0.2, 2), 1, places);
    for (DMatrixRMaj own :
        List.of(blocked, covariance(sea.minus(peninsula).mesh(0.2), 1, places))) {
      assertThat(correlation(own, 0, 1)).isBetween(0.0, 0.02);
      assertThat(correlation(own, 2, 3)).isGreaterThan(0.3);
    }
    assertThat(blocked.get(4, 4) / blocked.get(5, 5))
        .as("a coast mirrors the field")
        .isCloseTo(2, within(0.2));
  }

  @Test
  void aRelativeLengthScaleKeepsTheVariance() {
    Mesh mesh = rectangle(-8, 8, -4, 4).mesh(0.25);
    Mesh varying =
        mesh.relativeLengthScale(
            at ->
                Arrays.stream(mesh.places(at))
                    .mapToDouble(place -> 1.5 + Math.tanh(place[0]) / 2)
                    .toArray());
    DMatrixRMaj covariance =
        covariance(varying, 1, new double[][] {{-4, -0.5}, {-4, 0.5}, {4, -1}, {4, 1}});
    assertThat(correlation(covariance, 0, 1)).isCloseTo(AT_ONE_LENGTH, within(0.04));
    assertThat(correlation(covariance, 2, 3)).isCloseTo(AT_ONE_LENGTH, within(0.04));
    assertThat(covariance.get(2, 2) / covariance.get(0, 0)).isCloseTo(1, within(0.1));
  }

  private static Table table(double[][] places, String first, String second) {
    return Table.create(
        "survey",
        DoubleColumn.create(first, Arrays.stream(places).mapToDouble(place -> place[0])),
        DoubleColumn.create(second, Arrays.stream(places).mapToDouble(place -> place[1])),
        DoubleColumn.create(
            "value", Arrays.stream(places).mapToDouble(place -> Math.sin(place[0]))));
  }

  @Test
  void predictsOnTablesAndGridsOfACountry() {
    Region country = Region.country("New Zealand").intersection(Region.box(-48, -34, 166, 179));
    Mesh mesh = country.mesh(120);
    Table table = table(mesh.places(mesh.randomPoints(150, 1)), "lat", "lon");
    Measurements data = Data.values(table, "value").atLatLon(mesh);
    var model = Gp.prior(Matern.on(mesh).nu(2).lengthScale(200).levels(80)).fix("lengthScale");
    Posterior fit = model.fit(data);

    Table grid = Data.predictions(fit, Data.regularGrid(-48, -34, 166, 179, 0.5).with("depth", 3));
    for (var row : grid) {
      double latitude = row.getDouble("latitude");
      assertThat(row.isMissing("mean"))
          .isEqualTo(!country.contains(latitude, row.getDouble("longitude")));
    }
    Table rows = table(new double[][] {{-43.5, 171.5}, {-30, 150}}, "latitude", "longitude");
    assertThat(
            Notices.collect(
                () -> {
                  double[] means = Data.predictions(fit, rows).doubleColumn("mean").asDoubleArray();
                  assertThat(means[0]).isCloseTo(Math.sin(-43.5), within(0.1));
                  assertThat(means[1]).isNaN();
                }))
        .anyMatch(notice -> notice.contains("outside the mesh. The first has latitude = -30"));
    Fixtures.refused(
        () -> Data.values(rows, "value").atLatLon(mesh),
        "latitude -30, longitude 150 lies outside");
    assertThat(model.crossValidate(data.points(), data.values(), Folds.blocks(3)).size())
        .isEqualTo(150);
  }

  @Test
  void cutsBlocksAcrossIslands() {
    Region islands =
        IntStream.range(0, 8)
            .mapToObj(island -> rectangle(2 * island, 2 * island + 1, 0.4, 0.6))
            .reduce(Region::union)
            .orElseThrow();
    double[][] places =
        IntStream.range(0, 8)
            .mapToObj(island -> new double[] {2 * island + 0.5, 0.5})
            .toArray(double[][]::new);
    int[] blocks = Folds.blocks(4).assign(islands.mesh(0.5).points(places));
    assertThat(IntStream.range(1, 8).filter(island -> blocks[island] != blocks[island - 1]))
        .containsExactly(2, 4, 6);
  }

  @Test
  void findsItsColumnsOnThePlaneThoughAPointWasMoved() {
    Mesh mesh =
        Region.polygon(new double[][] {{0, 0}, {2, -0.03}, {4, 0}, {4, 3}, {0, 3}}).mesh(0.5);
    Table table = table(new double[][] {{2, -0.02}, {1, 1}, {3, 2}, {4, 3}}, "easting", "northing");
    Measurements data = Data.values(table, "value").at(mesh, "easting", "northing");
    assertThat(mesh.places(data.points())[0][1]).isEqualTo(0);
    Posterior fit = Gp.prior(Matern.on(mesh)).noise(1e-8).condition(data);
    assertThat(Data.predictions(fit, table).doubleColumn("mean").asDoubleArray())
        .containsExactly(data.values(), within(1e-5));
    assertThat(Data.predictions(fit, data.points()).columnNames())
        .containsExactly("x", "y", "mean", "sd");
  }
}
