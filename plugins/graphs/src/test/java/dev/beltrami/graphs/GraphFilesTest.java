package dev.beltrami.graphs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.beltrami.BeltramiException;
import dev.beltrami.Notices;
import dev.beltrami.Seeds;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class GraphFilesTest {
  @TempDir Path folder;

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("edges.txt"), text.replace('/', '\n'));
  }

  /** The names, and the weighted degrees. */
  private static String describe(Graph graph) {
    return graph.names() + " " + Arrays.toString(graph.laplacian().diagonal());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "station_a,station_b/A,B/B,C|[A, B, C] [1.0, 2.0, 1.0]|taken for titles",
        "node1 node2/node2 node3|[node1, node2, node3] [1.0, 2.0, 1.0]|",
        "left,right/A,B|[left, right, A, B] [1.0, 1.0, 1.0, 1.0]|occur nowhere else",
        "id,source,target/1,A,B/2,B,C|[A, B, C] [1.0, 2.0, 1.0]|[id] were left out",
        "weight from to/2 0 1|[0, 1] [2.0, 2.0]|",
        "Source,Target,Type,Weight/A,B,Undirected,3|[A, B] [3.0, 3.0]|[Type]",
        "0 1 1082040961|[0, 1] [1.082040961E9, 1.082040961E9]|look like times",
        "3 2/0 1 2/1 2 3|[0, 1, 2] [2.0, 5.0, 3.0]|was left out",
        "3 2/0 1/1 2|[0, 1, 2, 3] [1.0, 2.0, 2.0, 1.0]|numbers of vertices and edges",
        "2 1.0/1 0/2.0 0|[0, 1, 2] [2.0, 2.0, 2.0]|",
        "A,Bou\u00e9/Boue\u0301,C|[A, Bou\u00e9, C] [1.0, 2.0, 1.0]|",
        "0,0,0/0,1,5|[0, 1] [5.0, 5.0]|distances",
        "# a \"note/a b {'weight': 2, 'c': 1}/b c {}|[a, b, c] [2.0, 3.0, 1.0]|",
        "%%MatrixMarket matrix coordinate pattern symmetric/3 3 1/2 1|[1, 2, 3] [1.0, 1.0, 0.0]|numbered 0 to 2",
        "%%MatrixMarket matrix array real symmetric/3 3/0/2/0/0/5/0|[1, 2, 3] [2.0, 7.0, 5.0]|numbered 0 to 2"
      })
  void listsAreReadAsMeant(String text, String expected, String notice) throws IOException {
    Path file = write(text);
    String notices =
        String.join(
            "\n",
            Notices.collect(() -> assertThat(describe(Graph.read(file))).isEqualTo(expected)));
    assertThat(notices).contains(notice == null ? "" : notice);
    assertThat(notices.isEmpty()).as(notices).isEqualTo(notice == null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "<?xml version='1.0'?>/<graphml>|GraphML",
        "graph [/node [ id 0 ]|GML",
        "*Vertices 2/1 a|Pajek",
        "%%MatrixMarket matrix coordinate real general/2 2 2/1 2 1|promises 2 entries",
        "%%MatrixMarket matrix coordinate real general/2 3 1/1 2 1|square",
        "%%MatrixMarket matrix coordinate real general/2 2 1/1 3 1|from 1 to 2",
        "%%MatrixMarket matrix coordinate real general/2 2 1/1 2 -1|not the Laplacian"
      })
  void otherFormatsAndBadMatricesAreNamed(String text, String cause) {
    assertThatThrownBy(() -> Graph.read(write(text)))
        .isInstanceOf(BeltramiException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void anEndlessLineIsRefused() {
    assertThatThrownBy(() -> Graph.read(write("1".repeat(5_000_000))))
        .hasMessageContainingAll("line 1", "too long");
  }

  @Test
  void columnsCanBeChosen() throws IOException {
    assertThat(describe(Graph.read(write("0 1 5 77/1 0 6 78"), "column 1", "column 2")))
        .isEqualTo("[0, 1] [1.0, 1.0]");
    assertThat(describe(Graph.read(write("n,x,y,z/2,A,B,9"), "Y", "x", "n")))
        .isEqualTo("[B, A] [2.0, 2.0]");
    assertThat(describe(Graph.of(List.of(1, 0), List.of(2.0, 1.0), List.of(3, 0.5))))
        .isEqualTo("[0, 1, 2] [0.5, 3.5, 3.0]");
    assertThatThrownBy(() -> Graph.of(List.of(1, Integer.MIN_VALUE), List.of(2, 3)))
        .hasMessageContaining("Row 1 (from 0) has a missing value");
  }

  @Test
  void damagedFilesGiveAGraphOrOurOwnException() throws IOException {
    RandomGenerator random = Seeds.generator(1);
    String telling = "\n\t ,;\"#%{}.-09e\u00ff";
    Path file = folder.resolve("damaged");
    for (String good :
        List.of(
            "id,from,to,weight\n1,\"a\",b,2\n2,b,c,0.5\n",
            "3 2\n0 1 {'weight': 2}\n1 2 {}\n",
            "a b\nb c\nc d\n",
            "%%MatrixMarket matrix coordinate real general\n3 3 2\n1 2 1\n2 3 4\n")) {
      Set<Boolean> outcomes = new HashSet<>();
      for (int trial = 0; trial < 300 * Integer.getInteger("fuzz", 1); trial++) {
        StringBuilder text = new StringBuilder(good);
        for (int flip = trial % 4; flip > 0; flip--) {
          text.setCharAt(
              random.nextInt(good.length()), telling.charAt(random.nextInt(telling.length())));
        }
        text.setLength(trial % 5 == 0 ? random.nextInt(good.length()) : good.length());
        Files.deleteIfExists(file);
        Files.writeString(file, text, StandardCharsets.ISO_8859_1);
        Notices.collect(
            () -> {
              try {
                outcomes.add(Graph.read(file).vertexCount() > 0);
              } catch (BeltramiException refusal) {
                assertThat(refusal).hasMessageContaining("damaged");
                outcomes.add(false);
              }
            });
      }
      assertThat(outcomes).hasSize(2);
    }
  }
}
