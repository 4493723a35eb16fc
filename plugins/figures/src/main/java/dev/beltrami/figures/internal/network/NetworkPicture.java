package dev.beltrami.figures.internal.network;

import dev.beltrami.BeltramiException;
import dev.beltrami.Work;
import dev.beltrami.figures.internal.draw.ColourScale;
import dev.beltrami.figures.internal.draw.Colouring;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Shapes;
import dev.beltrami.figures.internal.draw.Size;
import dev.beltrami.figures.internal.draw.Style;
import dev.beltrami.figures.internal.marks.Stage;
import dev.beltrami.geometry.Network;
import dev.beltrami.geometry.Points;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Draws a graph with values on its vertices or its edges. Marks shrink as the graph grows. */
public final class NetworkPicture {
  private static final int MOST_NAMED = 40;
  private static final Color PLAIN = new Color(0x9a9a9a);

  private final List<String> names;
  private final int[][] edges;
  private final double[][] positions;
  private final double @Nullable [] values;
  private final Carrier carrier;

  /** What shows the values. */
  private enum Carrier {
    VERTICES,
    EDGES,
    ARROWS
  }

  private NetworkPicture(
      List<String> names,
      int[][] edges,
      double[][] positions,
      double @Nullable [] values,
      Carrier carrier) {
    this.names = names;
    this.edges = edges;
    this.positions = positions;
    this.values = values;
    this.carrier = carrier;
  }

  public static NetworkPicture of(Network network, double @Nullable [] values) {
    Points nodes = network.nodes();
    boolean onVertices = nodes.width() == 1;
    if (values != null && values.length != nodes.size()) {
      throw new BeltramiException(
          "A picture of %s needs one value for each %s, but there are %d values."
              .formatted(nodes.manifold(), onVertices ? "vertex" : "edge", values.length));
    }
    return new NetworkPicture(
        network.names(),
        network.edges(),
        network.positions(),
        values == null ? null : Colouring.requireColourable(values),
        onVertices ? Carrier.VERTICES : Carrier.ARROWS);
  }

  public NetworkPicture withoutArrows() {
    return carrier == Carrier.ARROWS
        ? new NetworkPicture(names, edges, positions, values, Carrier.EDGES)
        : this;
  }

  /** What the colours show. For arrows that is the size of the flow, from zero. */
  public Optional<Range> range() {
    return Optional.ofNullable(values)
        .map(
            all ->
                carrier == Carrier.ARROWS
                    ? Range.of(Arrays.stream(all).map(Math::abs).toArray()).with(Range.of(0))
                    : Range.of(all));
  }

  /** Larger for a large graph, and in the shape of its positions. */
  public Size naturalSize() {
    double side = positions.length > 300 ? 480 : 360;
    double ratio =
        NetworkStage.range(positions, 1).span() / NetworkStage.range(positions, 0).span();
    double shape = Double.isNaN(ratio) ? 1 : Math.max(0.45, Math.min(1.6, ratio));
    return new Size((int) (side / Math.max(1, shape)), (int) (side * Math.min(1, shape)));
  }

  /** Draws the graph, and returns where its points lie. */
  public Stage paint(Graphics2D graphics, Size room, ColourScale colours) {
    boolean isNamed = names.size() <= MOST_NAMED;
    NetworkStage stage = NetworkStage.fitting(positions, room, isNamed ? 26 : 10);
    double spacing = spacing(stage, room);
    double radius = Math.max(1, Math.min(8, 0.3 * spacing));
    if (values != null && carrier != Carrier.VERTICES) {
      paintFlow(graphics, stage, values, colours, Math.max(0.8, Math.min(4.5, 0.12 * spacing)));
      radius = Math.min(3, 0.07 * spacing);
    } else {
      graphics.setColor(PLAIN);
      graphics.setStroke(
          Style.line(Math.min(1.1, Math.min(radius / 4, 60 / Math.sqrt(edges.length)))));
      for (int[] edge : edges) {
        graphics.draw(segment(stage, edge));
      }
    }
    paintVertices(graphics, stage, colours, radius);
    for (int vertex = 0; isNamed && vertex < names.size(); vertex++) {
      paintName(graphics, stage, vertex, radius + 3, room);
    }
    return stage;
  }

  /** On the side of its vertex that is clearest of edges, and within the room. */
  private void paintName(
      Graphics2D graphics, NetworkStage stage, int vertex, double gap, Size room) {
    List<ScreenVector> taken =
        Arrays.stream(edges)
            .filter(edge -> edge[0] == vertex || edge[1] == vertex)
            .map(edge -> stage.along(vertex, edge[0] + edge[1] - vertex).withLength(1))
            .toList();
    ScreenVector side =
        IntStream.range(0, 8)
            .mapToObj(
                eighth ->
                    new ScreenVector(
                        Math.sin(eighth * Math.PI / 4), -Math.cos(eighth * Math.PI / 4), 0))
            .min(
                Comparator.comparingDouble(
                    own -> taken.stream().mapToDouble(own::dot).reduce(0.4, Math::max)))
            .orElseThrow();
    ScreenVector place = stage.vertices().get(vertex).plus(gap, side);
    double width = Style.width(names.get(vertex), Style.TINY_SIZE);
    double left =
        Math.max(0, Math.min(room.width() - width, place.x() + (side.x() - 1) * width / 2));
    Style.text(
        graphics,
        names.get(vertex),
        Style.TINY_SIZE,
        left,
        place.y() + side.y() * Style.TINY_SIZE / 2);
  }

  /** About how far apart neighbouring vertices are drawn. */
  private double spacing(NetworkStage stage, Size room) {
    double even = 0.8 * Math.sqrt((double) room.width() * room.height() / positions.length);
    double[] lengths =
        Arrays.stream(edges)
            .mapToDouble(edge -> stage.along(edge[0], edge[1]).length())
            .sorted()
            .toArray();
    return lengths.length == 0
        ? even
        : Math.min(even, Math.max(even / 2, lengths[lengths.length / 2]));
  }

  private static Line2D segment(NetworkStage stage, int[] edge) {
    Work.checkInterrupt();
    ScreenVector one = stage.vertices().get(edge[0]);
    ScreenVector other = stage.vertices().get(edge[1]);
    return new Line2D.Double(one.x(), one.y(), other.x(), other.y());
  }

  private void paintVertices(
      Graphics2D graphics, NetworkStage stage, ColourScale colours, double radius) {
    graphics.setStroke(Style.line(radius / 12));
    for (int vertex = 0; vertex < positions.length; vertex++) {
      ScreenVector place = stage.vertices().get(vertex);
      Ellipse2D dot =
          new Ellipse2D.Double(place.x() - radius, place.y() - radius, 2 * radius, 2 * radius);
      graphics.setColor(
          carrier != Carrier.VERTICES
              ? Color.GRAY
              : values == null ? Style.SERIES.get(0) : new Color(colours.colour(values[vertex])));
      graphics.fill(dot);
      if (radius > 3) {
        graphics.setColor(Color.GRAY);
        graphics.draw(dot);
      }
    }
  }

  private void paintFlow(
      Graphics2D graphics, NetworkStage stage, double[] flow, ColourScale colours, double widest) {
    boolean hasArrows = carrier == Carrier.ARROWS;
    for (int edge = 0; edge < edges.length; edge++) {
      double size = hasArrows ? Math.abs(flow[edge]) : flow[edge];
      double fraction =
          hasArrows ? (size > 0 ? Math.min(1, size / Math.abs(colours.high())) : 0) : 0.6;
      double width = widest * (0.2 + 0.8 * fraction);
      graphics.setColor(new Color(colours.colour(size)));
      graphics.setStroke(Style.line(width));
      graphics.draw(segment(stage, edges[edge]));
      // The direction of a flow that is zero to rounding means nothing.
      if (hasArrows && fraction > 1e-9) {
        int from = edges[edge][flow[edge] > 0 ? 0 : 1];
        int to = edges[edge][flow[edge] > 0 ? 1 : 0];
        graphics.fill(
            head(stage.vertices().get(from), stage.along(from, to), 1.3 * widest + 2.2 * width));
      }
    }
  }

  /** An arrowhead past the middle of an edge, which leaves the middle free for a marker. */
  private static Path2D head(ScreenVector tail, ScreenVector edge, double length) {
    ScreenVector along = edge.withLength(Math.min(length, 0.45 * edge.length()));
    ScreenVector across = new ScreenVector(-along.y(), along.x(), 0);
    ScreenVector base = tail.plus(0.7, edge).plus(-0.4, along);
    return Shapes.line(
        List.of(base.plus(0.45, across), base.plus(1, along), base.plus(-0.45, across)),
        any -> true);
  }
}
