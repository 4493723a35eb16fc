package dev.beltrami.mesh;

import dev.beltrami.geometry.DiscreteSpectrum;
import dev.beltrami.geometry.Features;
import dev.beltrami.geometry.OrientedSurface;
import dev.beltrami.mesh.internal.surface.Orientation;
import dev.beltrami.mesh.internal.surface.Stencils;
import dev.beltrami.mesh.internal.surface.Triangles;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What makes an oriented mesh carry Hodge eigenfields. Each part is computed when first needed. */
final class MeshSurface implements OrientedSurface {
  private final Mesh mesh;
  private final Triangles triangles;
  private final Stencils stencils;
  private final boolean dirichlet;
  private @Nullable Orientation orientation;
  private @Nullable Features harmonicFields;
  private @Nullable Mesh twin;

  MeshSurface(Mesh mesh, Triangles triangles, Stencils stencils, boolean dirichlet) {
    this.mesh = mesh;
    this.triangles = triangles;
    this.stencils = stencils;
    this.dirichlet = dirichlet;
  }

  synchronized Orientation orientation() {
    if (orientation == null) {
      orientation = new Orientation(triangles);
    }
    return orientation;
  }

  @Override
  public synchronized Features harmonicFields() {
    if (harmonicFields == null) {
      harmonicFields = new HarmonicFields(mesh, triangles, stencils, orientation(), dirichlet);
    }
    return harmonicFields;
  }

  @Override
  public synchronized Optional<DiscreteSpectrum> streamFunctions() {
    if (twin == null && mesh.boundaryVertices().length > 0) {
      twin = dirichlet ? mesh.neumann() : mesh.dirichlet();
    }
    return Optional.ofNullable(twin);
  }
}
