package dev.beltrami.manifolds.internal.product;

import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.Factored;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Points;
import dev.beltrami.linalg.Matrices;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;

/** A product in the product of its factors' ambient spaces. */
public final class ProductEmbedding implements Embedded {
  private final Factored product;
  private final Function<Manifold, Embedded> ofFactor;

  public ProductEmbedding(Factored product) {
    this(product, factor -> factor.require(Embedded.class, "A product's embedding"));
  }

  /** With other ambient coordinates than the factors' own. */
  public ProductEmbedding(Factored product, Function<Manifold, Embedded> ofFactor) {
    this.product = product;
    this.ofFactor = ofFactor;
  }

  private List<DMatrixRMaj> byFactor(
      Points points, BiFunction<Embedded, Points, DMatrixRMaj> part) {
    return IntStream.range(0, product.factors().size())
        .mapToObj(
            factor ->
                part.apply(
                    ofFactor.apply(product.factors().get(factor)), product.project(points, factor)))
        .toList();
  }

  @Override
  public DMatrixRMaj embed(Points points) {
    return Matrices.beside(byFactor(points, Embedded::embed));
  }

  @Override
  public DMatrixRMaj frames(Points points) {
    return joinFrames(product, points, byFactor(points, Embedded::frames));
  }

  /** The frames of a product from those of its factors, which have columns of their own. */
  public static DMatrixRMaj joinFrames(Factored product, Points points, List<DMatrixRMaj> parts) {
    int dimension = points.manifold().dimension();
    DMatrixRMaj frames =
        Matrices.zeros(
            points.size() * dimension, parts.stream().mapToInt(part -> part.numCols).sum());
    for (int factor = 0, top = 0, left = 0; factor < parts.size(); factor++) {
      DMatrixRMaj part = parts.get(factor);
      int own = product.factors().get(factor).dimension();
      for (int row = 0; row < part.numRows; row++) {
        System.arraycopy(
            part.data,
            row * part.numCols,
            frames.data,
            (row / own * dimension + top + row % own) * frames.numCols + left,
            part.numCols);
      }
      top += own;
      left += part.numCols;
    }
    return frames;
  }

  @Override
  public DMatrixRMaj meanCurvature(Points points) {
    return Matrices.beside(byFactor(points, Embedded::meanCurvature));
  }
}
