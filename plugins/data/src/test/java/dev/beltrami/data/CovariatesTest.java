package dev.beltrami.data;

import static dev.beltrami.data.Fixtures.notices;
import static dev.beltrami.data.Fixtures.refused;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Points;
import dev.beltrami.manifolds.Circle;
import dev.beltrami.manifolds.Euclidean;
import dev.beltrami.manifolds.Product;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.mesh.Mesh;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import tech.tablesaw.api.Table;

/** What the points of measurements take from a table: covariates, dates, and products. */
class CovariatesTest {
  private static final Sphere EARTH = Sphere.of(2).radius(6371);
  private static final Euclidean LINE = Euclidean.of(1);
  private static final Product SPACE_TIME = Product.of(EARTH, LINE);
  private static final double NAN = Double.NaN;

  @TempDir Path folder;

  private Table read(String text) throws IOException {
    return Data.table(Files.writeString(folder.resolve("t.csv"), text));
  }

  private Table stations() throws IOException {
    return read(
        """
        id,date,lat,lon,height,soil,urban,tag,temp
        A,1970-01-02,46,7,100,clay,true,9007199254740993,1.5
        B,2000-01-01,47,8,,sand,false,9007199254740992,2.5
        C,1969-12-31,45,9,300,,,,3.5
        D,2020-02-29,44,6,800,clay,true,9007199254740995,
        """);
  }

  @Test
  void pointsCarryTheOtherColumnsWithTheirGaps() throws IOException {
    Measurements data = Data.values(stations(), "temp").atLatLon(EARTH);
    Points points = data.points();
    assertThat(data.rows()).containsExactly(0, 1, 2);
    assertThat(points.columnNames())
        .containsExactly(
            "lat", "lon", "id", "date", "date (text)", "height", "soil", "urban", "tag");
    assertArrayEquals(new double[] {100, NAN, 300}, points.column("height"));
    assertArrayEquals(new double[] {1, 0, NAN}, points.column("urban"));
    assertThat(points.column("date")).containsExactly(1, 10957, -1);
    assertThat(points.categories("date (text)")).startsWith("1970-01-02");
    assertThat(points.categories("soil")).containsExactly("clay", "sand", "");
    assertThat(points.categories("tag"))
        .containsExactly("9007199254740993", "9007199254740992", "");
  }

  @Test
  void onlyTheNamedGapsDropRows() throws IOException {
    Measurements data = Data.values(stations(), "temp").atLatLon(EARTH);
    assertThat(
            notices(() -> assertThat(data.complete("height").values()).containsExactly(1.5, 3.5)))
        .isEqualTo(
            "Left out 1 of the 3 rows of the table \"t\" for missing values: 1 in \"height\".");
    assertThat(data.complete("height").rows()).containsExactly(0, 2);
    assertThat(data.complete("height", "soil").points().categories("id")).containsExactly("A");
    assertThat(notices(() -> data.complete("id"))).isEmpty();
    refused(() -> data.complete("depth"), "no column \"depth\"");
  }

  @Test
  void pointsOfTablesThatDisagreeOnAColumnStillJoin() throws IOException {
    Points numbered = Data.values(read("id,x,y\n7,1,2\n"), "y").at(LINE, "x").points();
    Points named = Data.values(read("id,x,y\nA,3,4\n"), "y").at(LINE, "x").points();
    assertThat(numbered.concat(named).columnNames()).containsExactly("x");
  }

  @Test
  void numbersBecomeCategoriesWhenAsked() throws IOException {
    Table table = read("x,year,dose,y\n1,2003,1.0,5\n2,2005,2.50,6\n3,,,7\n");
    Points points = Data.values(table, "y").categories("YEAR", "dose").at(LINE, "x").points();
    assertThat(points.categories("year")).containsExactly("2003", "2005", "");
    assertThat(points.categories("dose")).containsExactly("1", "2.5", "");
  }

  @Test
  void everyKindOfDateIsOnOneLine() throws IOException {
    Table table =
        read(
            """
            day,moment,instant,y
            2000-01-01,2000-01-01 06:00,2000-01-01T07:00+01:00,1
            1960-01-01,1960-01-01T00:00:00.500,1959-12-31T12:00Z,2
            ,,,3
            """);
    ValueColumns values = Data.values(table, "y");
    assertThat(values.at(LINE, "day").points().flat()).containsExactly(10957, -3653);
    assertArrayEquals(
        new double[] {10957.25, -3653 + 0.5 / 86400},
        values.at(LINE, "moment").points().flat(),
        1e-11);
    assertThat(values.at(LINE, "instant").points().flat()).containsExactly(10957.25, -3653.5);
    assertThat(Data.values(table, "day").at(LINE, "y").values()).containsExactly(10957, -3653);
    assertThat(Data.days("2000-01-01T07:00+01:00")).isEqualTo(10957.25);

    TableBuilder built = Data.newTable("t", "day").row(LocalDate.of(2000, 1, 1)).row("1970-01-03");
    assertThat(Data.values(built.build()).at(LINE, "day").points().flat())
        .containsExactly(10957, 2);
    refused(
        () -> Data.values(built.row("2021-02-30").build()).at(LINE, "day"), "row 2", "2021-02-30");
    refused(() -> Data.days("01/02/2024"), "01/02/2024", "2024-01-31");
    refused(() -> values.at(Circle.unit(), "day"), "\"day\" holds dates", "angle");
  }

  @Test
  void aGlobeMayBeAnyFactorOfAProduct() throws IOException {
    ValueColumns values = Data.values(stations(), "temp");
    Points places = EARTH.latLon(new double[] {46, 47, 45}, new double[] {7, 8, 9});
    Points times = LINE.points(new double[][] {{1}, {10957}, {-1}});
    for (Measurements data :
        List.of(
            values.atLatLon(SPACE_TIME),
            values.atLatLon(SPACE_TIME, "date"),
            values.atLatLon(SPACE_TIME, "lat", "lon"),
            values.atLatLon(SPACE_TIME, "lat", "lon", "date"))) {
      assertArrayEquals(SPACE_TIME.combine(places, times).flat(), data.points().flat(), 1e-12);
    }
    Product nested = Product.of(LINE, SPACE_TIME);
    Points points = values.atLatLon(nested, "lat", "lon", "height", "date").points();
    assertThat(points.column(0)).containsExactly(100, 300);
    assertThat(points.column(4)).containsExactly(1, -1);

    refused(() -> values.atLatLon(nested), "2 more", "[lat, lon]");
    refused(() -> values.atLatLon(EARTH, "date"), "nothing else", "Product.of");
    refused(() -> values.atLatLon(LINE), "Geographic");
  }

  @Test
  void aMeshInAProductTakesPositions() {
    Mesh mesh = Mesh.icosphere(0);
    double[] position = mesh.require(Drawable.class, "A test").positions(mesh.randomPoints(1, 1));
    Table table = Data.newTable("t", "x", "y", "z", "date").row(position, "1970-01-05").build();
    Product space = Product.of(mesh, LINE);
    Points points = Data.values(table).at(space, "x", "y", "z", "date").points();
    assertArrayEquals(
        mesh.points(new double[][] {position}).flat(), space.project(points, 0).flat(), 1e-12);
    assertThat(space.project(points, 1).flat()).containsExactly(4);
  }

  @Test
  void aGridIsReadAtTheGlobeOfAProduct() throws IOException {
    Grid grid = Data.grid(Fixtures.BUNDLED.resolve("nc4uvt.nc"), "T").level(850);
    assertArrayEquals(
        grid.at(new double[] {46, 47, 45}, new double[] {7, 8, 9}),
        grid.at(Data.values(stations(), "temp").atLatLon(SPACE_TIME).points()),
        1e-9);
    refused(() -> grid.at(Product.of(EARTH, EARTH).randomPoints(1, 1)), "Geographic");
  }

  @Test
  void namesThatLookSwappedGetANotice() {
    for (String pair :
        List.of(
            "lat lon",
            "LAT_DD LON_DD",
            "decimalLatitude decimalLongitude",
            "site.lat site.lng",
            "Y X",
            "northing easting",
            "Breite Longitude")) {
      String[] names = pair.split(" ", -1);
      ValueColumns values = Data.values(Data.newTable("t", names).row(46, 7).build());
      assertThat(notices(() -> values.atLatLon(EARTH, names[1], names[0])))
          .as(pair)
          .contains("swapped");
      assertThat(notices(() -> values.atLatLon(EARTH, names[0], names[1]))).as(pair).isEmpty();
    }
    ValueColumns values = Data.values(Data.newTable("t", "plate", "along").row(46, 7).build());
    assertThat(notices(() -> values.atLatLon(EARTH, "along", "plate"))).isEmpty();
    assertThat(notices(() -> values.atLatLon(EARTH, "along", "along"))).contains("both");
  }

  @Test
  void summariesSkipGaps() throws IOException {
    Table table =
        read("real,whole,long,truth\n1.5,1,10000000001,true\nNA,3,,\n4.5,,10000000004,false\n");
    for (Table same : List.of(table, table.copy(), table.sortOn("real"), table.first(3))) {
      Table summary = same.summary();
      int mean = summary.stringColumn(0).indexOf("Mean");
      int deviation = summary.stringColumn(0).indexOf("Std. Dev");
      assertThat(summary.doubleColumn("real").get(mean)).isEqualTo(3);
      assertThat(summary.doubleColumn("long").get(mean)).isEqualTo(10000000002.5);
      assertThat(summary.doubleColumn("truth").get(mean)).isEqualTo(0.5);
      assertThat(summary.doubleColumn("real").get(deviation)).isEqualTo(Math.sqrt(4.5));
    }
    assertThat(read("measure,summary\n1,2\n").summary().columnNames())
        .containsExactly("Statistic", "measure", "summary");
    Table chosen = table.selectColumns("real", "whole").summary();
    assertThat(chosen.doubleColumn("whole").get(chosen.stringColumn(0).indexOf("Mean")))
        .isEqualTo(2);
    assertThat(chosen.doubleColumn("real").get(chosen.stringColumn(0).indexOf("Missing")))
        .isEqualTo(1);
    assertThat(table.doubleColumn("real").copy().stats().mean()).isEqualTo(3);
  }
}
