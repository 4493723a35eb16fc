package dev.beltrami.saving.internal.zip;

import dev.beltrami.AtomicFiles;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.LocalDateTime;
import java.util.Map;
import java.util.zip.CRC32;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** The content of a saved model's file: its JSON text, and its arrays by their entries' names. */
public record ModelZip(String json, Map<String, NpyArray> arrays) {
  public static final String JSON = "model.json";

  /** Every entry has this time, so that the same model always gives the same bytes. */
  private static final LocalDateTime TIME = LocalDateTime.of(2000, 1, 1, 0, 0);

  /** Entries are not compressed, since doubles hardly shrink and it takes far longer. */
  public void write(OutputStream out) throws IOException {
    try (ZipOutputStream zip = new ZipOutputStream(new BufferedOutputStream(out, 1 << 16))) {
      store(zip, JSON, entry -> entry.write(json.getBytes(StandardCharsets.UTF_8)));
      for (Map.Entry<String, NpyArray> array : arrays.entrySet()) {
        store(zip, array.getKey(), array.getValue()::write);
      }
    }
  }

  /** A stored entry begins with its size and checksum, so its content is produced twice. */
  private static void store(ZipOutputStream zip, String name, AtomicFiles.Content content)
      throws IOException {
    Tally tally = new Tally();
    content.writeTo(tally);
    ZipEntry entry = new ZipEntry(name);
    entry.setMethod(ZipEntry.STORED);
    entry.setTimeLocal(TIME);
    entry.setSize(tally.size);
    entry.setCrc(tally.checksum.getValue());
    zip.putNextEntry(entry);
    content.writeTo(zip);
    zip.closeEntry();
  }

  private static final class Tally extends OutputStream {
    private final CRC32 checksum = new CRC32();
    private long size;

    @Override
    public void write(int value) {
      checksum.update(value);
      size++;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) {
      checksum.update(bytes, offset, length);
      size += length;
    }
  }
}
