package dev.beltrami.data.internal.io;

import dev.beltrami.Work;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.util.Arrays;

/** A box of cells in an array of any rank. The last index runs fastest. */
public final class Slab {
  public final int[] start;
  public final int[] count;

  public Slab(int[] start, int[] count) {
    this.start = start;
    this.count = count;
  }

  public static Slab whole(int[] shape) {
    return new Slab(new int[shape.length], shape);
  }

  /** A double, which cannot overflow. */
  public static double cells(int[] shape) {
    return Arrays.stream(shape).asDoubleStream().reduce(1, (first, second) -> first * second);
  }

  /** The distance between neighbours along each axis of an array whose cells have this width. */
  public static long[] strides(int[] shape, int width) {
    long[] strides = new long[shape.length];
    long stride = width;
    for (int axis = shape.length - 1; axis >= 0; axis--) {
      strides[axis] = stride;
      stride *= shape[axis];
    }
    return strides;
  }

  /** The number stored at an offset from the beginning of an array. */
  @FunctionalInterface
  public interface Cells {
    double at(long offset) throws IOException;
  }

  /** Reads an array that lies in a file, through a window. */
  public static Cells inFile(FileChannel channel, long begin, NumberType type, ByteOrder order) {
    ByteBuffer window = ByteBuffer.allocate(1 << 14).order(order).limit(0);
    return new Cells() {
      private long first;

      @Override
      public double at(long offset) throws IOException {
        if (offset < first || offset + type.bytes > first + window.limit()) {
          first = offset;
          window.clear();
          while (window.position() < type.bytes) {
            if (channel.read(window, begin + first + window.position()) < 0) {
              throw new EOFException("it ends before its data do");
            }
          }
          window.flip();
        }
        return type.read(window, (int) (offset - first));
      }
    };
  }

  /** The cells that lie in both boxes, of which there may be none. */
  public Slab within(Slab other) {
    int[] first = new int[start.length];
    int[] size = new int[start.length];
    for (int axis = 0; axis < start.length; axis++) {
      first[axis] = Math.max(start[axis], other.start[axis]);
      long end =
          Math.min((long) start[axis] + count[axis], (long) other.start[axis] + other.count[axis]);
      size[axis] = (int) Math.max(0, end - first[axis]);
    }
    return new Slab(first, size);
  }

  /**
   * Copies the cells of this box from one array to another. Both contain it.
   *
   * @param origin the index of the source's first cell
   * @param box the cells that the target holds
   */
  public void copy(Cells source, int[] origin, long[] strides, double[] target, Slab box)
      throws IOException {
    int last = start.length - 1;
    if (last < 0) {
      target[0] = source.at(0);
      return;
    }
    long[] targetStrides = strides(box.count, 1);
    int rows = cells(count) == 0 ? 0 : (int) (cells(count) / count[last]);
    for (int row = 0; row < rows; row++) {
      Work.checkInterrupt();
      long from = (start[last] - origin[last]) * strides[last];
      long to = (long) start[last] - box.start[last];
      int rest = row;
      for (int axis = last - 1; axis >= 0; axis--) {
        int index = start[axis] + rest % count[axis];
        rest /= count[axis];
        from += (index - origin[axis]) * strides[axis];
        to += (index - box.start[axis]) * targetStrides[axis];
      }
      for (int cell = 0; cell < count[last]; cell++) {
        target[(int) to + cell] = source.at(from + cell * strides[last]);
      }
    }
  }
}
