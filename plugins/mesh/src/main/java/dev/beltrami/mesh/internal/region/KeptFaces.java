package dev.beltrami.mesh.internal.region;

import dev.beltrami.mesh.internal.region.Delaunay.Face;
import dev.beltrami.mesh.internal.surface.Triangles;
import dev.beltrami.mesh.internal.surface.UnionFind;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** The faces of a triangulation that become a mesh. */
final class KeptFaces {
  private final Delaunay delaunay;
  private final Set<Face> kept;

  /** At first those whose centroids pass a test. */
  KeptFaces(Delaunay delaunay, Predicate<Vector3> test) {
    this.delaunay = delaunay;
    kept =
        delaunay.faces().stream()
            .filter(face -> test.test(delaunay.centroid(face)))
            .collect(Collectors.toCollection(LinkedHashSet::new));
  }

  boolean isEmpty() {
    return kept.isEmpty();
  }

  /** Adds the faces that these points lie in. */
  void cover(List<Vector3> points) {
    Face face = delaunay.faceAt(0);
    for (Vector3 point : points) {
      face = Objects.requireNonNull(delaunay.locate(point, face));
      kept.add(face);
    }
  }

  /**
   * Adds faces to each connected part until it has this area or meets another. A field's variance
   * on a part is at least in inverse proportion to the area, so a crumb would get a huge one.
   */
  void enlargeParts(double least) {
    Set<Face> large = new HashSet<>();
    for (Face seed : List.copyOf(kept)) {
      while (!large.contains(seed)) {
        List<Face> part = new ArrayList<>(List.of(seed));
        Set<Face> seen = new HashSet<>(part);
        double area = 0;
        for (int done = 0; done < part.size() && area < least; done++) {
          Face face = part.get(done);
          area += large.contains(face) ? least : delaunay.area(face);
          neighbours(face).filter(kept::contains).filter(seen::add).forEach(part::add);
        }
        List<Face> around =
            area >= least
                ? List.of()
                : part.stream().flatMap(KeptFaces::neighbours).filter(seen::add).toList();
        if (!kept.addAll(around)) {
          large.addAll(part);
        }
      }
    }
  }

  private static Stream<Face> neighbours(Face face) {
    return Arrays.stream(face.neighbours).filter(Objects::nonNull);
  }

  /**
   * Numbers the vertices as the faces meet them, so that neighbours lie near in memory. Where two
   * fans of faces touch at a point, each gets a vertex of its own, so nothing passes between them.
   */
  Triangles triangles() {
    List<Face> faces = List.copyOf(kept);
    Map<Face, Integer> numbers = new HashMap<>();
    faces.forEach(face -> numbers.put(face, numbers.size()));
    UnionFind fans = new UnionFind(3 * faces.size());
    for (int corner = 0; corner < 3 * faces.size(); corner++) {
      Face face = faces.get(corner / 3);
      Integer next = numbers.get(face.neighbours[corner % 3]);
      if (next != null) {
        fans.join(corner, 3 * next + faces.get(next).sideFrom(face.from(corner % 3)));
      }
    }
    int[] vertexOfFan = new int[3 * faces.size()];
    Arrays.fill(vertexOfFan, -1);
    int[] corners = new int[3 * faces.size()];
    DoubleStream.Builder positions = DoubleStream.builder();
    int count = 0;
    for (int corner = 0; corner < corners.length; corner++) {
      int fan = fans.find(corner);
      if (vertexOfFan[fan] < 0) {
        Vector3 position = delaunay.position(faces.get(corner / 3).from(corner % 3));
        positions.add(position.x()).add(position.y()).add(position.z());
        vertexOfFan[fan] = count++;
      }
      corners[corner] = vertexOfFan[fan];
    }
    return new Triangles(positions.build().toArray(), corners);
  }
}
