package dev.beltrami.graphs.internal.layout;

import dev.beltrami.linalg.SymmetricSparse;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;

/** Lays out each connected component by itself, and packs them in rows, the tallest first. */
public final class GraphLayout {
  /** The space between components, in edge lengths. */
  private static final double GAP = 1;

  private GraphLayout() {}

  /** Returns x and y for each vertex, with edges about 1 long. The weights play no part. */
  public static double[][] of(SymmetricSparse laplacian) {
    double[][] positions = new double[laplacian.size()][];
    int[] places = new int[laplacian.size()];
    Arrays.fill(places, -1);
    List<double[][]> components = new ArrayList<>();
    for (int first = 0; first < positions.length; first++) {
      if (places[first] < 0) {
        List<Integer> vertices = new ArrayList<>();
        double[][] own = StressLayout.of(component(laplacian, first, places, vertices));
        for (int place = 0; place < own.length; place++) {
          positions[vertices.get(place)] = own[place];
        }
        components.add(own);
      }
    }
    pack(components);
    return positions;
  }

  /** Lists the vertices that one reaches, numbers them, and returns their neighbours' numbers. */
  private static int[][] component(
      SymmetricSparse laplacian, int first, int[] places, List<Integer> vertices) {
    List<int[]> neighbours = new ArrayList<>();
    places[first] = 0;
    vertices.add(first);
    for (int done = 0; done < vertices.size(); done++) {
      int vertex = vertices.get(done);
      IntStream.Builder own = IntStream.builder();
      for (int entry = laplacian.start(vertex); entry < laplacian.start(vertex + 1); entry++) {
        int other = laplacian.column(entry);
        if (places[other] < 0) {
          places[other] = vertices.size();
          vertices.add(other);
        }
        if (other != vertex) {
          own.add(places[other]);
        }
      }
      neighbours.add(own.build().toArray());
    }
    return neighbours.toArray(int[][]::new);
  }

  private static DoubleSummaryStatistics range(double[][] positions, int axis) {
    return Arrays.stream(positions).mapToDouble(position -> position[axis]).summaryStatistics();
  }

  private static double side(double[][] positions, int axis) {
    DoubleSummaryStatistics range = range(positions, axis);
    return range.getMax() - range.getMin() + GAP;
  }

  private static void pack(List<double[][]> components) {
    components.sort(Comparator.comparingDouble(own -> -side(own, 1)));
    double width =
        1.2 * Math.sqrt(components.stream().mapToDouble(own -> side(own, 0) * side(own, 1)).sum());
    double left = 0;
    double top = 0;
    double bottom = 0;
    for (double[][] own : components) {
      if (left + side(own, 0) / 2 > width) {
        left = 0;
        top = bottom;
      }
      double right = left - range(own, 0).getMin();
      double up = top - range(own, 1).getMax();
      for (double[] position : own) {
        position[0] += right;
        position[1] += up;
      }
      left += side(own, 0);
      bottom = Math.min(bottom, top - side(own, 1));
    }
  }
}
