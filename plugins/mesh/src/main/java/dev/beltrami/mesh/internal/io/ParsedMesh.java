package dev.beltrami.mesh.internal.io;

import dev.beltrami.mesh.internal.surface.Triangles;

/** What a reader finds in a file: triangles, and the number that the file gives each vertex. */
public final class ParsedMesh {
  public final Triangles triangles;
  public final int[] vertexNumbers;

  ParsedMesh(Triangles triangles, int[] vertexNumbers) {
    this.triangles = triangles;
    this.vertexNumbers = vertexNumbers;
  }
}
