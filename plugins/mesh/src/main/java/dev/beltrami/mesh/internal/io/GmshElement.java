package dev.beltrami.mesh.internal.io;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A type of element of Gmsh.
 *
 * @param nodes its corners come first
 * @param corners 3 or 4 on a surface, 0 for a point or line, −1 for a volume
 */
record GmshElement(int nodes, int corners) {
  private static final Map<Integer, GmshElement> TYPES = new HashMap<>();

  // Each type's number is followed by its count of nodes, up to the fifth order.
  static {
    add(0, 15, 1, 1, 2, 8, 3, 26, 4, 27, 5, 28, 6);
    add(3, 2, 3, 9, 6, 20, 9, 21, 10, 22, 12, 23, 15, 24, 15, 25, 21);
    add(4, 3, 4, 10, 9, 16, 8, 36, 16, 37, 25, 38, 36);
    add(-1, 4, 4, 5, 8, 6, 6, 7, 5, 11, 10, 12, 27, 13, 18, 14, 14, 17, 20, 18, 15, 19, 13);
    add(-1, 29, 20, 30, 35, 31, 56, 90, 40, 91, 75, 92, 64, 93, 125, 94, 216, 106, 126);
  }

  private static void add(int corners, int... pairs) {
    for (int place = 0; place < pairs.length; place += 2) {
      TYPES.put(pairs[place], new GmshElement(pairs[place + 1], corners));
    }
  }

  static Optional<GmshElement> of(int type) {
    return Optional.ofNullable(TYPES.get(type));
  }
}
