package dev.beltrami.inference.internal.model;

import dev.beltrami.geometry.Points;
import dev.beltrami.geometry.Probe;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Observations as the methods see them: a block for each probe, and a row for each number. */
public record ObservedData(List<Block> list) {
  public static final ObservedData NONE = new ObservedData(List.of());

  public ObservedData {
    list = list.stream().filter(block -> block.values.length > 0).toList();
  }

  public ObservedData and(ObservedData others) {
    return new ObservedData(Stream.concat(list.stream(), others.list.stream()).toList());
  }

  /** The number of points. */
  public int size() {
    return list.stream().mapToInt(block -> block.probe.points().size()).sum();
  }

  /** The number of measured numbers. */
  public int rows() {
    return list.stream().mapToInt(block -> block.values.length).sum();
  }

  public List<Probe> probes() {
    return list.stream().map(block -> block.probe).toList();
  }

  /** The points of all blocks, of which there must be one. */
  public Points points() {
    return probes().stream().map(Probe::points).reduce(Points::concat).orElseThrow();
  }

  /** One number for each row of each block in turn. */
  public double[] byRow(Function<Block, IntToDoubleFunction> number) {
    double[] numbers = new double[rows()];
    int next = 0;
    for (Block block : list) {
      IntToDoubleFunction own = number.apply(block);
      for (int row = 0; row < block.values.length; row++) {
        numbers[next++] = own.applyAsDouble(row);
      }
    }
    return numbers;
  }

  public double[] values() {
    return byRow(block -> row -> block.values[row]);
  }

  /** The noise variance of each row, which is the shared one unless its own is known. */
  public double[] noise(double shared) {
    return byRow(block -> row -> block.noise(row, shared));
  }

  /** The variances of the rows whose noise is known. */
  public DoubleStream knownNoise() {
    return list.stream()
        .flatMap(block -> Stream.ofNullable(block.noise))
        .flatMapToDouble(Arrays::stream);
  }

  /** The observations at these places, counted through all blocks. */
  public ObservedData select(int[] points) {
    List<Block> chosen = new ArrayList<>();
    int next = 0;
    for (Block block : list) {
      int first = next;
      int size = block.probe.points().size();
      chosen.add(
          block.select(
              Arrays.stream(points)
                  .map(point -> point - first)
                  .filter(point -> point >= 0 && point < size)
                  .toArray()));
      next += size;
    }
    return new ObservedData(chosen);
  }

  /** At most so many of the points, evenly spaced in their order. */
  public ObservedData thinned(int most) {
    return size() <= most ? this : select(evenly(size(), most));
  }

  /** At most so many indices, evenly spaced. */
  public static int[] evenly(int size, int most) {
    int count = Math.min(size, most);
    return IntStream.range(0, count).map(index -> (int) ((long) index * size / count)).toArray();
  }

  /** A part of a block, which is cut out when it is asked for, and the place of its first row. */
  public record Piece(int firstRow, Supplier<Block> block) {}

  /** The blocks in even pieces whose matrices of so many columns stay small. */
  public List<Piece> pieces(int columns) {
    List<Piece> pieces = new ArrayList<>();
    int first = 0;
    for (Block block : list) {
      int size = block.probe.points().size();
      int most = Math.max(1024 / block.probe.width(), block.probe.batchSize(columns));
      // An even number keeps two cores busy to the end.
      int count = size <= most ? 1 : 2 * ((size - 1) / (2 * most) + 1);
      for (long piece = 0; piece < count; piece++) {
        int from = (int) (piece * size / count);
        int to = (int) ((piece + 1) * size / count);
        pieces.add(
            new Piece(
                first + from * block.probe.width(),
                () -> count == 1 ? block : block.select(IntStream.range(from, to).toArray())));
      }
      first += block.values.length;
    }
    return pieces;
  }
}
