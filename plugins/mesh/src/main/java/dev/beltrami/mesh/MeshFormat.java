package dev.beltrami.mesh;

import dev.beltrami.mesh.internal.io.ParsedMesh;
import dev.beltrami.plugin.FileFormat;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** A built-in format, whose name is also the ending of its files. */
record MeshFormat(String name, Parser parser) implements FileFormat<Mesh> {
  @FunctionalInterface
  interface Parser {
    ParsedMesh read(InputStream input, String source) throws IOException;
  }

  @Override
  public Class<Mesh> type() {
    return Mesh.class;
  }

  @Override
  public List<String> extensions() {
    return List.of(name);
  }

  @Override
  public Mesh read(InputStream input, String source) throws IOException {
    ParsedMesh parsed = parser.read(input, source);
    return Mesh.of(parsed.triangles, parsed.vertexNumbers);
  }
}
