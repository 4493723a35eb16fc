package dev.beltrami.mesh.internal.region;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.mesh.internal.surface.Triangles;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;

/**
 * Meshes a territory. All the ground around it is triangulated, ever more coarsely, and the faces
 * that lie in the territory or its margin are kept.
 */
public final class RegionMesher {
  /** How far a border may move when it is simplified, in edges. */
  private static final double TOLERANCE = 1.0 / 8;

  /** The extent of the least island or hole that edges follow, in edges. */
  private static final double LEAST_RING = 1.0 / 2;

  /** The least distance between the vertices of borders, in edges. */
  private static final double CUTOFF = 1.0 / 32;

  /** The least area of a connected part, in square edges. */
  private static final double LEAST_PART = 1.0 / 16;

  private final Territory territory;
  private final Ground ground;
  private final double edge;
  private final double margin;
  private final Sizing sizing;
  private final Delaunay delaunay;
  private final Refinement refinement;

  /** The faces, and the simplified barrier that their edges follow. */
  public record Meshed(Triangles triangles, @Nullable Territory barrier) {}

  private RegionMesher(Territory territory, double edge, double margin) {
    this.territory = territory;
    this.ground = territory.ground;
    this.edge = edge;
    this.margin = margin;
    sizing = new Sizing(territory, edge, margin);
    Envelope box = territory.geometry.getEnvelopeInternal();
    delaunay =
        ground.isGlobe()
            ? Delaunay.ofGlobe(ground)
            : Delaunay.ofDisc(
                ground.position(box.centre()), 4 * (box.getDiameter() + margin + edge));
    refinement = new Refinement(delaunay, sizing, CUTOFF * edge);
  }

  /**
   * With a margin the territory's own border lies inside the mesh, and edges need not follow it.
   */
  public static Meshed mesh(
      Territory territory, @Nullable Territory barrier, double edge, double margin) {
    requireFeasible(territory, edge, margin);
    RegionMesher mesher = new RegionMesher(territory, edge, margin);
    Territory outline = margin > 0 ? null : mesher.follow(territory, true);
    Territory walls = barrier == null ? null : mesher.follow(mesher.nearby(barrier), false);
    mesher.refinement.run();
    KeptFaces kept = outline == null ? mesher.withMargin() : mesher.inside(outline);
    kept.enlargeParts(LEAST_PART * edge * edge);
    return new Meshed(kept.triangles(), walls);
  }

  private static void requireFeasible(Territory territory, double edge, double margin) {
    Numbers.requirePositive(edge, "The edge length");
    if (!(margin >= 0 && Double.isFinite(margin))) {
      throw new BeltramiException("The margin must be zero or positive, not " + margin + ".");
    }
    Ground ground = territory.ground;
    double vertices =
        2 * territory.area() / (edge * edge)
            + 4 * ground.unit() * territory.geometry.getLength() / edge;
    String unit =
        ground.isGlobe()
            ? ". It is in the unit of the globe's radius, "
                + Numbers.brief(ground.radius())
                + ", and not in degrees"
            : "";
    Memory.require(
        1000 * vertices,
        "A mesh of about " + Numbers.brief(vertices) + " vertices",
        "Take a longer edge than " + Numbers.brief(edge) + unit);
    Envelope box = territory.geometry.getEnvelopeInternal();
    double extent = ground.unit() * box.getDiameter();
    if (edge > 10 * extent) {
      throw new BeltramiException(
          "The edge length %s is far more than the region's extent, about %s. Is it in the same unit?"
              .formatted(Numbers.brief(edge), Numbers.brief(extent)));
    }
    double magnitude = ground.position(box.centre()).length() + extent + margin;
    if (edge < 1e-8 * magnitude) {
      throw new BeltramiException(
          "The edge length %s is too short for positions as large as %s. Use coordinates on the plane, with their origin in the region."
              .formatted(Numbers.brief(edge), Numbers.brief(magnitude)));
    }
  }

  /** The part of a barrier in a box that holds the mesh with room to spare. */
  private Territory nearby(Territory barrier) {
    Envelope box = new Envelope(territory.geometry.getEnvelopeInternal());
    double reach = 3 * (margin + edge) / ground.unit();
    box.expandBy(0, reach);
    if (!ground.isGlobe()) {
      box.expandBy(reach, 0);
      return new Territory(ground, Territory.FACTORY.toGeometry(box)).intersection(barrier);
    }
    double south = Math.max(-90, box.getMinY());
    double north = Math.min(90, box.getMaxY());
    box.expandBy(Math.min(180, reach / Math.cos(Math.toRadians(Math.max(north, -south)))), 0);
    return Territory.box(south, north, box.getMinX(), box.getMaxX())
        .on(ground)
        .intersection(barrier);
  }

  /** Makes edges follow the borders of the territory or of a barrier, and returns it simplified. */
  private Territory follow(Territory shape, boolean isOutline) {
    String name = isOutline ? "region" : "barrier";
    Predicate<Coordinate> matters =
        place -> isOutline || sizing.isWithinMargin(ground.position(place));
    long lost = Borders.smallRings(shape, isOutline, LEAST_RING * edge).filter(matters).count();
    if (lost > 0) {
      Notices.post(
          "The mesh ignores %d %s%s of the %s less than %s across, which is half an edge."
              .formatted(
                  lost,
                  isOutline ? "hole" : "piece",
                  lost == 1 ? "" : "s",
                  name,
                  Numbers.brief(LEAST_RING * edge)));
    }
    Borders.narrowPlaces(shape, CUTOFF * edge, edge).stream()
        .filter(matters)
        .findFirst()
        .ifPresent(
            place ->
                Notices.post(
                    "Near %s, the %s has a strip or a gap that is narrower than %s, which the mesh may not keep. If it matters, widen it or take a shorter edge."
                        .formatted(ground.describe(place), name, Numbers.brief(CUTOFF * edge))));
    Territory simple = Borders.simplified(shape, TOLERANCE * edge, LEAST_RING * edge);
    Borders.lines(simple, Refinement.AIM * edge).forEach(refinement::follow);
    return simple;
  }

  private KeptFaces withMargin() {
    KeptFaces kept = new KeptFaces(delaunay, sizing::isWithinMargin);
    kept.cover(sizing.border);
    return kept;
  }

  /** Islands and spits that were too small for edges to follow get the faces that they lie in. */
  private KeptFaces inside(Territory outline) {
    KeptFaces kept =
        new KeptFaces(delaunay, centroid -> outline.contains(ground.coordinate(centroid)));
    if (kept.isEmpty()) {
      return withMargin();
    }
    FaceLocator locator = new FaceLocator(kept.triangles(), ground);
    kept.cover(
        sizing.border.stream()
            .filter(point -> locator.gap(point, locator.nearest(point)) > 2 * TOLERANCE * edge)
            .toList());
    return kept;
  }
}
