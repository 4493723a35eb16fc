package dev.beltrami.data;

import static dev.beltrami.data.Fixtures.notices;
import static dev.beltrami.data.Fixtures.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.KleinBottle;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import java.util.List;
import org.junit.jupiter.api.Test;
import tech.tablesaw.api.Table;

class MeasurementsTest {
  private static final Sphere SPHERE = Sphere.of(2);

  private static TableBuilder stations() {
    return Data.newTable("stations", "Lat (°N)", "LON", "u", "v")
        .row(10, 350, 1.5, 1)
        .row(null, 20, 2.0, 2)
        .row(-40, 100, Double.NaN, 3)
        .row(60, -30, 0.5, 4)
        .row(5, 5, 1.0, null);
  }

  @Test
  void aFitFromATableEqualsOneFromItsCompleteRows() {
    Table table = stations().build();
    assertThat(
            notices(
                () -> {
                  Measurements data = Data.values(table, "U").atLatLon(SPHERE);
                  Gp prior = Gp.prior(Matern.on(SPHERE).nu(1.5)).noise(0.1);
                  assertThat(data.rows()).containsExactly(0, 3, 4);
                  assertThat(prior.condition(data.points(), data.values()).logEvidence())
                      .isEqualTo(
                          prior
                              .condition(
                                  SPHERE.latLon(
                                      new double[] {10, 60, 5}, new double[] {-10, 330, 5}),
                                  new double[] {1.5, 0.5, 1})
                              .logEvidence());
                }))
        .isEqualTo(
            "Left out 2 of the 5 rows of the table \"stations\" for missing values: 1 in \"Lat (°N)\", 1 in \"U\".");
    Measurements wind = Data.values(table, "u", "v").atLatLon(SPHERE);
    assertThat(wind.vectors()).isDeepEqualTo(new double[][] {{1.5, 1}, {0.5, 4}});
    assertThat(wind.values("V")).containsExactly(1, 4);
    refused(wind::values, "vectors()");
  }

  @Test
  void impossibleCellsAreNamed() {
    refused(() -> Data.values(stations().build(), "w"), "no column \"w\"", "LON, u, v");
    refused(
        () -> Data.values(stations().build(), "u").atLatLon(SPHERE, "lon", "Lat (°N)"),
        "row 0",
        "latitude 350",
        "swapped");
    refused(
        () -> Data.values(stations().row(1, -999, 1, 1).build(), "u").atLatLon(SPHERE),
        "row 5",
        "longitude -999");
    refused(
        () -> Data.values(stations().row(1, 1, "ca. 3", 1).build(), "u").atLatLon(SPHERE),
        "row 5",
        "\"ca. 3\" is not a finite number");
    refused(
        () -> Data.values(stations().row(1, 1, 1 / 0.0, 1).build(), "u").atLatLon(SPHERE),
        "row 5",
        "Infinity");
    refused(
        () -> Data.values(stations().build(), "u").at(SPHERE, "lon", "u", "v"),
        "complete rows",
        "is not on");
    refused(
        () -> Data.values(stations().build(), "u").atDegrees(Euclidean.of(1), "lon"),
        "None of [lon] is an angle");
  }

  @Test
  void anglesThatLookLikeTheOtherUnitGetANotice() {
    ValueColumns columns =
        Data.values(
            Data.newTable("t", "lat", "lon", "degrees")
                .row(0.1, 3.0, 90)
                .row(-1.2, 6.0, 180)
                .row(1.5, 0.2, 300)
                .build());
    assertThat(notices(() -> columns.atLatLon(SPHERE))).contains("look like radians");
    assertThat(notices(() -> columns.at(Circle.unit(), "degrees"))).contains("looks like degrees");
    assertThat(notices(() -> columns.at(KleinBottle.unit(), "degrees", "lon")))
        .contains("\"degrees\" was read as radians")
        .doesNotContain("lon");
    assertThat(notices(() -> columns.atDegrees(Circle.unit(), "lon")))
        .contains("looks like radians");
    assertThat(notices(() -> columns.at(Euclidean.of(1), "degrees"))).isEmpty();
    assertThat(
            notices(
                () ->
                    assertThat(
                            columns
                                .atDegrees(Product.cylinder(), "degrees", "lon")
                                .points()
                                .rows()[1])
                        .containsExactly(Math.PI, 6)))
        .isEmpty();
  }

  @Test
  void coordinatesAreReadAsPeopleWriteThem() {
    for (TableBuilder form :
        List.of(
            Data.newTable("t", "lat", "lon").row("12.51S", "77.25 W"),
            Data.newTable("t", "lat", "lon").row("12°30'36\"S", "W 77° 15′"),
            Data.newTable("t", "lat", "lon").row("-12d30m36.0s", "-77,25°"),
            Data.newTable("t", "lat", "lon").row("12:30:36 S", "282d45m0s"),
            Data.newTable("t", "Latitude (°S)", "lon_W").row(12.51, 77.25),
            Data.newTable("t", "lat", "Longitude (°W)").row(-12.51, -77.25),
            Data.newTable("t", "lat", "NS", "lon", "EW").row(12.51, "S", 77.25, "W"),
            Data.newTable("t", "lat_deg", "lat_min", "lat_sec", "lon_deg", "lon_min")
                .row(-12, 30, 36, -77, 15))) {
      Table table = form.build();
      Points points = Data.values(table).atLatLon(SPHERE).points();
      assertArrayEquals(
          SPHERE.latLon(new double[] {-12.51}, new double[] {-77.25}).flat(),
          points.flat(),
          1e-14,
          table.toString());
      var posterior = Gp.prior(Matern.on(SPHERE)).noise(0.1).condition(points, new double[] {1});
      assertArrayEquals(
          posterior.mean(points),
          Data.predictions(posterior, table).doubleColumn("mean").asDoubleArray(),
          1e-12);
    }
    for (String bad : List.of("12E", "-12S", "12°61'N")) {
      refused(
          () -> Data.values(Data.newTable("t", "lat", "lon").row(bad, 1).build()).atLatLon(SPHERE),
          bad,
          "nor a latitude");
    }
  }
}
