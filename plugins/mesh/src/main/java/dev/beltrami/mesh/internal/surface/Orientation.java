package dev.beltrami.mesh.internal.surface;

import dev.beltrami.BeltramiException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Optional;
import java.util.stream.IntStream;

/** Whether triangles form an oriented surface, and which faces to turn so that they do. */
public final class Orientation {
  public static final int NONE = -1;

  private final Triangles triangles;

  /** For each side, the other face's side on the same edge, or NONE on the boundary. */
  private final int[] across;

  private final boolean[] turned;

  /** Why no turning of faces makes this an oriented surface. */
  private final Optional<String> obstacle;

  public Orientation(Triangles triangles) {
    this.triangles = triangles;
    across = new int[triangles.corners.length];
    turned = new boolean[triangles.faceCount()];
    obstacle = flatFace().or(this::pairSides).or(this::pinchedVertex).or(this::orient);
  }

  public int across(int side) {
    return across[side];
  }

  /** Why this is not an oriented surface as it stands. */
  public Optional<String> fault() {
    long count = IntStream.range(0, turned.length).filter(face -> turned[face]).count();
    return obstacle.or(
        () ->
            count == 0
                ? Optional.empty()
                : Optional.of(
                    "Its faces are not oriented alike: "
                        + count
                        + " of them have the opposite orientation to the first. Use oriented() to flip them."));
  }

  /** The corners, with each part's faces running the way of its first. */
  public int[] orientedCorners() {
    obstacle.ifPresent(
        reason -> {
          throw new BeltramiException("This mesh cannot be oriented. " + reason);
        });
    return IntStream.range(0, across.length)
        .map(
            corner ->
                triangles
                    .corners[
                    turned[corner / 3] && corner % 3 > 0 ? corner + 3 - 2 * (corner % 3) : corner])
        .toArray();
  }

  private Optional<String> flatFace() {
    return IntStream.range(0, triangles.faceCount())
        .filter(face -> triangles.area(face) == 0)
        .mapToObj(face -> "Face " + face + " has no area, and so no tangent plane.")
        .findFirst();
  }

  private Optional<String> pairSides() {
    for (int side = 0; side < across.length; side++) {
      int from = triangles.corners[side];
      int to = triangles.corners[Triangles.next(side)];
      int[] sides = triangles.sidesBetween(from, to);
      if (sides.length > 2) {
        return Optional.of(
            "It is not a manifold: the edge from vertex "
                + from
                + " to "
                + to
                + " has "
                + sides.length
                + " faces.");
      }
      across[side] = sides.length == 1 ? NONE : sides[0] + sides[1] - side;
    }
    return Optional.empty();
  }

  private Optional<String> pinchedVertex() {
    UnionFind fans = new UnionFind(across.length);
    for (int side = 0; side < across.length; side++) {
      int other = across[side];
      if (other != NONE) {
        boolean alike = triangles.corners[other] == triangles.corners[side];
        fans.join(side, alike ? other : Triangles.next(other));
        fans.join(Triangles.next(side), alike ? Triangles.next(other) : other);
      }
    }
    return IntStream.range(0, triangles.vertexCount())
        .filter(
            vertex ->
                Arrays.stream(triangles.cornersAt(vertex)).map(fans::find).distinct().count() > 1)
        .mapToObj(vertex -> "It is not a manifold: separate sheets touch at vertex " + vertex + ".")
        .findFirst();
  }

  /** Neighbours that are oriented alike run along their shared edge in opposite directions. */
  private Optional<String> orient() {
    boolean[] reached = new boolean[turned.length];
    Deque<Integer> waiting = new ArrayDeque<>();
    for (int seed = 0; seed < turned.length; seed++) {
      if (!reached[seed]) {
        reached[seed] = true;
        waiting.add(seed);
      }
      while (!waiting.isEmpty()) {
        int face = waiting.remove();
        for (int side = 3 * face; side < 3 * face + 3; side++) {
          if (across[side] == NONE) {
            continue;
          }
          int neighbour = across[side] / 3;
          boolean turn =
              turned[face] ^ (triangles.corners[across[side]] == triangles.corners[side]);
          if (!reached[neighbour]) {
            reached[neighbour] = true;
            turned[neighbour] = turn;
            waiting.add(neighbour);
          } else if (turned[neighbour] != turn) {
            return Optional.of(
                "It is not orientable: a loop through face "
                    + face
                    + " comes back mirrored, as on a Möbius strip.");
          }
        }
      }
    }
    return Optional.empty();
  }
}
