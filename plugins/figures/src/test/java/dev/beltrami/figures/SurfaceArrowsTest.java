package dev.beltrami.figures;

import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.marks.Arrows;
import dev.beltrami.figures.internal.marks.Stage;
import dev.beltrami.figures.internal.surface.Camera;
import dev.beltrami.figures.internal.surface.SurfaceStage;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Points;
import dev.beltrami.manifolds.KleinBottle;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.manifolds.Torus;
import dev.beltrami.mesh.Mesh;
import java.awt.Color;
import org.junit.jupiter.api.Test;

class SurfaceArrowsTest {
  /** Seen from above, where x is to the right and y upwards. */
  private static ScreenVector arrow(Drawable drawable, Points point, double... vector) {
    Stage stage =
        new SurfaceStage(
            drawable, new Camera(drawable.nodePositions(), 2, -90, 90, 300, 300), null);
    ScreenVector drawn =
        new Arrows(point, new double[][] {vector}, Color.RED)
            .arrows(Plot.surfaceOf(drawable).arrowScale(1, "", 1).setting(stage))
            .get(0)
            .vector();
    return new ScreenVector(drawn.x(), -drawn.y(), drawn.depth());
  }

  private static ScreenVector arrow(Points point, double... vector) {
    return arrow(point.manifold().require(Drawable.class, "A test"), point, vector);
  }

  private static void assertNear(ScreenVector actual, ScreenVector expected) {
    assertThat(actual.plus(-1, expected).length()).as("%s", actual).isLessThan(1e-4);
  }

  @Test
  void arrowsFollowTheDrawnSurfaceAndKeepTheirNorm() {
    Points seam = Torus.of(2).points(new double[][] {{0, 0}});
    assertNear(arrow(seam, 2, 0), new ScreenVector(0, 2, 0));
    assertNear(arrow(seam, 0, -3), new ScreenVector(0, 0, -3));
    assertNear(
        arrow(Sphere.of(2).latLon(new double[] {0}, new double[] {180}), 3, 4),
        new ScreenVector(0, -3, 4));
  }

  @Test
  void aVectorThatCrossesTheKleinBottlesSeamIsFlipped() {
    KleinBottle bottle = KleinBottle.unit();
    assertNear(
        arrow(bottle.points(new double[][] {{2 * Math.PI, 1}}), 1, 2),
        arrow(bottle.points(new double[][] {{0, -1}}), 1, -2));
  }

  @Test
  void onAMeshTheyUseItsFramesEvenOnTheBorder() {
    Mesh square =
        Mesh.of(
            new double[][] {{0, 0, 0}, {2, 1, 0}, {1, 3, 0}, {-1, 2, 0}},
            new int[][] {{0, 1, 2}, {0, 2, 3}});
    for (double[] position : new double[][] {{1, 1, 0}, {1, 0.5, 0}, {1.5, 2, 0}, {-0.5, 1, 0}}) {
      Points point = square.points(new double[][] {position});
      double[] frame = square.frames(point).data;
      assertNear(arrow(point, 1, 2), ScreenVector.at(frame, 0).plus(2, ScreenVector.at(frame, 1)));
    }
  }

  @Test
  void theSurfaceHidesThem() {
    Sphere sphere = Sphere.of(2);
    SurfacePlot plot = Plot.surface(sphere).view(0, 0);
    double[][] north = {{0, 1}};
    assertThat(
            FiguresTest.count(
                plot.arrows(sphere.latLon(new double[1], new double[] {30}), north, Color.RED),
                Color.RED))
        .isPositive();
    assertThat(
            FiguresTest.count(
                plot.arrows(sphere.latLon(new double[1], new double[] {150}), north, Color.RED),
                Color.RED))
        .isZero();
  }
}
