package dev.beltrami.data.internal.hdf;

import static dev.beltrami.data.internal.hdf.HdfBlock.log2;

import io.jhdf.btree.BTreeV2;
import io.jhdf.btree.record.HugeFractalHeapObjectUnfilteredRecord;
import io.jhdf.exceptions.HdfException;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.Map;

/**
 * A fractal heap, which holds the links of a large group or the attributes of an object that has
 * many. jHDF's stops at the first block that is not allocated, and takes only one huge object.
 */
final class ObjectHeap {
  private final HdfBackingStorage file;
  private final int addressBytes;
  private final int offsetBytes;
  private final int lengthBytes;
  private final int width;
  private final long firstSize;
  private final int directRows;
  private final long root;
  private final int rootRows;
  private final Map<Long, HugeFractalHeapObjectUnfilteredRecord> huge = new HashMap<>();
  private final Map<Long, HdfBlock> indirectBlocks = new HashMap<>();

  ObjectHeap(HdfBackingStorage file, long address) {
    this.file = file;
    addressBytes = file.getSizeOfOffsets();
    int size = file.getSizeOfLengths();
    int table = 14 + 10 * size + 2 * addressBytes;
    HdfBlock header = new HdfBlock(file, address, "FRHP", table + 8L + 2L * size + addressBytes);
    width = (int) header.number(table, 2);
    firstSize = header.number(table + 2, size);
    long largestDirect = header.number(table + 2 + size, size);
    directRows = log2(largestDirect) - log2(firstSize) + 2;
    offsetBytes = (int) (header.number(table + 2 + 2 * size, 2) + 7) / 8;
    lengthBytes = Math.min((log2(largestDirect) + 7) / 8, log2(header.number(10, 4)) / 8 + 1);
    root = header.address(table + 6 + 2 * size, addressBytes);
    rootRows = (int) header.number(table + 6 + 2 * size + addressBytes, 2);
    long hugeTree = header.address(14 + size, addressBytes);
    if (hugeTree != HdfBlock.NOWHERE) {
      new BTreeV2<HugeFractalHeapObjectUnfilteredRecord>(file, hugeTree)
          .getRecords()
          .forEach(record -> huge.put(record.getId(), record));
    }
  }

  /** The bytes of the object with this ID. */
  ByteBuffer get(ByteBuffer id) {
    int kind = id.get(0) >> 4;
    if (kind == 0) {
      return managed(
          HdfBlock.number(id, 1, offsetBytes), HdfBlock.number(id, 1 + offsetBytes, lengthBytes));
    } else if (kind == 2) {
      return id.slice(1, (id.get(0) & 15) + 1).order(ByteOrder.LITTLE_ENDIAN);
    }
    HugeFractalHeapObjectUnfilteredRecord record = huge.get(HdfBlock.number(id, 1, id.limit() - 1));
    if (kind != 1 || record == null) {
      throw new HdfException("a heap lacks an object");
    }
    return HdfBlock.read(file, record.getAddress(), record.getLength());
  }

  /** Descends the doubling table, whose rows after the second have blocks of twice the size. */
  private ByteBuffer managed(long heapOffset, long length) {
    long block = root;
    long offset = heapOffset;
    for (int rows = rootRows; rows > 0; ) {
      int row = offset < width * firstSize ? 0 : log2(offset / (width * firstSize)) + 1;
      long size = firstSize << Math.max(0, row - 1);
      offset -= row == 0 ? 0 : width * size;
      if (row >= rows) {
        throw new HdfException("an object lies outside its heap");
      }
      long entries = 5L + addressBytes + offsetBytes;
      long end = entries + (long) rows * width * addressBytes;
      block =
          indirectBlocks
              .computeIfAbsent(block, address -> new HdfBlock(file, address, "FHIB", end))
              .address(entries + ((long) row * width + offset / size) * addressBytes, addressBytes);
      offset %= size;
      rows = row < directRows ? 0 : row - log2(width);
    }
    return HdfBlock.read(file, block == HdfBlock.NOWHERE ? block : block + offset, length);
  }
}
