package dev.beltrami.mesh.internal.region;

import dev.beltrami.Work;
import dev.beltrami.mesh.internal.region.Delaunay.Cavity;
import dev.beltrami.mesh.internal.region.Delaunay.Face;
import dev.beltrami.mesh.internal.region.Delaunay.Side;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.LineSegment;

/**
 * Delaunay refinement after Ruppert, with Üngör's off-centres: faces that are too large or too thin
 * get a new vertex, and borders are halved until they are edges.
 *
 * <p>A border that cannot be halved without coming closer than the cutoff to a vertex is given up.
 * So the refinement always ends, and every angle is good, however sharp the borders' corners are.
 */
final class Refinement {
  /**
   * The greatest circumradius over the shortest side: 1 / (2 sin 27°). Above 1, refinement ends.
   */
  private static final double THINNEST = 1.1;

  /** New edges aim at this fraction of the longest that is allowed. */
  static final double AIM = 0.9;

  /** The height, over its base, of an isosceles triangle with an apex of 31°. */
  private static final double TALLEST = 1.8;

  private record Border(int from, int to, LineSegment line) {}

  private record BadFace(Face face, int shortest, double length, boolean large) {}

  private final Delaunay delaunay;
  private final Ground ground;
  private final Sizing sizing;
  private final double cutoff;
  private final Map<Long, Border> borders = new HashMap<>();

  /** Borders that may not be edges. */
  private final Deque<Border> unchecked = new ArrayDeque<>();

  /** Short sides come first, so that the mesh grows as a front of nearly equilateral faces. */
  private final Queue<BadFace> bad =
      new PriorityQueue<>(Comparator.comparingDouble(BadFace::length));

  /** Faces are judged once the borders are in. */
  private boolean refining;

  Refinement(Delaunay delaunay, Sizing sizing, double cutoff) {
    this.delaunay = delaunay;
    this.ground = delaunay.ground;
    this.sizing = sizing;
    this.cutoff = cutoff;
  }

  /** Adds a line for edges to follow, as far as it lies in the region or its margin. */
  void follow(List<Coordinate> line) {
    for (int corner = 1; corner < line.size(); corner++) {
      Work.checkInterrupt();
      LineSegment piece = new LineSegment(line.get(corner - 1), line.get(corner));
      if (sizing.isNear(ground.position(piece.midPoint()))) {
        int from = vertexAt(piece.p0, delaunay.vertexCount() - 1);
        add(new Border(from, vertexAt(piece.p1, from), piece));
      }
    }
  }

  void run() {
    restoreBorders();
    refining = true;
    delaunay.faces().forEach(this::judge);
    while (!bad.isEmpty()) {
      Work.checkInterrupt();
      BadFace next = bad.remove();
      if (!next.face().removed) {
        improve(next);
        restoreBorders();
      }
    }
  }

  private static long key(int one, int other) {
    // An odd factor keeps keys distinct, and spreads their hash codes.
    return ((long) Math.min(one, other) << 32 | Math.max(one, other)) * 0x9E3779B97F4A7C15L;
  }

  private void add(Border border) {
    if (border.from() != border.to()) {
      borders.put(key(border.from(), border.to()), border);
      unchecked.add(border);
    }
  }

  private void restoreBorders() {
    while (!unchecked.isEmpty()) {
      Border border = unchecked.remove();
      if (borders.containsKey(key(border.from(), border.to()))
          && !delaunay.joins(border.from(), border.to())) {
        halve(border);
      }
    }
  }

  private void halve(Border border) {
    borders.remove(key(border.from(), border.to()));
    LineSegment line = border.line();
    if (ground.length(line.p0, line.p1) > 2 * cutoff) {
      Coordinate middle = line.midPoint();
      int vertex = vertexAt(middle, border.from());
      add(new Border(border.from(), vertex, new LineSegment(line.p0, middle)));
      add(new Border(vertex, border.to(), new LineSegment(middle, line.p1)));
    }
  }

  /** A vertex within the cutoff of a place, or else a new one there. */
  private int vertexAt(Coordinate place, int nearby) {
    Vector3 point = ground.position(place);
    Face holder = Objects.requireNonNull(delaunay.locate(point, delaunay.faceAt(nearby)));
    Cavity cavity = delaunay.cavity(point, holder);
    int nearest =
        cavity.faces().stream()
            .flatMap(face -> Stream.of(face.from(0), face.from(1), face.from(2)))
            .min(Comparator.comparingDouble(vertex -> point.distance(delaunay.position(vertex))))
            .orElseThrow();
    if (point.distance(delaunay.position(nearest)) < cutoff) {
      return nearest;
    }
    insert(cavity);
    return delaunay.vertexCount() - 1;
  }

  private void insert(Cavity cavity) {
    for (Side side : cavity.inner()) {
      Border lost = borders.get(key(side.from(), side.to()));
      if (lost != null) {
        unchecked.add(lost);
      }
    }
    List<Face> fan = delaunay.fill(cavity);
    if (refining) {
      fan.forEach(this::judge);
    }
  }

  private void judge(Face face) {
    int shortest = 0;
    double least = Double.POSITIVE_INFINITY;
    double most = 0;
    for (int side = 0; side < 3; side++) {
      double length = delaunay.length(face, side);
      shortest = length < least ? side : shortest;
      least = Math.min(least, length);
      most = Math.max(most, length);
    }
    boolean large = sizing.isTooLong(most, delaunay.centroid(face));
    if (large || face.centre.distance(delaunay.position(face.from(0))) > THINNEST * least) {
      bad.add(new BadFace(face, shortest, least, large));
    }
  }

  private void improve(BadFace flawed) {
    Vector3 point = newVertex(flawed);
    Face holder = delaunay.locate(point, flawed.face());
    if (holder == null) {
      return;
    }
    Cavity cavity = delaunay.cavity(point, holder);
    Border encroached = encroached(cavity);
    if (encroached != null) {
      halve(encroached);
      bad.add(flawed);
    } else if (cavity.rim().stream().noneMatch(side -> isOnRimOfDisc(side, point))) {
      insert(cavity);
    }
  }

  /** A vertex there would make a flat face. The rim is far from all that is kept. */
  private boolean isOnRimOfDisc(Side side, Vector3 point) {
    return side.face().neighbours[side.index()] == null && isInDiametralCircle(side, point);
  }

  /** A border that the cavity's point would remove, or make a flat face with. */
  private @Nullable Border encroached(Cavity cavity) {
    return Stream.concat(
            cavity.inner().stream(),
            cavity.rim().stream().filter(side -> isInDiametralCircle(side, cavity.point())))
        .map(side -> borders.get(key(side.from(), side.to())))
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  private boolean isInDiametralCircle(Side side, Vector3 point) {
    return delaunay
            .position(side.from())
            .minus(point)
            .dot(delaunay.position(side.to()).minus(point))
        < 0;
  }

  /**
   * The circumcentre, or a point on the way there that makes a good face with the shortest side.
   */
  private Vector3 newVertex(BadFace flawed) {
    Face face = flawed.face();
    Vector3 corner = delaunay.position(face.from(flawed.shortest()));
    Vector3 middle =
        ground.project(corner.plus(delaunay.position(face.to(flawed.shortest()))).times(0.5));
    double base = flawed.length();
    double size = sizing.at(middle);
    double height = TALLEST * base;
    if (base <= size) {
      height = Math.min(height, Math.sqrt(AIM * size * AIM * size - base * base / 4));
    }
    double toCentre = face.centre.distance(middle);
    Vector3 point =
        height < toCentre
            ? ground.project(middle.plus(face.centre.minus(middle).times(height / toCentre)))
            : face.centre;
    double clearance = face.centre.distance(corner) - face.centre.distance(point);
    return flawed.large() ? sizing.ontoOuterBorder(point, clearance / 2) : point;
  }
}
