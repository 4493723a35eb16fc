package dev.beltrami.mesh;

import dev.beltrami.mesh.internal.io.FreeSurferFormat;
import dev.beltrami.mesh.internal.io.GiftiFormat;
import dev.beltrami.mesh.internal.io.GmshFormat;
import dev.beltrami.mesh.internal.io.LegacyVtkFormat;
import dev.beltrami.mesh.internal.io.ObjFormat;
import dev.beltrami.mesh.internal.io.OffFormat;
import dev.beltrami.mesh.internal.io.ParsedMesh;
import dev.beltrami.mesh.internal.io.PlyFormat;
import dev.beltrami.mesh.internal.io.StlFormat;
import dev.beltrami.mesh.internal.io.SurfaceFile;
import dev.beltrami.mesh.internal.io.XmlVtkFormat;
import dev.beltrami.plugin.FileFormat;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A built-in format.
 *
 * @param values its reader of values at the vertices, if it has any
 */
record MeshFormat(
    String name, List<String> extensions, Parser parser, SurfaceFile.@Nullable Parser values)
    implements FileFormat<Mesh> {
  /** Its files are told by their content: lh.pial and lh.thickness have no ending of a format. */
  static final MeshFormat FREESURFER = withValues("freesurfer-surface", FreeSurferFormat::read);

  static final List<MeshFormat> ALL =
      List.of(
          withValues("ply", PlyFormat::read, "ply"),
          plain("obj", ObjFormat::read),
          plain("off", OffFormat::read),
          plain("stl", StlFormat::read),
          plain("msh", GmshFormat::read),
          withValues("vtk-legacy-surface", LegacyVtkFormat::read, "vtk"),
          withValues("vtk-xml-surface", XmlVtkFormat::read, "vtu", "vtp"),
          withValues("gifti-surface", GiftiFormat::read, "gii"),
          FREESURFER,
          withValues("freesurfer-overlay", FreeSurferFormat::readMgh, "mgh", "mgz"),
          withValues("freesurfer-label", FreeSurferFormat::readLabel, "label"));

  @FunctionalInterface
  interface Parser {
    ParsedMesh read(InputStream input, String source) throws IOException;
  }

  private static MeshFormat plain(String ending, Parser parser) {
    return new MeshFormat(ending, List.of(ending), parser, null);
  }

  private static MeshFormat withValues(String name, SurfaceFile.Parser parser, String... endings) {
    return new MeshFormat(
        name, List.of(endings), (input, source) -> SurfaceFile.mesh(parser, input, source), parser);
  }

  /**
   * Whether a plugin's format for the same ending comes first. Plugins may have read these endings
   * before Beltrami did, so the built-in formats leave them both the ending and the plain name.
   */
  boolean givesWay() {
    return !extensions.contains(name);
  }

  @Override
  public Class<Mesh> type() {
    return Mesh.class;
  }

  @Override
  public Mesh read(InputStream input, String source) throws IOException {
    ParsedMesh parsed = parser.read(input, source);
    return Mesh.of(parsed.triangles, parsed.vertexNumbers);
  }
}
