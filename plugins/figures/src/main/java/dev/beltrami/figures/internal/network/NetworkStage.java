package dev.beltrami.figures.internal.network;

import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Shapes;
import dev.beltrami.figures.internal.draw.Size;
import dev.beltrami.figures.internal.marks.Stage;
import dev.beltrami.geometry.Points;
import java.awt.Shape;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;

/** Where the vertices of a graph lie in a picture. An edge is marked at its midpoint. */
record NetworkStage(List<ScreenVector> vertices) implements Stage {
  /** Centres the positions in the room, with the same scale on both axes and y pointing up. */
  static NetworkStage fitting(double[][] positions, Size room, double margin) {
    Range x = range(positions, 0);
    Range y = range(positions, 1);
    double fit =
        Math.min((room.width() - 2 * margin) / x.span(), (room.height() - 2 * margin) / y.span());
    double scale = Double.isFinite(fit) ? fit : 0;
    return new NetworkStage(
        Arrays.stream(positions)
            .map(
                position ->
                    new ScreenVector(
                        room.width() / 2.0 + scale * (position[0] - x.at(0.5)),
                        room.height() / 2.0 - scale * (position[1] - y.at(0.5)),
                        0))
            .toList());
  }

  static Range range(double[][] positions, int axis) {
    return Range.of(Arrays.stream(positions).mapToDouble(position -> position[axis]).toArray());
  }

  ScreenVector along(int from, int to) {
    return vertices.get(to).plus(-1, vertices.get(from));
  }

  @Override
  public List<ScreenVector> place(Points points) {
    return Arrays.stream(points.rows())
        .map(
            row ->
                vertices
                    .get((int) row[0])
                    .plus(0.5, along((int) row[0], (int) row[row.length - 1])))
        .toList();
  }

  @Override
  public List<List<ScreenVector>> frames(Points points) {
    return Collections.nCopies(points.size(), List.of());
  }

  @Override
  public boolean shows(ScreenVector place, double slack) {
    return true;
  }

  @Override
  public Shape line(Points points) {
    return Shapes.line(place(points), any -> true);
  }
}
