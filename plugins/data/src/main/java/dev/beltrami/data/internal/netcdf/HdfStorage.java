package dev.beltrami.data.internal.netcdf;

import dev.beltrami.Memory;
import dev.beltrami.data.internal.io.NumberType;
import dev.beltrami.data.internal.io.Slab;
import io.jhdf.HdfFile;
import io.jhdf.ObjectHeader;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.api.dataset.ContiguousDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.dataset.chunked.Chunk;
import io.jhdf.dataset.chunked.ChunkedDatasetV3;
import io.jhdf.dataset.chunked.ChunkedDatasetV4;
import io.jhdf.filter.ByteShuffleFilter;
import io.jhdf.filter.PipelineFilterWithData;
import io.jhdf.storage.HdfBackingStorage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.zip.InflaterInputStream;

/**
 * Reads a box of an HDF5 dataset. jHDF finds the chunks, but its own slices turn chunks that were
 * never written into zeros, inflate without a limit and skip checksums.
 */
final class HdfStorage {
  private static final int DEFLATE = 1;
  private static final int SHUFFLE = 2;
  private static final int FLETCHER = 3;

  private final HdfBackingStorage file;
  private final Dataset dataset;
  private final NumberType type;
  private final ByteOrder order;

  HdfStorage(HdfFile file, Dataset dataset, NumberType type, ByteOrder order) {
    this.file = file.getHdfBackingStorage();
    this.dataset = dataset;
    this.type = type;
    this.order = order;
  }

  void read(Slab box, double[] target) throws IOException {
    if (dataset.isEmpty()) {
      return;
    }
    int[] shape = dataset.getDimensions();
    Slab wanted = box.within(Slab.whole(shape));
    if (dataset instanceof ChunkedDataset chunked) {
      int[] size = chunked.getChunkDimensions();
      for (Chunk chunk : chunks()) {
        int[] origin = Arrays.stream(chunk.getChunkOffset()).mapToInt(Math::toIntExact).toArray();
        Slab part = wanted.within(new Slab(origin, size));
        if (Slab.cells(part.count) > 0) {
          part.copy(
              cells(ByteBuffer.wrap(decode(chunked, chunk, origin))),
              origin,
              Slab.strides(size, type.bytes),
              target,
              box);
        }
      }
    } else {
      Slab.Cells cells =
          dataset instanceof ContiguousDataset contiguous
              ? Slab.inFile(
                  file.getFileChannel(),
                  file.getUserBlockSize() + contiguous.getDataAddress(),
                  type,
                  order)
              : cells(((DatasetBase) dataset).getDataBuffer().slice());
      wanted.copy(cells, new int[shape.length], Slab.strides(shape, type.bytes), target, box);
    }
  }

  private Slab.Cells cells(ByteBuffer buffer) {
    buffer.order(order);
    return offset -> type.read(buffer, (int) offset);
  }

  /** jHDF shows its index of chunks to subclasses only. */
  private Collection<Chunk> chunks() {
    long address = dataset.getAddress();
    ObjectHeader header = ObjectHeader.readObjectHeader(file, address);
    if (dataset instanceof ChunkedDatasetV3) {
      return new ChunkedDatasetV3(file, address, dataset.getName(), dataset.getParent(), header) {
        Collection<Chunk> all() {
          return getChunkLookup().values();
        }
      }.all();
    }
    return new ChunkedDatasetV4(file, address, dataset.getName(), dataset.getParent(), header) {
      Collection<Chunk> all() {
        return getChunkLookup().values();
      }
    }.all();
  }

  private byte[] decode(ChunkedDataset chunked, Chunk chunk, int[] origin) throws IOException {
    double length = Slab.cells(chunked.getChunkDimensions()) * type.bytes;
    if (length > Memory.LONGEST_ARRAY - 8 || chunk.getSize() > file.size()) {
      throw new IOException("a chunk is too large");
    }
    Memory.require(
        chunk.getSize() + 2 * length,
        "A chunk of " + dataset.getName() + " of " + dataset.getFileAsPath(),
        "Write smaller chunks with nccopy -c");
    List<PipelineFilterWithData> filters = dataset.getFilters();
    byte[] bytes;
    if (filters.stream().anyMatch(filter -> filter.getId() > FLETCHER)) {
      bytes = chunked.getDecompressedChunk(origin);
    } else {
      bytes = file.readBufferFromAddress(chunk.getAddress(), chunk.getSize()).array();
      for (int step = filters.size() - 1; step >= 0; step--) {
        if (!chunk.getFilterMask().get(step)) {
          bytes = undo(filters.get(step), bytes, (int) length);
        }
      }
    }
    if (bytes.length != length) {
      throw new IOException("a chunk does not unpack to its stated size");
    }
    return bytes;
  }

  private static byte[] undo(PipelineFilterWithData filter, byte[] bytes, int length)
      throws IOException {
    if (filter.getId() == SHUFFLE) {
      return new ByteShuffleFilter().decode(bytes, filter.getFilterData());
    } else if (filter.getId() == DEFLATE) {
      try (InputStream input = new InflaterInputStream(new ByteArrayInputStream(bytes))) {
        // Room for a checksum, and for one byte that shows a chunk to be too long.
        return input.readNBytes(length + 5);
      }
    }
    return withoutChecksum(bytes);
  }

  /** Fletcher's sums modulo 65535, over big-endian pairs of bytes. */
  private static byte[] withoutChecksum(byte[] bytes) throws IOException {
    int length = bytes.length - 4;
    int first = 0;
    int second = 0;
    for (int index = 0; index < length; index += 2) {
      first =
          (first + (bytes[index] & 255) * 256 + (index + 1 < length ? bytes[index + 1] & 255 : 0))
              % 65535;
      second = (second + first) % 65535;
    }
    int stored = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(length);
    if ((stored & 65535) % 65535 != first || (stored >>> 16) % 65535 != second) {
      throw new IOException("a chunk fails its checksum");
    }
    return Arrays.copyOf(bytes, length);
  }
}
