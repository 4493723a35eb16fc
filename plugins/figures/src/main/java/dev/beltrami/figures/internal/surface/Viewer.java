package dev.beltrami.figures.internal.surface;

import com.google.gson.Gson;
import dev.beltrami.figures.internal.draw.ColourScale;
import dev.beltrami.figures.internal.draw.Range;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Size;
import dev.beltrami.figures.internal.encode.Png;
import dev.beltrami.figures.internal.marks.Mark;
import dev.beltrami.geometry.Drawable;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.DeflaterOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The HTML of a figure whose surfaces turn: its still picture, the surfaces as JSON, and viewer.js,
 * which draws over the picture once it is dragged. No text of the user's goes into the scripts.
 */
public final class Viewer {
  private static final int STEPS = 65_534;

  /** Each once, since panels often share a surface. */
  private final List<String> arrays = new ArrayList<>();

  private final List<Map<String, Object>> surfaces = new ArrayList<>();

  /**
   * Adds a surface that fills a part of the figure.
   *
   * @param values those at the nodes, or null for a bare surface
   */
  public void add(
      ScreenVector corner,
      Size room,
      SurfaceStage stage,
      double @Nullable [] values,
      Mark.Setting setting,
      List<Mark> marks) {
    Drawable drawable = stage.drawable();
    double[] positions = drawable.nodePositions();
    List<Range> box =
        IntStream.range(0, 3)
            .mapToObj(
                axis ->
                    Range.of(
                        IntStream.range(0, positions.length / 3)
                            .mapToDouble(node -> positions[3 * node + axis])
                            .toArray()))
            .toList();
    double side = box.stream().mapToDouble(Range::span).max().orElseThrow();
    // Positions are sent as steps along a cube's edges, with the places of its centre and three
    // faces.
    double[] cube = new double[12];
    Arrays.setAll(
        cube, entry -> box.get(entry % 3).at(0.5) + (entry / 3 == entry % 3 + 1 ? side / 2 : 0));
    Map<String, Object> surface = new LinkedHashMap<>();
    surface.put("room", List.of(corner.x(), corner.y(), room.width(), room.height()));
    surface.put("cube", stage.camera().project(cube));
    surface.put("up", drawable.upAxis());
    surface.put(
        "nodes",
        array(
            IntStream.range(0, positions.length)
                .map(entry -> (int) Math.round(STEPS * (positions[entry] - cube[entry % 3]) / side))
                .toArray(),
            3));
    surface.put("triangles", array(drawable.cells(), 3));
    if (values != null) {
      ColourScale scale = setting.colours();
      Range range = new Range(scale.low(), scale.high());
      // In 1024ths of the colour map. What is beyond it still counts between nodes; −2²⁰ is NaN.
      surface.put(
          "values",
          array(
              Arrays.stream(values)
                  .mapToInt(
                      value ->
                          Double.isNaN(value)
                              ? -(1 << 20)
                              : (int)
                                  Math.round(
                                      1024 * Math.max(-1000, Math.min(1000, range.share(value)))))
                  .toArray(),
              1));
      surface.put(
          "colours",
          array(
              IntStream.rangeClosed(0, 1024)
                  .map(step -> ColourScale.colourAt(scale.map(), step / 1024.0))
                  .toArray(),
              1));
    }
    surface.put("halo", setting.halo());
    surface.put("marks", marks.stream().map(mark -> mark.sketch(setting)).toList());
    surfaces.add(surface);
  }

  /**
   * Stores integers, and returns their index. Each is written less the one a stride before it, with
   * its sign in the lowest bit, seven bits to a byte; the stride comes first, and all is deflated.
   */
  private int array(int[] numbers, int stride) {
    ByteArrayOutputStream plain = new ByteArrayOutputStream();
    plain.write(stride);
    for (int index = 0; index < numbers.length; index++) {
      int step = numbers[index] - (index < stride ? 0 : numbers[index - stride]);
      int rest = (step << 1) ^ (step >> 31);
      for (; rest >>> 7 != 0; rest >>>= 7) {
        plain.write(rest | 0x80);
      }
      plain.write(rest);
    }
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new DeflaterOutputStream(packed)) {
      plain.writeTo(out);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    String text = Base64.getEncoder().encodeToString(packed.toByteArray());
    if (!arrays.contains(text)) {
      arrays.add(text);
    }
    return arrays.indexOf(text);
  }

  public String html(byte[] png, Size size, String description) {
    Map<String, Object> scene =
        new TreeMap<>(
            Map.of(
                "size",
                List.of(size.width(), size.height()),
                "arrays",
                arrays,
                "surfaces",
                surfaces));
    // The version is in the class's name, so that saved outputs of other versions keep their own
    // script.
    return "<div class=\"beltrami-view-1\" style=\"position:relative;width:"
        + size.width()
        + "px;max-width:100%\">"
        + "<img src=\""
        + Png.uri(png)
        + "\" alt=\""
        + escape(description)
        + "\" style=\"display:block;width:100%;height:auto;margin:0\">"
        + "<script type=\"application/json\">"
        + new Gson().toJson(scene)
        + "</script></div><script>"
        + script()
        + "</script>";
  }

  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replace("\"", "&quot;");
  }

  private static String script() {
    try (InputStream file = Objects.requireNonNull(Viewer.class.getResourceAsStream("viewer.js"))) {
      return new String(file.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException exception) {
      throw new UncheckedIOException(exception);
    }
  }
}
