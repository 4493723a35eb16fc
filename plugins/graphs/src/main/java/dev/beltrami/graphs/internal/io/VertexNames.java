package dev.beltrami.graphs.internal.io;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Distinct names, numbered as they come. They lie end to end in one text, since a map of strings
 * would take five times the memory. Only this package can add to it.
 */
public final class VertexNames extends AbstractList<String> implements RandomAccess {
  /** Without leading zeros, which mark a code. NumPy writes 2 as 2.000000000000000000e+00. */
  private static final Pattern DECIMAL =
      Pattern.compile("-?(0|[1-9]\\d{0,60})(\\.\\d{1,60}([eE][+-]?\\d\\d?)?|e\\+\\d\\d)?");

  private final StringBuilder text = new StringBuilder();
  private int[] starts = new int[9];
  private int size;

  /** A hash table, at most half full, of each name's number plus 1. */
  private int[] slots = new int[16];

  VertexNames() {}

  /** The digits of the whole number that a name stands for, or null if it stands for none. */
  static @Nullable String whole(String name) {
    if (!DECIMAL.matcher(name).matches()) {
      return null;
    } else if (name.indexOf('.') < 0 && name.indexOf('e') < 0 && !name.equals("-0")) {
      return name;
    }
    BigDecimal number = new BigDecimal(name).stripTrailingZeros();
    return number.scale() <= 0 ? number.toPlainString() : null;
  }

  /** The number of a name, which is added if it is new. */
  int number(String given) {
    String name = composed(given);
    int slot = slot(name);
    if (slots[slot] == 0) {
      if (size + 1 == starts.length) {
        grow();
        slot = slot(name);
      }
      if ((long) text.length() + name.length() > text.capacity()) {
        requireRoom(4.0 * text.capacity());
      }
      starts[++size] = text.append(name).length();
      slots[slot] = size;
    }
    return slots[slot] - 1;
  }

  /** The number of a name, or −1. The name 2.0 also finds 2. */
  public int find(String name) {
    int number = slots[slot(composed(name))] - 1;
    String digits = number < 0 ? whole(name) : null;
    return digits == null ? number : slots[slot(digits)] - 1;
  }

  /** An accent that macOS keeps apart is joined to its letter. */
  private static String composed(String name) {
    for (int index = 0; index < name.length(); index++) {
      if (name.charAt(index) > 127) {
        return Normalizer.normalize(name, Normalizer.Form.NFC);
      }
    }
    return name;
  }

  private int slot(String name) {
    long hash = 0;
    for (int index = 0; index < name.length(); index++) {
      hash = (hash + name.charAt(index)) * 0x9E3779B97F4A7C15L;
      hash ^= hash >>> 32;
    }
    int slot = (int) hash & (slots.length - 1);
    while (slots[slot] > 0 && !isAt(slots[slot] - 1, name)) {
      slot = (slot + 1) & (slots.length - 1);
    }
    return slot;
  }

  private boolean isAt(int number, String name) {
    boolean same = starts[number + 1] - starts[number] == name.length();
    for (int index = 0; same && index < name.length(); index++) {
      same = text.charAt(starts[number] + index) == name.charAt(index);
    }
    return same;
  }

  private void grow() {
    requireRoom(24.0 * size);
    starts = Arrays.copyOf(starts, 2 * size + 1);
    slots = new int[4 * size];
    for (int number = 0; number < size; number++) {
      slots[slot(get(number))] = number + 1;
    }
  }

  private void requireRoom(double bytes) {
    if (bytes > 2e9) {
      throw new BeltramiException("The names of a graph's vertices may take 2 GB at most.");
    }
    Memory.require(bytes, "Naming more than " + size + " vertices", Edges.SMALLER);
  }

  @Override
  public String get(int number) {
    return text.substring(starts[Objects.checkIndex(number, size)], starts[number + 1]);
  }

  @Override
  public int size() {
    return size;
  }
}
