package dev.beltrami.mesh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.beltrami.BeltramiException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Regions from coordinates, files, countries and data, against areas in closed form. */
class RegionTest {
  private static final double RADIUS = 6371;

  @TempDir Path folder;

  private static double boxArea(double south, double north, double width) {
    return RADIUS
        * RADIUS
        * Math.toRadians(width)
        * (Math.sin(Math.toRadians(north)) - Math.sin(Math.toRadians(south)));
  }

  private Path file(String json) throws IOException {
    return Files.writeString(folder.resolve("region.geojson"), json.replace('\'', '"'));
  }

  private Path polygonFile(String rings) throws IOException {
    return file("{'type':'Polygon','coordinates':" + rings + "}");
  }

  @Test
  void crossesTheAntimeridianHoweverItIsWritten() throws IOException {
    for (Region region :
        List.of(
            Region.box(10, 20, 178.3, -178.7),
            Region.box(10, 20, 178.3, 181.3),
            Region.latLonPolygon(
                new double[][] {{10, 178.3}, {10, -178.7}, {20, -178.7}, {20, 178.3}}),
            Region.read(
                polygonFile("[[[178.3,10],[-178.7,10],[-178.7,20],[178.3,20],[178.3,10]]]")),
            Region.read(
                file(
                    "{'type':'MultiPolygon','coordinates':[[[[178.3,10],[180,10],[180,20],[178.3,20]]],[[[-180,10],[-178.7,10],[-178.7,20],[-180,20]]]]}")))) {
      assertThat(region.area()).isCloseTo(boxArea(10, 20, 3), withinPercentage(1e-8));
      assertThat(
              region.contains(15, 180) && region.contains(15, -179) && region.contains(10, 178.3))
          .isTrue();
      assertThat(region.contains(15, 0)).isFalse();
      assertThat(region.mesh(100).components()).hasSize(1);
    }
  }

  @Test
  void enclosesAPoleOrGoesRoundTheGlobe() throws IOException {
    Region cap = Region.latLonPolygon(new double[][] {{-70, 10.1}, {-70, 130.1}, {-70, 250.1}});
    assertThat(cap.area()).isCloseTo(boxArea(-90, -70, 360), withinPercentage(1e-8));
    assertThat(Region.read(polygonFile("[[[-180,70],[-60,70],[60,70],[180,70],[-180,70]]]")).area())
        .isCloseTo(cap.area(), withinPercentage(1e-8));
    assertThat(
            Region.read(polygonFile("[[[-180,-5],[180,-5],[180,30],[-180,30],[-180,-5]]]")).area())
        .isCloseTo(boxArea(-5, 30, 360), withinPercentage(1e-8));
    assertThat(Region.read(polygonFile("[[[-100,0],[100,0],[100,30],[-100,30],[-100,0]]]")).area())
        .isCloseTo(boxArea(0, 30, 200), withinPercentage(1e-8));
    Mesh mesh = cap.mesh(300);
    assertThat(mesh.places(mesh.vertices(mesh.boundaryVertices())))
        .matches(places -> Arrays.stream(places).allMatch(place -> Math.abs(place[0] + 70) < 0.1));
  }

  @Test
  void readsFeaturesWithHolesAndChoosesAmongThem() throws IOException {
    Path file =
        file(
            """
            {'type':'FeatureCollection','crs':{'type':'name','properties':{'name':'urn:ogc:def:crs:EPSG::32633'}},'features':[
            {'type':'Feature','properties':{'name':'A'},'geometry':{'type':'Polygon','coordinates':
              [[[0,0,7],[400,0,7],[400,400,7],[0,400,7],[0,0,7]],[[100,100],[200,100],[200,200],[100,200],[100,100]]]}},
            {'type':'Feature','properties':null,'geometry':null},
            {'type':'Feature','properties':{'name':'B'},'geometry':{'type':'Polygon','coordinates':
              [[[400,0],[500,0],[500,400],[400,400],[400,0]]]}}]}""");
    assertThat(Region.read(file).area()).isEqualTo(190_000);
    assertThat(Region.read(file).mesh(50).volume()).isCloseTo(190_000, withinPercentage(1e-8));
    assertThat(Region.read(file, "name", "B").area()).isEqualTo(40_000);
    assertThatThrownBy(() -> Region.read(file, "name", "C")).hasMessageContaining("[A, B]");
  }

  @Test
  void namesWhatIsWrongWithAPolygon() throws IOException {
    double[][] square = {{0, 0}, {2, 0}, {2, 2}, {0, 2}};
    assertThatThrownBy(() -> Region.polygon(new double[][] {{0, 0}, {2, 4}, {2, 0}, {0, 4}}))
        .hasMessage("The polygon crosses itself at x = 1, y = 2.");
    assertThatThrownBy(() -> Region.polygon(square, new double[][] {{1, 1}, {3, 1}, {3, 1.5}}))
        .hasMessageContaining("hole that reaches outside");
    assertThatThrownBy(() -> Region.polygon(new double[][] {{0, 0}, {1, 1}, {2, 2}}))
        .hasMessageContaining("one line");
    assertThatThrownBy(() -> Region.polygon(new double[][] {{0, 0}, {1, Double.NaN}, {2, 0}}))
        .hasMessageContaining("corner 1");
    assertThatThrownBy(() -> Region.polygon(square).minus(Region.globe()))
        .hasMessageContaining("plane");
    Path crossed = polygonFile("[[[0,0],[2,4],[2,0],[0,4],[0,0]]]");
    assertThatThrownBy(() -> Region.read(crossed))
        .hasMessageContainingAll("region.geojson", "crosses itself at latitude 2, longitude 1");
    Path projected = polygonFile("[[[0,0],[2000,4000],[2000,0],[0,0]]]");
    assertThatThrownBy(() -> Region.read(projected)).hasMessageContaining("readPlanar");
    assertThat(Region.readPlanar(projected).area()).isEqualTo(4e6);
    for (String text :
        List.of(
            "",
            "[1]",
            "{'type':",
            "{'type':'Point'}",
            "{'type':'Polygon','coordinates':[[1,2]]}")) {
      Path broken = file(text);
      assertThatThrownBy(() -> Region.read(broken))
          .isInstanceOf(BeltramiException.class)
          .hasMessageContaining("region.geojson");
    }
  }

  @Test
  void knowsCountriesAndTheSea() {
    assertThat(Region.country("cote d'ivoire").area()).isCloseTo(322_463, withinPercentage(2));
    assertThat(Region.country("South Africa").contains(-29.5, 28.2)).as("Lesotho").isFalse();
    assertThat(Region.country("Russia").contains(67, -178)).isTrue();
    assertThat(Region.country("Antarctica").contains(-90, 0)).isTrue();
    assertThat(Region.sea().area() / Region.globe().area()).isCloseTo(0.71, within(0.005));
    assertThatThrownBy(() -> Region.country("Switserland")).hasMessageContaining("Switzerland");
    assertThat(Region.countries())
        .containsSubsequence("Åland", "Albania", "Estonia", "eSwatini", "Ethiopia");
  }

  @Test
  void surroundsDataAnywhere() {
    double[] latitudes = {80, 75, 82, 70};
    double[] longitudes = {0, 170, -100, 90};
    Region arctic = Region.aroundLatLon(latitudes, longitudes);
    assertThat(arctic.contains(90, 0)).isTrue();
    assertThat(arctic.contains(60, 0)).isFalse();
    assertThat(arctic.mesh(200).latLon(latitudes, longitudes).size()).isEqualTo(4);
    assertThat(Region.aroundLatLon(new double[3], new double[] {0, 120, 240}).area())
        .isEqualTo(Region.globe().area());
    double[] line = {1, 2, 3};
    assertThat(Region.around(line, line).mesh(0.2, 1).xy(line, line).size()).isEqualTo(3);
  }
}
