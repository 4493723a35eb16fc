package dev.beltrami.figures.internal.encode;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.stream.Collectors;

/** At most 256 colours that stand for those of a picture, by median cut. */
final class Palette {
  private static final int SIZE = 256;

  final int[] colours;
  private final Map<Integer, Integer> indices = new HashMap<>();

  /** A colour of the picture. Its weight grows less than its use, so that thin lines count too. */
  private record Used(int colour, double weight) {
    int channel(int shift) {
      return colour >> shift & 0xff;
    }
  }

  /**
   * Colours that share an entry: their mean, their squared error, and the channel with most of it.
   */
  private record Box(List<Used> members, int mean, double error, int widest) {
    static Box of(List<Used> members) {
      int mean = 0;
      double error = 0;
      double most = -1;
      int widest = 0;
      for (int shift = 0; shift < 24; shift += 8) {
        double weight = 0;
        double sum = 0;
        double squares = 0;
        for (Used used : members) {
          weight += used.weight();
          sum += used.weight() * used.channel(shift);
          squares += used.weight() * used.channel(shift) * used.channel(shift);
        }
        double spread = squares - sum * sum / weight;
        mean |= (int) Math.round(sum / weight) << shift;
        error += spread;
        if (spread > most) {
          most = spread;
          widest = shift;
        }
      }
      return new Box(members, mean, members.size() == 1 ? 0 : error, widest);
    }

    Collection<List<Used>> halves() {
      int least = members.stream().mapToInt(used -> used.channel(widest)).min().orElseThrow();
      int cut = Math.max(least + 1, mean >> widest & 0xff);
      return members.stream()
          .collect(Collectors.partitioningBy(used -> used.channel(widest) < cut))
          .values();
    }
  }

  Palette(int[] pixels) {
    Map<Integer, Integer> counts = new HashMap<>();
    int runStart = 0;
    for (int end = 1; end <= pixels.length; end++) {
      if (end == pixels.length || pixels[end] != pixels[runStart]) {
        counts.merge(pixels[runStart] & 0xffffff, end - runStart, Integer::sum);
        runStart = end;
      }
    }
    // White keeps an entry to itself, so that the figure has no visible edge on the page.
    counts.remove(0xffffff);
    PriorityQueue<Box> boxes = new PriorityQueue<>(Comparator.comparingDouble(box -> -box.error()));
    boxes.add(Box.of(List.of(new Used(0xffffff, 1))));
    if (!counts.isEmpty()) {
      boxes.add(
          Box.of(
              counts.entrySet().stream()
                  .map(entry -> new Used(entry.getKey(), Math.pow(entry.getValue(), 0.8)))
                  .toList()));
    }
    while (boxes.size() < SIZE && boxes.element().error() > 0) {
      boxes.remove().halves().forEach(half -> boxes.add(Box.of(half)));
    }
    List<Box> all = List.copyOf(boxes);
    colours = all.stream().mapToInt(Box::mean).toArray();
    for (int index = 0; index < all.size(); index++) {
      for (Used used : all.get(index).members()) {
        indices.put(used.colour(), index);
      }
    }
  }

  /** The entry for one of the picture's pixels. */
  int index(int pixel) {
    return Objects.requireNonNull(indices.get(pixel & 0xffffff));
  }
}
