package dev.beltrami.manifolds;

import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.FlatMap;
import dev.beltrami.geometry.Flattenable;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import dev.beltrami.manifolds.internal.product.ProductEmbedding;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** The maps of Euclidean spaces and of products. */
final class FlatMaps {
  private FlatMaps() {}

  record Identity(Euclidean space) implements FlatMap {
    @Override
    public Points apply(Points points) {
      return points.requireOn(space);
    }

    @Override
    public DMatrixRMaj frames(Points points) {
      return space.require(Embedded.class, "A map").frames(points);
    }
  }

  static FlatMap around(Product product, Points region) {
    return new OfFactors(
        product,
        IntStream.range(0, product.factors().size())
            .mapToObj(
                factor ->
                    product
                        .factors()
                        .get(factor)
                        .require(Flattenable.class, "A product's map")
                        .around(product.project(region, factor)))
            .toList());
  }

  private record OfFactors(Product product, List<FlatMap> maps) implements FlatMap {
    private List<DMatrixRMaj> byFactor(
        Points points, BiFunction<FlatMap, Points, DMatrixRMaj> part) {
      return IntStream.range(0, maps.size())
          .mapToObj(factor -> part.apply(maps.get(factor), product.project(points, factor)))
          .toList();
    }

    @Override
    public Points apply(Points points) {
      DMatrixRMaj images =
          Matrices.beside(
              byFactor(
                  points,
                  (map, own) ->
                      DMatrixRMaj.wrap(
                          own.size(), own.manifold().dimension(), map.apply(own).flat())));
      return Points.of(Euclidean.of(images.numCols), images.numCols, images.data);
    }

    @Override
    public DMatrixRMaj frames(Points points) {
      return ProductEmbedding.joinFrames(product, points, byFactor(points, FlatMap::frames));
    }
  }
}
