package dev.beltrami.mesh.internal.io;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import dev.beltrami.Notices;
import dev.beltrami.Numbers;
import dev.beltrami.mesh.internal.surface.Vector3;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Gmsh's MSH 2 and 4.1, as text or binary. The mesh is the file's triangles and quadrangles, and
 * its vertices are all the nodes, in the order of their tags.
 */
public final class GmshFormat {
  private static final MeshInput.Type INT = MeshInput.Type.INT32;
  private static final MeshInput.Type DOUBLE = MeshInput.Type.FLOAT64;

  private record Node(int tag, Vector3 position) {}

  private final MeshInput input;
  private final MeshBuilder mesh;
  private final List<Node> nodes = new ArrayList<>();
  private MeshInput.Type size = MeshInput.Type.UINT64;
  private boolean blocks;
  private boolean partitioned;
  private int[] tags = {};
  private int[] lastFace = {};
  private int lastGroup;
  private long volumes;
  private long curved;

  private GmshFormat(MeshInput input, String source) {
    this.input = input;
    mesh = new MeshBuilder(input, source);
  }

  public static ParsedMesh read(InputStream stream, String source) throws IOException {
    GmshFormat file = new GmshFormat(MeshInput.text(stream, source), source);
    file.sections();
    if (file.partitioned && file.volumes > 0) {
      throw new BeltramiException(
          source
              + ": the volume is split into partitions, and the walls between them would be mistaken for its surface. Save it without partitions.");
    } else if (file.mesh.faceCount() == 0 && file.volumes > 0) {
      throw new BeltramiException(
          source
              + ": the file has volume elements and no surface. Put its surfaces in a Physical Surface, or mesh it with \"gmsh -2 -save_all\".");
    }
    ParsedMesh mesh = file.mesh.build(Arrays.stream(file.tags).map(tag -> tag - 1).toArray());
    if (file.volumes > 0) {
      Notices.post(
          source
              + ": its "
              + file.volumes
              + " volume elements were ignored. The mesh consists of the surface elements in the file.");
    }
    if (file.curved > 0) {
      Notices.post(
          source
              + ": its "
              + file.curved
              + " curved elements were taken as flat between their corners.");
    }
    if (file.tags[0] != 1 || file.tags[file.tags.length - 1] != file.tags.length) {
      Notices.post(
          source
              + ": its node tags do not run from 1 without gaps. originalVertexNumbers() gives the tag of each vertex, minus 1.");
    }
    return mesh;
  }

  private void sections() throws IOException {
    Set<String> seen = new HashSet<>();
    for (List<String> line = input.nextLine(); !line.isEmpty(); line = input.nextLine()) {
      String name = line.get(0);
      if (!name.matches("\\$\\w{1,80}")
          || (!seen.contains("$MeshFormat") && !name.matches("\\$(MeshFormat|Comments)"))) {
        throw input.error(
            "there is "
                + MeshInput.quote(name)
                + " where Gmsh begins a section, of which $MeshFormat is the first");
      }
      String end = "$End" + name.substring(1);
      switch (name) {
        case "$MeshFormat" -> format();
        case "$Nodes" -> nodes();
        case "$Elements" -> elements();
        case "$ParametricNodes" ->
            throw input.error(
                "parametric nodes are read in version 4.1 only. Save with \"-format msh41\"");
        default -> {
          partitioned |= name.equals("$PartitionedEntities");
          input.skipPast(end);
          continue;
        }
      }
      if (!input.nextLine().equals(List.of(end))) {
        throw input.error(end + " should be here, by the counts at the beginning of the section");
      }
      seen.add(name);
    }
  }

  private void format() throws IOException {
    List<String> words = input.nextLine();
    if (words.size() != 3
        || !words.get(0).matches("2(\\.[012])?|4\\.1")
        || !words.get(1).matches("[01]")
        || !words.get(2).matches("[48]")) {
      throw input.error(
          "the format is "
              + MeshInput.quote(String.join(" ", words))
              + ", and versions 2.2 and 4.1 are known. Convert it with \"gmsh in.msh -0 -format msh41 -o out.msh\"");
    }
    blocks = words.get(0).startsWith("4");
    size = words.get(2).equals("4") ? MeshInput.Type.UINT32 : MeshInput.Type.UINT64;
    if (words.get(1).equals("1")) {
      input.useBinary(ByteOrder.LITTLE_ENDIAN);
      double one = input.number(INT);
      if (one == 1 << 24) {
        input.useBinary(ByteOrder.BIG_ENDIAN);
      } else if (one != 1) {
        throw input.error("the integer 1, which shows the byte order, is missing");
      }
    }
  }

  /** Version 2 has its counts as text even in a binary file. */
  private int textCount() throws IOException {
    List<String> words = input.nextLine();
    if (words.size() != 1) {
      throw input.error("a count should be here, alone on its line");
    }
    return input.whole(input.parse(words.get(0)));
  }

  /**
   * The four numbers that begin a section or a block of version 4. Those of a section are all
   * sizes.
   */
  private double[] heading(MeshInput.Type leading, int index, int count) throws IOException {
    input.beginRecord(index, count, "block");
    double[] numbers = {
      input.number(leading), input.number(leading), input.number(leading), input.number(size)
    };
    input.endRecord();
    return numbers;
  }

  /** Reads a block that has these four numbers. */
  @FunctionalInterface
  private interface Block {
    void read(double[] heading) throws IOException;
  }

  private void eachBlock(Block reader) throws IOException {
    double[] section = heading(size, 0, 1);
    int count = input.whole(section[0]);
    double total = 0;
    for (int block = 0; block < count; block++) {
      double[] heading = heading(INT, block, count);
      reader.read(heading);
      total += heading[3];
    }
    if (total != section[1]) {
      throw input.error(
          "the section declares "
              + Numbers.brief(section[1])
              + " entries, and its blocks hold "
              + Numbers.brief(total));
    }
  }

  private void nodes() throws IOException {
    if (tags.length > 0) {
      throw input.error(
          "there is a second $Nodes section. Save the mesh again with Gmsh, which merges them");
    } else if (blocks) {
      eachBlock(this::nodeBlock);
    } else {
      for (int node = 0, count = textCount(); node < count; node++) {
        input.beginRecord(node, count, "node");
        add(input.wholeNumber(INT));
        locate(node);
        input.endRecord();
      }
    }
    nodes.sort(Comparator.comparingInt(Node::tag));
    tags = nodes.stream().mapToInt(Node::tag).toArray();
    for (int node = 0; node < tags.length; node++) {
      if (node > 0 && tags[node] == tags[node - 1]) {
        throw input.error("the section that ends here has the node " + tags[node] + " twice");
      }
      mesh.vertex(nodes.get(node).position);
    }
    nodes.clear();
  }

  /**
   * All the tags, and then all the positions, with one parameter for each dimension if asked for.
   */
  private void nodeBlock(double[] heading) throws IOException {
    int count = input.whole(heading[3]);
    int first = nodes.size();
    for (int node = 0; node < count; node++) {
      input.beginRecord(node, count, "node");
      add(input.wholeNumber(size));
      input.endRecord();
    }
    for (int node = 0; node < count; node++) {
      input.beginRecord(node, count, "node");
      locate(first + node);
      for (int left = heading[2] == 0 ? 0 : input.whole(heading[0]); left > 0; left--) {
        input.number(DOUBLE);
      }
      input.endRecord();
    }
  }

  private void add(int tag) {
    if (nodes.size() % (1 << 18) == 0) {
      Memory.require(
          40.0 * nodes.size(), input.place() + ": the rest of the nodes", "Save the surface alone");
    }
    nodes.add(new Node(tag, Vector3.ZERO));
  }

  private void locate(int node) throws IOException {
    nodes.set(node, new Node(nodes.get(node).tag, input.finite(input.vector(DOUBLE))));
  }

  private void elements() throws IOException {
    if (blocks) {
      eachBlock(
          heading -> {
            GmshElement type = type(input.whole(heading[2]));
            for (int element = 0, count = input.whole(heading[3]); element < count; element++) {
              input.beginRecord(element, count, "element");
              input.number(size);
              element(type, size, 0);
            }
          });
      return;
    }
    int count = textCount();
    for (int done = 0; done < count; ) {
      input.beginRecord(done, count, "element");
      // A binary file gives the type and the number of labels once for a run of elements.
      if (!input.isBinary()) {
        input.number(INT);
      }
      GmshElement type = type(input.wholeNumber(INT));
      int run = input.isBinary() ? input.wholeNumber(INT) : 1;
      int labels = input.wholeNumber(INT) + (input.isBinary() ? 1 : 0);
      if (run > count - done) {
        throw input.error(
            "there are more elements than the " + count + " that the section declares");
      }
      for (int end = done + run; done < end; done++) {
        int group = 0;
        for (int label = 0; label < labels; label++) {
          double value = input.number(INT);
          group = label == (input.isBinary() ? 1 : 0) ? (int) value : group;
        }
        element(type, INT, group);
      }
    }
  }

  private GmshElement type(int number) {
    return GmshElement.of(number)
        .orElseThrow(
            () ->
                input.error(
                    "the element type " + number + " is not known. Mesh with \"gmsh -order 1\""));
  }

  private void element(GmshElement type, MeshInput.Type tagType, int group) throws IOException {
    int[] corners = new int[Math.max(0, type.corners())];
    for (int place = 0; place < type.nodes(); place++) {
      int tag = input.wholeNumber(tagType);
      if (place < corners.length) {
        corners[place] = Arrays.binarySearch(tags, tag);
        if (corners[place] < 0) {
          throw input.error("an element names the node " + tag + ", which the file does not have");
        }
      }
    }
    input.endRecord();
    volumes += type.corners() < 0 ? 1 : 0;
    // Version 2 repeats an element for each physical group that it is in.
    if (corners.length > 0 && (group == lastGroup || !Arrays.equals(corners, lastFace))) {
      curved += type.nodes() > corners.length ? 1 : 0;
      mesh.polygon(corners);
    }
    lastFace = corners;
    lastGroup = group;
  }
}
