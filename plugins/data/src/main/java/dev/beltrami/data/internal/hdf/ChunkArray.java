package dev.beltrami.data.internal.hdf;

import static dev.beltrami.data.internal.hdf.HdfBlock.CHECKSUM;
import static dev.beltrami.data.internal.hdf.HdfBlock.NOWHERE;
import static dev.beltrami.data.internal.hdf.HdfBlock.log2;

import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.indexing.ChunkImpl;
import io.jhdf.storage.HdfBackingStorage;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;

/**
 * A fixed or an extensible array of the addresses of chunks, as HDF5 writes since 1.10. jHDF's lose
 * the chunks after one that was never written, and misplace those of a dataset that may still grow.
 */
final class ChunkArray {
  private record Entry(HdfBlock block, long position) {}

  private final HdfBackingStorage file;
  private final boolean extensible;
  private final int chunkBytes;
  private final int addressBytes;
  private final int entryBytes;
  private final HdfBlock header;

  /**
   * The length of what every block begins with: a signature, two bytes, and the header's address.
   */
  private final long prefix;

  private final Map<Long, HdfBlock> blocks = new HashMap<>();

  ChunkArray(HdfBackingStorage file, long address, boolean extensible, int chunkBytes) {
    this.file = file;
    this.extensible = extensible;
    this.chunkBytes = chunkBytes;
    addressBytes = file.getSizeOfOffsets();
    prefix = 6L + addressBytes;
    header =
        extensible
            ? new HdfBlock(file, address, "EAHD", 12L + 6L * file.getSizeOfLengths() + addressBytes)
            : new HdfBlock(file, address, "FAHD", 8L + file.getSizeOfLengths() + addressBytes);
    entryBytes = (int) header.number(6, 1);
  }

  /** The chunk with this index, which begins at this cell, unless it was never written. */
  Optional<Chunk> get(long index, long[] origin) {
    return (extensible ? inExtensible(index) : inFixed(index))
        .filter(entry -> entry.block.address(entry.position, addressBytes) != NOWHERE)
        .map(
            entry -> {
              long address = entry.block.address(entry.position, addressBytes);
              int sizeBytes = entryBytes - addressBytes - 4;
              return entryBytes == addressBytes
                  ? new ChunkImpl(address, chunkBytes, origin)
                  : new ChunkImpl(
                      address,
                      Math.toIntExact(entry.block.number(entry.position + addressBytes, sizeBytes)),
                      origin,
                      BitSet.valueOf(
                          new long[] {entry.block.number(entry.position + entryBytes - 4, 4)}));
            });
  }

  private Optional<HdfBlock> block(long address, String signature, long length) {
    return address == NOWHERE
        ? Optional.empty()
        : Optional.of(
            blocks.computeIfAbsent(address, at -> new HdfBlock(file, at, signature, length)));
  }

  private Optional<Entry> inFixed(long index) {
    long page = 1L << header.number(7, 1);
    long count = header.number(8, file.getSizeOfLengths());
    long address = header.address(8L + file.getSizeOfLengths(), addressBytes);
    if (count <= page) {
      return block(address, "FADB", prefix + count * entryBytes)
          .map(block -> new Entry(block, prefix + index * entryBytes));
    }
    long length = prefix + ((count + page - 1) / page + 7) / 8;
    return block(address, "FADB", length)
        .filter(block -> block.bit(prefix, index / page))
        .flatMap(block -> inPage(address + length + CHECKSUM, page, count, index));
  }

  private Optional<Entry> inPage(long firstPage, long page, long count, long index) {
    return block(
            firstPage + index / page * (page * entryBytes + CHECKSUM),
            "",
            Math.min(page, count - index / page * page) * entryBytes)
        .map(block -> new Entry(block, index % page * entryBytes));
  }

  /**
   * The first entries lie in the index block. The others come in groups, of which number g has
   * 2^⌊g/2⌋ data blocks and twice as many entries as the one before. The index block points to the
   * data blocks of the first groups, and to a secondary block for each later one.
   */
  private Optional<Entry> inExtensible(long index) {
    long indexBits = header.number(7, 1);
    long inIndex = header.number(8, 1);
    long smallest = header.number(9, 1);
    long fewestPointers = header.number(10, 1);
    long page = 1L << header.number(11, 1);
    int directGroups = 2 * log2(fewestPointers);
    long dataPointers = prefix + inIndex * entryBytes;
    long secondaryPointers = dataPointers + 2 * (fewestPointers - 1) * addressBytes;
    long groups = 1 + indexBits - log2(smallest);
    Optional<HdfBlock> top =
        block(
            header.address(12 + 6L * file.getSizeOfLengths(), addressBytes),
            "EAIB",
            secondaryPointers + (groups - directGroups) * addressBytes);
    if (top.isEmpty() || index < inIndex) {
      return top.map(block -> new Entry(block, prefix + index * entryBytes));
    }
    int group = log2((index - inIndex) / smallest + 1);
    long inGroup = index - inIndex - ((1L << group) - 1) * smallest;
    long size = smallest << ((group + 1) / 2);
    long which = inGroup / size;
    long inBlock = inGroup % size;
    // Blocks after the index block also state the index of their first entry.
    long start = prefix + (indexBits + 7) / 8;
    long address;
    if (group < directGroups) {
      long before = (1L << (group / 2)) + (1L << ((group + 1) / 2)) - 2;
      address = top.get().address(dataPointers + (before + which) * addressBytes, addressBytes);
    } else {
      long pages = size > page ? size / page : 0;
      long count = 1L << (group / 2);
      long pointers = start + count * ((pages + 7) / 8);
      address =
          block(
                  top.get()
                      .address(
                          secondaryPointers + (long) (group - directGroups) * addressBytes,
                          addressBytes),
                  "EASB",
                  pointers + count * addressBytes)
              .filter(block -> pages == 0 || block.bit(start, which * pages + inBlock / page))
              .map(block -> block.address(pointers + which * addressBytes, addressBytes))
              .orElse(NOWHERE);
    }
    return size > page && address != NOWHERE
        ? inPage(address + start + CHECKSUM, page, size, inBlock)
        : block(address, "EADB", start + size * entryBytes)
            .map(block -> new Entry(block, start + inBlock * entryBytes));
  }
}
