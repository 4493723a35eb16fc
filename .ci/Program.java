import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.linalg.Dense;
import dev.beltrami.manifolds.Sphere;
import dev.beltrami.matern.Matern;
import java.util.Locale;

/** A user's program: it learns the height on a sphere, which at 30° north is one half. */
public class Program {
  public static void main(String[] arguments) {
    Sphere sphere = Sphere.of(2);
    Points x = sphere.randomPoints(100, 1);
    Points z = sphere.latLon(new double[] {30}, new double[] {0});
    double mean = Gp.prior(Matern.on(sphere).nu(2.5)).fit(x, x.column(2)).mean(z)[0];
    System.out.printf(Locale.ROOT, "%s: %.2f%n", Dense.algebra().name(), mean);
  }
}
