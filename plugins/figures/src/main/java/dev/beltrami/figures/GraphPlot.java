package dev.beltrami.figures;

import dev.beltrami.BeltramiException;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.Size;
import dev.beltrami.figures.internal.network.NetworkPicture;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Network;
import dev.beltrami.geometry.Points;
import java.awt.Graphics2D;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A picture of a graph. A field on the vertices colours them. A flow on the edges is drawn as
 * arrows that point the way it runs, with a colour and a width that show its size. A graph of up to
 * 40 vertices shows their names.
 */
public final class GraphPlot extends FieldPlot<GraphPlot> {
  private final NetworkPicture picture;

  private GraphPlot(Manifold manifold, Look look, NetworkPicture picture) {
    super(manifold, look);
    this.picture = picture;
  }

  static GraphPlot ofValues(Manifold manifold, double @Nullable [] values) {
    return new GraphPlot(
        manifold,
        new Look(),
        NetworkPicture.of(manifold.require(Network.class, "A picture of a graph"), values));
  }

  /** A function that is the same on reversed edges, as a variance is, is not a flow. */
  static GraphPlot of(Manifold manifold, Function<Points, double[]> field) {
    Points nodes = manifold.require(Network.class, "A picture of a graph").nodes();
    double[] values = field.apply(nodes);
    GraphPlot plot = ofValues(manifold, values);
    if (nodes.width() == 1) {
      return plot;
    }
    double[] ends = nodes.flat();
    double[] swapped = IntStream.range(0, ends.length).mapToDouble(end -> ends[end ^ 1]).toArray();
    double[] reversed = field.apply(Points.of(manifold, 2, swapped));
    return IntStream.range(0, values.length)
            .anyMatch(
                edge -> Math.abs(values[edge] - reversed[edge]) > 1e-6 * Math.abs(values[edge]))
        ? plot
        : plot.withoutArrows();
  }

  @Override
  GraphPlot with(Look other) {
    return new GraphPlot(manifold, other, picture);
  }

  /**
   * Colours each edge by its value and draws no arrows. Use it for an array of values that have no
   * direction, such as standard deviations.
   */
  public GraphPlot withoutArrows() {
    return new GraphPlot(manifold, look, picture.withoutArrows());
  }

  @Override
  void requireFrames() {
    throw new BeltramiException(
        "A graph has no tangent vectors to draw. For a flow along its edges, use Plot.graph(GraphEdges.of(graph), flow).");
  }

  @Override
  Size naturalSize() {
    return picture.naturalSize();
  }

  @Override
  Optional<Range> fieldValues() {
    return picture.range();
  }

  @Override
  double spacing(Points points) {
    return Math.sqrt((double) room().width() * room().height() / points.size());
  }

  @Override
  void paintField(Graphics2D graphics) {
    paintMarks(graphics, picture.paint(graphics, room(), colourScale()));
  }
}
