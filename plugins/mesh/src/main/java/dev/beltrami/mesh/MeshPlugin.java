package dev.beltrami.mesh;

import dev.beltrami.BeltramiException;
import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Embedded;
import dev.beltrami.geometry.FiniteElements;
import dev.beltrami.geometry.Geographic;
import dev.beltrami.geometry.OrientedSurface;
import dev.beltrami.geometry.Regional;
import dev.beltrami.geometry.TangentFrames;
import dev.beltrami.plugin.FileFormat;
import dev.beltrami.plugin.ManifoldType;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.saving.SavedType;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Contributes the manifold {@code mesh} and the formats of its files. */
public final class MeshPlugin implements Plugin {
  @Override
  public String name() {
    return "mesh";
  }

  @Override
  public List<ManifoldType> manifolds() {
    return List.of(
        new ManifoldType(
            "mesh",
            Set.of(
                DiscreteSpectrum.class,
                TangentFrames.class,
                Embedded.class,
                OrientedSurface.class,
                FiniteElements.class,
                Regional.class,
                Geographic.class,
                Drawable.class),
            List.of("file"),
            MeshPlugin::read));
  }

  private static Mesh read(Map<String, String> arguments) {
    String file = arguments.get("file");
    if (file == null) {
      throw new BeltramiException("The manifold mesh needs the argument \"file\".");
    }
    return Mesh.read(Path.of(file));
  }

  @Override
  public List<FileFormat<?>> fileFormats() {
    return List.copyOf(MeshFormat.ALL);
  }

  @Override
  public List<String> imports() {
    return List.of("dev.beltrami.mesh.*");
  }

  @Override
  public List<SavedType> savedTypes() {
    return List.of(new SavedType("mesh", SavedMesh::read));
  }
}
