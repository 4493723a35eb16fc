package dev.beltrami.mesh.internal.fem;

import dev.beltrami.Work;
import dev.beltrami.mesh.internal.surface.ThinFace;
import dev.beltrami.mesh.internal.surface.Triangles;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Finite elements on the intrinsic Delaunay triangulation: the same surface and vertices, joined by
 * other geodesics so that no edge has a negative weight.
 *
 * <p>Edges are flipped on the tufted cover (Sharp and Crane, 2020), which has a front and a back
 * copy of every face. It is closed and every edge has two sides, whatever boundaries, fins or
 * flipped faces the mesh has. Its matrices are halved.
 */
final class IntrinsicDelaunay {
  private static final double TOLERANCE = 1e-10;

  /** For each side of the cover: where it starts, its length, and the side that it is glued to. */
  private final int[] start;

  private final double[] length;
  private final int[] twin;
  private final double[] area;

  private IntrinsicDelaunay(Triangles triangles) {
    int sides = triangles.corners.length;
    start = new int[2 * sides];
    length = new double[2 * sides];
    twin = new int[2 * sides];
    area = new double[2 * triangles.faceCount()];
    Arrays.setAll(area, face -> triangles.widenedArea(face % triangles.faceCount()));
    Arrays.fill(twin, -1);
    for (int side = 0; side < sides; side++) {
      start[side] = triangles.corners[side];
      start[back(side)] = triangles.corners[Triangles.next(side)];
      length[side] = triangles.side(side).length();
      length[back(side)] = length[side];
    }
    for (int side = 0; side < sides; side++) {
      if (area[side / 3] > 0 && twin[side] < 0) {
        glueAround(triangles, side);
      }
    }
  }

  static Elements elements(Triangles triangles, boolean lumped) {
    IntrinsicDelaunay cover = new IntrinsicDelaunay(triangles);
    cover.flipAll();
    Elements.Assembly assembly = new Elements.Assembly(triangles.vertexCount(), lumped);
    for (int side = 0; side < cover.start.length; side++) {
      if (cover.area[side / 3] > 0) {
        assembly.addSide(
            cover.start[side],
            cover.start[Triangles.next(side)],
            cover.cotangent(side) / 2,
            cover.area[side / 3] / 2);
      }
    }
    return assembly.finish();
  }

  /** The same side on the back copy of its face, where it runs the other way. */
  private int back(int side) {
    return start.length / 2 + side - side % 3 + 2 - side % 3;
  }

  /** Glues each face at an edge to the one that it faces, going round the edge. */
  private void glueAround(Triangles triangles, int side) {
    int from = start[side];
    Vector3 axis = triangles.side(side).unit();
    Vector3 across = triangles.normal(side / 3);
    Vector3 along = across.cross(axis);
    int[] fan =
        Arrays.stream(triangles.sidesBetween(from, start[Triangles.next(side)]))
            .filter(other -> area[other / 3] > 0)
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    other -> {
                      Vector3 tip =
                          triangles
                              .position(start[Triangles.previous(other)])
                              .minus(triangles.position(from));
                      return Math.atan2(tip.dot(across), tip.dot(along));
                    }))
            .mapToInt(Integer::intValue)
            .toArray();
    for (int index = 0; index < fan.length; index++) {
      int one = fan[index];
      int other = fan[(index + 1) % fan.length];
      glue(start[one] == from ? one : back(one), start[other] == from ? back(other) : other);
    }
  }

  private void glue(int one, int other) {
    twin[one] = other;
    twin[other] = one;
  }

  /** Of the angle opposite a side. */
  private double cotangent(int side) {
    double next = length[Triangles.next(side)];
    double previous = length[Triangles.previous(side)];
    double longer = Math.max(next, previous);
    if (2 * area[side / 3] < ThinFace.THIN * longer * longer) {
      // The squares of a needle's long sides must cancel exactly, or they swamp that of the short
      // one.
      double shorter = Math.min(next, previous);
      return ((longer - length[side]) * (longer + length[side]) + shorter * shorter)
          / (4 * area[side / 3]);
    }
    return (next * next + previous * previous - length[side] * length[side]) / (4 * area[side / 3]);
  }

  private void flipAll() {
    Deque<Integer> suspects = new ArrayDeque<>();
    IntStream.range(0, twin.length).filter(side -> twin[side] > side).forEach(suspects::add);
    while (!suspects.isEmpty()) {
      Work.checkInterrupt();
      int side = suspects.remove();
      int other = twin[side];
      double one = cotangent(side);
      double two = cotangent(other);
      if (side / 3 != other / 3 && one + two < -TOLERANCE * (1 + Math.abs(one) + Math.abs(two))) {
        flip(side, other);
        suspects.addAll(
            List.of(
                Triangles.next(side),
                Triangles.previous(side),
                Triangles.next(other),
                Triangles.previous(other)));
      }
    }
  }

  /** Turns the triangles abc and bad, laid flat with ab on the x axis, into dca and cdb. */
  private void flip(int ab, int ba) {
    int bc = Triangles.next(ab);
    int ca = Triangles.previous(ab);
    int ad = Triangles.next(ba);
    int db = Triangles.previous(ba);
    double base = length[ab];
    double cx = (base * base + length[ca] * length[ca] - length[bc] * length[bc]) / (2 * base);
    double dx = (base * base + length[ad] * length[ad] - length[db] * length[db]) / (2 * base);
    double above = 2 * area[ab / 3] / base;
    double below = 2 * area[ba / 3] / base;
    area[ab / 3] = (dx * above + cx * below) / 2;
    area[ba / 3] = ((base - dx) * above + (base - cx) * below) / 2;

    // The four outer sides each move one place round. Any two of them may be glued to each other.
    int[] from = {ca, ad, db, bc};
    int[] to = {bc, ca, ad, db};
    int[] starts = Arrays.stream(from).map(side -> start[side]).toArray();
    int[] twins = Arrays.stream(from).map(side -> twin[side]).toArray();
    double[] lengths = Arrays.stream(from).mapToDouble(side -> length[side]).toArray();
    for (int index = 0; index < 4; index++) {
      start[to[index]] = starts[index];
      length[to[index]] = lengths[index];
      int partner = twins[index];
      for (int moved = 0; moved < 4; moved++) {
        partner = twins[index] == from[moved] ? to[moved] : partner;
      }
      glue(to[index], partner);
    }
    start[ab] = starts[2];
    start[ba] = starts[0];
    length[ab] = Math.hypot(cx - dx, above + below);
    length[ba] = length[ab];
  }
}
