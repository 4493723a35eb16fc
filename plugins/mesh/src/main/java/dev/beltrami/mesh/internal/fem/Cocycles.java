package dev.beltrami.mesh.internal.fem;

import dev.beltrami.mesh.internal.surface.Orientation;
import dev.beltrami.mesh.internal.surface.Triangles;
import dev.beltrami.mesh.internal.surface.UnionFind;
import java.util.stream.IntStream;

/**
 * A basis of the closed one-forms of an oriented mesh that are not gradients, by tree and cotree
 * (Eppstein, 2003). A form is a number for each side; those of a face sum to zero.
 *
 * <p>It is zero on a spanning tree of the vertices. A spanning tree of the faces across the other
 * edges leaves 2g over, or 2g + b − 1 with b boundary loops. Each of these is set to one in turn,
 * and the edges of the second tree follow from the leaves to the root.
 */
public final class Cocycles {
  private final Orientation orientation;

  /** The faces, each after the one through which it was reached. */
  private final int[] order;

  /** The side through which each face was reached. A closed part's first face has none. */
  private final int[] entrance;

  private final boolean[] taken;
  private int reached;

  /** The edges in neither tree, each by one of its sides. */
  private final int[] free;

  public Cocycles(Triangles triangles, Orientation orientation) {
    this.orientation = orientation;
    int sides = triangles.corners.length;
    taken = new boolean[sides];
    UnionFind vertices = new UnionFind(triangles.vertexCount());
    for (int side = 0; side < sides; side++) {
      if (vertices.join(triangles.corners[side], triangles.corners[Triangles.next(side)])) {
        take(side);
      }
    }
    order = new int[triangles.faceCount()];
    entrance = new int[order.length];
    boolean[] seen = new boolean[order.length];
    for (int side = 0; side < sides; side++) {
      if (!taken[side] && orientation.across(side) == Orientation.NONE && !seen[side / 3]) {
        take(side);
        spread(side / 3, side, seen);
      }
    }
    for (int face = 0; face < order.length; face++) {
      if (!seen[face]) {
        spread(face, Orientation.NONE, seen);
      }
    }
    free =
        IntStream.range(0, sides)
            .filter(side -> !taken[side] && orientation.across(side) < side)
            .toArray();
  }

  private void take(int side) {
    taken[side] = true;
    if (orientation.across(side) != Orientation.NONE) {
      taken[orientation.across(side)] = true;
    }
  }

  private void spread(int root, int door, boolean[] seen) {
    int done = reached;
    visit(root, door, seen);
    for (; done < reached; done++) {
      for (int side = 3 * order[done]; side < 3 * order[done] + 3; side++) {
        int other = orientation.across(side);
        if (!taken[side] && other != Orientation.NONE && !seen[other / 3]) {
          take(side);
          visit(other / 3, other, seen);
        }
      }
    }
  }

  private void visit(int face, int door, boolean[] seen) {
    seen[face] = true;
    entrance[face] = door;
    order[reached++] = face;
  }

  public int size() {
    return free.length;
  }

  /** One form of the basis. */
  public double[] form(int index) {
    double[] form = new double[taken.length];
    set(form, free[index], 1);
    for (int place = order.length - 1; place >= 0; place--) {
      int door = entrance[order[place]];
      if (door != Orientation.NONE) {
        set(form, door, -form[Triangles.next(door)] - form[Triangles.previous(door)]);
      }
    }
    return form;
  }

  private void set(double[] form, int side, double value) {
    form[side] = value;
    if (orientation.across(side) != Orientation.NONE) {
      form[orientation.across(side)] = -value;
    }
  }
}
