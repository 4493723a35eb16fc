package dev.beltrami.figures;

import dev.beltrami.geometry.Drawable;
import dev.beltrami.geometry.Manifold;
import dev.beltrami.geometry.Network;
import dev.beltrami.geometry.Regional;
import dev.beltrami.plugin.Display;
import dev.beltrami.plugin.Plugin;
import dev.beltrami.plugin.Renderer;
import java.util.List;
import java.util.Optional;
import org.knowm.xchart.internal.chartpart.IChart;

/** Shows figures, charts of XChart and whatever is drawable, such as a mesh, in notebooks. */
public final class FiguresPlugin implements Plugin {
  @Override
  public String name() {
    return "figures";
  }

  @Override
  public List<String> imports() {
    return List.of("dev.beltrami.figures.*", "java.awt.Color", "org.knowm.xchart.*");
  }

  @Override
  public List<Renderer> renderers() {
    return List.of(FiguresPlugin::render);
  }

  private static Optional<Display> render(Object value) {
    if (value instanceof Figure figure) {
      return Optional.of(figure.display());
    } else if (value instanceof IChart chart) {
      return Optional.of(Plot.of(chart).display());
    } else if (value instanceof Manifold mesh && mesh.capability(Regional.class).isPresent()) {
      return Optional.of(Plot.map(mesh).withTriangles().title(mesh.toString()).display());
    } else if (value instanceof Manifold graph
        && graph.capability(Network.class).filter(FiguresPlugin::isLegible).isPresent()) {
      return Optional.of(Plot.graph(graph).title(graph.toString()).show(graph.toString()));
    } else if (value instanceof Drawable drawable) {
      String text = (value instanceof Manifold ? value : drawable.nodes().manifold()).toString();
      return Optional.of(Plot.surfaceOf(drawable).size(440, 320).title(text).show(text));
    }
    return Optional.empty();
  }

  /** A larger graph is drawn only on request, since its layout takes a while. */
  private static boolean isLegible(Network graph) {
    return graph.names().size() <= 10_000 && graph.edges().length <= 50_000;
  }
}
