package dev.beltrami.mesh;

import dev.beltrami.Notices;
import dev.beltrami.linalg.Eigenpairs;
import dev.beltrami.mesh.internal.fem.Laplacian;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Cuts a mesh's eigenpairs at a number of levels, and remembers the last cut. */
final class MeshSpectra {
  private final Mesh mesh;
  private final HatFunctions hats;
  private final Laplacian laplacian;
  private volatile @Nullable MeshSpectrum lastSpectrum;

  MeshSpectra(Mesh mesh, HatFunctions hats, Laplacian laplacian) {
    this.mesh = mesh;
    this.hats = hats;
    this.laplacian = laplacian;
  }

  MeshSpectrum of(int levels) {
    MeshSpectrum spectrum = lastSpectrum;
    if (spectrum != null && spectrum.eigenfunctions().size() == levels) {
      return spectrum;
    }
    spectrum = new MeshSpectrum(mesh, hats, laplacian.eigenpairs(levels), levels);
    lastSpectrum = spectrum;
    if (levels < mesh.zeroLevels()) {
      Notices.post(
          "%s has %d components that each have a zero eigenvalue, so a kernel of %d levels is constant on some components and zero on the rest. Ask for more levels, or leave their number to the default."
              .formatted(mesh, mesh.zeroLevels(), levels));
    } else if (spectrum.eigenpairs().splitsRepeated(levels)) {
      Notices.post(
          levels
              + " levels end inside a repeated eigenvalue, so a kernel that uses them lacks the mesh's symmetry. Use "
              + wholeLevels(levels)
              + " levels to keep all of its eigenfunctions.");
    }
    return spectrum;
  }

  /** The fewest levels, from this many up, that do not end inside a repeated eigenvalue. */
  private int wholeLevels(int least) {
    Eigenpairs pairs = laplacian.eigenpairs(least);
    return IntStream.iterate(least, levels -> levels + 1)
        .filter(levels -> !pairs.splitsRepeated(levels))
        .findFirst()
        .orElseThrow();
  }
}
