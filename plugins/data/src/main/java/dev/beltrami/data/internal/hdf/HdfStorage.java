package dev.beltrami.data.internal.hdf;

import dev.beltrami.Memory;
import dev.beltrami.Work;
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
import io.jhdf.dataset.chunked.indexing.ChunkImpl;
import io.jhdf.filter.BitShuffleFilter;
import io.jhdf.filter.ByteShuffleFilter;
import io.jhdf.filter.Lz4Filter;
import io.jhdf.filter.LzfFilter;
import io.jhdf.filter.PipelineFilterWithData;
import io.jhdf.object.message.DataLayoutMessage;
import io.jhdf.object.message.DataLayoutMessage.ChunkedDataLayoutMessageV4;
import io.jhdf.storage.HdfBackingStorage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;
import java.util.zip.InflaterInputStream;

/**
 * Reads a box of an HDF5 dataset. jHDF's own slices turn chunks that were never written into zeros,
 * inflate without a limit and skip checksums.
 */
public final class HdfStorage {
  private static final int DEFLATE = 1;
  private static final int FLETCHER = 3;

  private final HdfBackingStorage file;
  private final Dataset dataset;
  private final NumberType type;
  private final ByteOrder order;

  public HdfStorage(HdfFile file, Dataset dataset, NumberType type, ByteOrder order) {
    this.file = file.getHdfBackingStorage();
    this.dataset = dataset;
    this.type = type;
    this.order = order;
  }

  /** Leaves the cells that were never written as they are. */
  public void read(Slab box, double[] target) throws IOException {
    int[] shape = dataset.getDimensions();
    Slab wanted = box.within(Slab.whole(shape));
    if (dataset instanceof ChunkedDataset chunked) {
      int[] size = chunked.getChunkDimensions();
      for (Chunk chunk : chunks(size, wanted)) {
        Work.checkInterrupt();
        int[] origin = Arrays.stream(chunk.getChunkOffset()).mapToInt(Math::toIntExact).toArray();
        Slab part = wanted.within(new Slab(origin, size));
        if (Slab.cells(part.count) > 0) {
          part.copy(
              cells(ByteBuffer.wrap(decode(chunk, size))),
              origin,
              Slab.strides(size, type.bytes),
              target,
              box);
        }
      }
    } else if (!dataset.isEmpty()) {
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

  /** The chunks that a box touches, and perhaps others. */
  private Collection<Chunk> chunks(int[] size, Slab wanted) {
    long address = dataset.getAddress();
    ObjectHeader header = ObjectHeader.readObjectHeader(file, address);
    if (header.getMessageOfType(DataLayoutMessage.class)
            instanceof ChunkedDataLayoutMessageV4 layout
        && layout.getIndexingType() != ChunkedDataLayoutMessageV4.SINGLE_CHUNK_INDEX
        && layout.getIndexingType() != ChunkedDataLayoutMessageV4.B_TREE_V2_INDEX) {
      return layout.getAddress() == HdfBlock.NOWHERE || Slab.cells(wanted.count) == 0
          ? List.of()
          : numbered(layout, size, wanted);
    }
    // jHDF shows its index of chunks to subclasses only.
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

  /** Chunks are numbered within the dataset's largest shape, with an unlimited axis slowest. */
  private List<Chunk> numbered(ChunkedDataLayoutMessageV4 layout, int[] size, Slab wanted) {
    long[] largest = dataset.getMaxSize();
    long[] strides = new long[size.length];
    int[] counts = new int[size.length];
    long stride = 1;
    for (int axis = size.length - 1; axis >= 0; axis--) {
      counts[axis] =
          (wanted.start[axis] + wanted.count[axis] - 1) / size[axis]
              - wanted.start[axis] / size[axis]
              + 1;
      if (largest[axis] >= 0) {
        strides[axis] = stride;
        stride *= (largest[axis] + size[axis] - 1) / size[axis];
      }
    }
    int bytes = (int) (Slab.cells(size) * type.bytes);
    ChunkArray array =
        layout.getIndexingType() == ChunkedDataLayoutMessageV4.IMPLICIT_INDEX
            ? null
            : new ChunkArray(
                file,
                layout.getAddress(),
                layout.getIndexingType() == ChunkedDataLayoutMessageV4.EXTENSIBLE_ARRAY_INDEX,
                bytes);
    List<Chunk> chunks = new ArrayList<>();
    for (int each = (int) Slab.cells(counts) - 1; each >= 0; each--) {
      Work.checkInterrupt();
      long[] origin = new long[size.length];
      long number = 0;
      for (int axis = size.length - 1, rest = each; axis >= 0; rest /= counts[axis], axis--) {
        long position = (long) wanted.start[axis] / size[axis] + rest % counts[axis];
        origin[axis] = position * size[axis];
        number += position * (largest[axis] < 0 ? stride : strides[axis]);
      }
      if (array == null) {
        chunks.add(new ChunkImpl(layout.getAddress() + number * bytes, bytes, origin));
      } else {
        array.get(number, origin).ifPresent(chunks::add);
      }
    }
    return chunks;
  }

  private byte[] decode(Chunk chunk, int[] size) throws IOException {
    double length = Slab.cells(size) * type.bytes;
    if (length > Memory.LONGEST_ARRAY - 8 || chunk.getSize() > file.size()) {
      throw new IOException("a chunk is too large");
    }
    Memory.require(
        chunk.getSize() + 2 * length,
        "A chunk of " + dataset.getName() + " of " + dataset.getFileAsPath(),
        "Write smaller chunks with nccopy -c");
    List<PipelineFilterWithData> filters = dataset.getFilters();
    byte[] bytes = file.readBufferFromAddress(chunk.getAddress(), chunk.getSize()).array();
    for (int step = filters.size() - 1; step >= 0; step--) {
      if (!chunk.getFilterMask().get(step)) {
        bytes = undo(filters.get(step), bytes, (int) length);
      }
    }
    if (bytes.length != length) {
      throw new IOException("a chunk does not unpack to its stated size");
    }
    return bytes;
  }

  private static byte[] undo(PipelineFilterWithData filter, byte[] bytes, int length)
      throws IOException {
    if (filter.getId() == FLETCHER) {
      return withoutChecksum(bytes);
    } else if (filter.getId() == DEFLATE) {
      try (InputStream input = new InflaterInputStream(new ByteArrayInputStream(bytes))) {
        // Room for a checksum, and for one byte that shows a chunk to be too long.
        return input.readNBytes(length + 5);
      }
    }
    return Stream.of(
            new ByteShuffleFilter(), new LzfFilter(), new Lz4Filter(), new BitShuffleFilter())
        .filter(known -> known.getId() == filter.getId())
        .findFirst()
        .orElseThrow(() -> new IOException("it needs the filter " + filter.getName()))
        .decode(bytes, filter.getFilterData());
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
