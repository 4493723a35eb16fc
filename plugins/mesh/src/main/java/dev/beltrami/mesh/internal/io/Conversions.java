package dev.beltrami.mesh.internal.io;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

/** Names the formats that are not read, with a command that converts each to one that is. */
public final class Conversions {
  private static final String SURFACE = "vtkDataSetSurfaceFilter()";

  /** The endings are a regular expression, and the advice has %s for the file. */
  private record Foreign(String endings, String name, String advice) {}

  /** Scenes double the vertices along creases and seams of textures, and STL is welded. */
  private static final String ASSIMP =
      "Convert it with Assimp: assimp export %s surface.stl -ptv -tri";

  private static final String MESHIO =
      "Convert it with meshio: python3 -c \"import sys, meshio; m = meshio.read(sys.argv[1]); meshio.Mesh(m.points, m.cells, m.point_data).write('surface.vtu')\" %s";
  private static final String GMSH = "Mesh its surface with Gmsh: gmsh -2 %s -o surface.msh";
  private static final String SAMPLE =
      "wb_command -volume-to-surface-mapping %s surface.surf.gii values.func.gii -trilinear";

  private static final List<Foreign> FOREIGN =
      List.of(
          new Foreign("gltf|glb", "glTF", ASSIMP),
          new Foreign("3mf", "3MF", ASSIMP),
          new Foreign("dae", "COLLADA", ASSIMP),
          new Foreign("fbx", "FBX", ASSIMP),
          new Foreign("3ds", "3DS", ASSIMP),
          new Foreign("xdmf|xmf", "XDMF", MESHIO),
          new Foreign("e|exo|ex2", "Exodus", MESHIO),
          new Foreign("med", "MED", MESHIO),
          new Foreign("meshb?", "Medit", MESHIO),
          new Foreign("inp", "Abaqus", MESHIO),
          new Foreign("bdf|nas", "Nastran", MESHIO),
          new Foreign("step|stp", "STEP", GMSH),
          new Foreign(
              "vts|vtr|vti",
              "a structured grid of VTK",
              vtk("vtkXMLGenericDataObjectReader()", SURFACE)),
          new Foreign(
              "pvtu|pvtp",
              "a parallel file of VTK",
              vtk("vtkXMLGenericDataObjectReader()", SURFACE)),
          new Foreign(
              "vtm",
              "a multiblock file of VTK",
              vtk("vtkXMLMultiBlockDataReader()", "vtkCompositeDataGeometryFilter()")),
          new Foreign("(dscalar|dtseries|dconn)\\.nii", "CIFTI", separate("metric", "func")),
          new Foreign(
              "(pscalar|ptseries|pconn)\\.nii",
              "CIFTI with parcels in place of vertices",
              "Save it as a table with Connectome Workbench: wb_command -cifti-convert -to-text %s table.txt"),
          new Foreign("dlabel\\.nii", "CIFTI", separate("label", "label")),
          new Foreign(
              "nii",
              "a NIfTI volume",
              "Sample it on a GIFTI surface with Connectome Workbench: " + SAMPLE),
          new Foreign(
              "annot",
              "a FreeSurfer annotation",
              "Save its regions' numbers with nibabel: python3 -c \"import sys, nibabel.freesurfer as f; f.write_morph_data('regions', f.read_annot(sys.argv[1])[0])\" %s"));

  private Conversions() {}

  /** What to say of a file whose ending is that of a format that is not read. */
  public static Optional<String> advice(String file) {
    String name = file.toLowerCase(Locale.ROOT);
    return FOREIGN.stream()
        .filter(format -> name.matches("(?s).*\\.(" + format.endings() + ")(\\.gz)?"))
        .findFirst()
        .map(
            format ->
                "this is "
                    + format.name()
                    + ", which Beltrami does not read. "
                    + format.advice().formatted(quote(file)));
  }

  /** For a file that VTK reads, whose outer surface is wanted. */
  static String vtkSurface(String file) {
    return vtk(vtkReader(file), SURFACE).formatted(quote(file));
  }

  static String mghVolume(String file) {
    return "Sample it on a GIFTI surface in the scanner's coordinates, with nibabel and Connectome Workbench: nib-convert "
        + quote(file)
        + " volume.nii && "
        + SAMPLE.formatted("volume.nii");
  }

  private static String vtkReader(String file) {
    return file.matches("(?is).*\\.vtk(\\.gz)?")
        ? "vtkDataSetReader(); a.ReadAllScalarsOn(); a.ReadAllVectorsOn()"
        : "vtkXMLGenericDataObjectReader()";
  }

  /** A pipeline that also welds the points. Its stages are named a, b, c and d. */
  private static String vtk(String reader, String surface) {
    StringBuilder program =
        new StringBuilder("import sys, vtk; a = vtk." + reader + "; a.SetFileName(sys.argv[1])");
    char stage = 'a';
    for (String filter : List.of(surface, "vtkCleanPolyData()", "vtkXMLPolyDataWriter()")) {
      char before = stage++;
      program.append(
          "; %c = vtk.%s; %c.SetInputConnection(%c.GetOutputPort())"
              .formatted(stage, filter, stage, before));
    }
    return "Save it as one surface with VTK: python3 -c \"%s; %c.SetFileName('surface.vtp'); %c.Write()\" %%s"
        .formatted(program, stage, stage);
  }

  private static String separate(String kind, String ending) {
    return "Take out a hemisphere with Connectome Workbench: wb_command -cifti-separate %%s COLUMN -%s CORTEX_LEFT left.%s.gii"
        .formatted(kind, ending);
  }

  /** As one word of a shell's command. */
  private static String quote(String file) {
    return "'" + file.replace("'", "'\\''") + "'";
  }
}
