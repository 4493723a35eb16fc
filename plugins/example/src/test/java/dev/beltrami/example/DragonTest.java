package dev.beltrami.example;

import static org.assertj.core.api.Assertions.assertThat;

import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Points;
import dev.beltrami.inference.Gp;
import dev.beltrami.inference.Posterior;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.mesh.Mesh;
import java.nio.file.Path;
import java.util.function.Function;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.junit.jupiter.api.Test;

/** This test reads the notebooks' data, so {@code new-plugin} leaves it out. */
class DragonTest {
  @Test
  void theNewFamilyLearnsOnTheDragon() {
    Mesh dragon =
        Mesh.read(
                Path.of(
                    System.getProperty("beltrami.root"), "notebooks/data/dragon_vrip_res2.ply.gz"))
            .largestComponent();
    Points x = dragon.randomPoints(200, 1);
    Points z = dragon.randomPoints(200, 2);
    Function<Points, double[]> truth =
        points -> Matrices.columnOf(dragon.require(Embedded.class, "The test").embed(points), 0);
    Posterior posterior =
        Gp.prior(RationalQuadratic.on(dragon).levels(500)).restarts(0).fit(x, truth.apply(x));

    DMatrixRMaj expected = Matrices.column(truth.apply(z));
    double error =
        NormOps_DDRM.normF(
            CommonOps_DDRM.subtract(Matrices.column(posterior.mean(z)), expected, null));
    assertThat(error).isLessThan(0.2 * NormOps_DDRM.normF(expected));
  }
}
