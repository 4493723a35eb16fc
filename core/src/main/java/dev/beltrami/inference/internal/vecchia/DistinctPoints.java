package dev.beltrami.inference.internal.vecchia;

import dev.beltrami.geometry.Covariance;
import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import dev.beltrami.inference.internal.model.Block;
import dev.beltrami.inference.internal.model.ObservedData;
import dev.beltrami.inference.internal.model.Stacks;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The observed points, each once for each operator that is observed there. They are called sites,
 * and are numbered through one probe after another. A site has a row for each number measured.
 */
final class DistinctPoints {
  /** Without named columns, which would be copied for every small matrix. */
  final List<Probe> probes = new ArrayList<>();

  /** The row of a site that each observed number measures. */
  final int[] rowOfObservation;

  private final int[] firstSites;
  private final int[] firstRows;

  /** Observations of known noise are kept apart, so that a site's average has fixed weights. */
  DistinctPoints(ObservedData data) {
    Map<List<Object>, List<Integer>> alike = new LinkedHashMap<>();
    int[] firstObservations = new int[data.list().size() + 1];
    for (int index = 0; index < data.list().size(); index++) {
      Block block = data.list().get(index);
      firstObservations[index + 1] = firstObservations[index] + block.values.length;
      alike
          .computeIfAbsent(
              List.of(block.probe.operator(), block.noise == null), unused -> new ArrayList<>())
          .add(index);
    }
    rowOfObservation = new int[data.rows()];
    firstSites = new int[alike.size() + 1];
    firstRows = new int[alike.size() + 1];
    for (List<Integer> blocks : alike.values()) {
      int own = probes.size();
      Probe first = data.list().get(blocks.get(0)).probe;
      Points all =
          blocks.stream()
              .map(index -> data.list().get(index).probe.points())
              .map(DistinctPoints::withoutColumns)
              .reduce(Points::concat)
              .orElseThrow();
      int[] originals = firstOccurrences(all);
      int[] distinct =
          IntStream.range(0, all.size()).filter(point -> originals[point] == point).toArray();
      int width = first.width();
      int next = 0;
      for (int index : blocks) {
        for (int row = firstObservations[index]; row < firstObservations[index + 1]; next++) {
          int site = Arrays.binarySearch(distinct, originals[next]);
          for (int component = 0; component < width; component++) {
            rowOfObservation[row++] = firstRows[own] + site * width + component;
          }
        }
      }
      probes.add(first.at(all.select(distinct)));
      firstSites[own + 1] = firstSites[own] + distinct.length;
      firstRows[own + 1] = firstRows[own] + distinct.length * width;
    }
  }

  static Points withoutColumns(Points points) {
    return Points.of(points.manifold(), points.width(), points.flat());
  }

  /** For each point, the first with the same coordinates. */
  private static int[] firstOccurrences(Points points) {
    double[] flat = points.flat();
    // Adding zero makes one number of 0.0 and −0.0.
    Arrays.setAll(flat, entry -> flat[entry] + 0.0);
    int width = points.width();
    int[] table = new int[4 * Integer.highestOneBit(points.size())];
    Arrays.fill(table, -1);
    int[] originals = new int[points.size()];
    for (int point = 0, start = 0; point < originals.length; point++, start += width) {
      long hash = 0;
      for (int entry = start; entry < start + width; entry++) {
        hash = (hash ^ Double.doubleToLongBits(flat[entry])) * 0x9E3779B97F4A7C15L;
        hash ^= hash >>> 32;
      }
      int place = (int) ((hash * 0x9E3779B97F4A7C15L) >>> 33) & (table.length - 1);
      while (table[place] >= 0
          && !Arrays.equals(
              flat, start, start + width, flat, table[place] * width, (table[place] + 1) * width)) {
        place = (place + 1) & (table.length - 1);
      }
      table[place] = table[place] < 0 ? point : table[place];
      originals[point] = table[place];
    }
    return originals;
  }

  int size() {
    return firstSites[probes.size()];
  }

  int rows() {
    return firstRows[probes.size()];
  }

  Points points() {
    return probes.stream().map(Probe::points).reduce(Points::concat).orElseThrow();
  }

  private static int placeIn(int[] firsts, int number) {
    int probe = 0;
    while (number >= firsts[probe + 1]) {
      probe++;
    }
    return probe;
  }

  int probeOfRow(int row) {
    return placeIn(firstRows, row);
  }

  int siteOfRow(int row) {
    int probe = probeOfRow(row);
    return firstSites[probe] + (row - firstRows[probe]) / probes.get(probe).width();
  }

  int width(int site) {
    return probes.get(placeIn(firstSites, site)).width();
  }

  /** The rows of each of these sites in turn. It may be the same array. */
  int[] rowsOf(int[] sites) {
    if (rows() == size()) {
      return sites;
    }
    int[] rows = new int[Arrays.stream(sites).map(this::width).sum()];
    int next = 0;
    for (int site : sites) {
      int probe = placeIn(firstSites, site);
      int width = probes.get(probe).width();
      for (int component = 0; component < width; component++) {
        rows[next++] = firstRows[probe] + (site - firstSites[probe]) * width + component;
      }
    }
    return rows;
  }

  /** The probes of sites that are given in ascending order, or in any order within one probe. */
  List<Probe> probesOf(int[] sites) {
    if (probes.size() == 1) {
      return List.of(probes.get(0).at(probes.get(0).points().select(sites)));
    }
    List<Probe> parts = new ArrayList<>();
    for (int probe = 0; probe < probes.size(); probe++) {
      int first = firstSites[probe];
      int end = firstSites[probe + 1];
      int[] own =
          Arrays.stream(sites)
              .filter(site -> site >= first && site < end)
              .map(site -> site - first)
              .toArray();
      if (own.length > 0) {
        parts.add(probes.get(probe).at(probes.get(probe).points().select(own)));
      }
    }
    return parts;
  }

  /** The matrices of covariances among sites that are given in any order. */
  Function<Covariance, DMatrixRMaj> among(int[] sites) {
    if (probes.size() == 1) {
      Probe probe = probesOf(sites).get(0);
      return covariance -> covariance.matrix(probe, probe);
    }
    int[] sorted = Arrays.stream(sites).sorted().toArray();
    int[] sortedRows = rowsOf(sorted);
    int[] places =
        Arrays.stream(rowsOf(sites)).map(row -> Arrays.binarySearch(sortedRows, row)).toArray();
    List<Probe> parts = probesOf(sorted);
    return covariance ->
        CommonOps_DDRM.extract(
            Stacks.between(covariance, parts, parts),
            places,
            places.length,
            places,
            places.length,
            null);
  }
}
