package dev.beltrami.saving.internal.zip;

import dev.beltrami.BeltramiException;
import dev.beltrami.Memory;
import dev.beltrami.Work;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipInputStream;
import org.jspecify.annotations.Nullable;

/** Reads a {@link ModelZip} in one pass, and allocates no more than its size justifies. */
public final class Unpacker {
  /** A file that somebody has compressed may swell so much, or to {@link #ALWAYS_UNPACKED}. */
  private static final int MOST_SWELLING = 100;

  private static final long ALWAYS_UNPACKED = 16_000_000;

  /** The memory that a byte of JSON can take once it is parsed. */
  private static final int JSON_SWELLING = 40;

  private static final String ENTRY_SIGNATURE = "PK\3\4";
  private static final String END_SIGNATURE = "PK\5\6";

  /** The record that ends a ZIP file has so many bytes, and then a comment of at most 65535. */
  private static final int END_BYTES = 22;

  private final Map<String, NpyArray> arrays = new HashMap<>();
  private @Nullable String json;
  private double allowance;

  /** A file or an array of bytes. */
  public interface Bytes {
    InputStream open() throws IOException;
  }

  private Unpacker(long size) {
    allowance = Math.max(ALWAYS_UNPACKED, (double) MOST_SWELLING * size);
  }

  /**
   * Fails with {@link Unreadable} unless the bytes are a whole and sound file.
   *
   * @param checkVersion sees the JSON as soon as it is read, since a newer file's arrays may differ
   */
  public static ModelZip read(Bytes bytes, long size, Consumer<String> checkVersion)
      throws IOException {
    requireWhole(bytes, size);
    Unpacker unpacker = new Unpacker(size);
    try (ZipInputStream zip = new ZipInputStream(new BufferedInputStream(bytes.open(), 1 << 16))) {
      for (ZipEntry entry = zip.getNextEntry(); entry != null; entry = zip.getNextEntry()) {
        unpacker.read(zip, entry.getName(), checkVersion);
      }
    } catch (ZipException | EOFException | IllegalArgumentException broken) {
      throw Unreadable.damaged("its ZIP checksums or headers do not match its content");
    }
    if (unpacker.json == null) {
      throw Unreadable.foreign("it is a ZIP file without " + ModelZip.JSON);
    }
    return new ModelZip(unpacker.json, unpacker.arrays);
  }

  private static void requireWhole(Bytes bytes, long size) throws IOException {
    if (!ENTRY_SIGNATURE.startsWith(text(bytes, 0, ENTRY_SIGNATURE.length()))) {
      throw Unreadable.foreign("it does not begin as a ZIP file does");
    }
    int longest = END_BYTES + 65535;
    String tail = text(bytes, Math.max(0, size - longest), longest);
    if (tail.lastIndexOf(END_SIGNATURE, tail.length() - END_BYTES) < 0) {
      throw new Unreadable(
          "is cut short: it ends after %d bytes, without the end of a ZIP file. Copy or save it again."
              .formatted(size));
    }
  }

  private static String text(Bytes bytes, long from, int most) throws IOException {
    try (InputStream in = bytes.open()) {
      in.skipNBytes(from);
      return new String(in.readNBytes(most), StandardCharsets.ISO_8859_1);
    }
  }

  private void read(InputStream entry, String name, Consumer<String> checkVersion)
      throws IOException {
    if (name.equals(ModelZip.JSON) ? json != null : arrays.containsKey(name)) {
      throw Unreadable.damaged("it has two entries named " + name);
    } else if (name.endsWith(".npy")) {
      arrays.put(name, NpyArray.read(entry, name, bytes -> reserve(name, bytes, 2)));
    } else if (name.equals(ModelZip.JSON)) {
      json = new String(content(entry, name), StandardCharsets.UTF_8);
      checkVersion.accept(json);
    } else {
      content(entry, name);
    }
  }

  private byte[] content(InputStream entry, String name) throws IOException {
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    byte[] buffer = new byte[1 << 13];
    for (int count = entry.read(buffer); count >= 0; count = entry.read(buffer)) {
      Work.checkInterrupt();
      reserve(name, count, 1);
      content.write(buffer, 0, count);
    }
    requireMemory(name, (double) JSON_SWELLING * content.size());
    return content.toByteArray();
  }

  private void reserve(String name, double bytes, int copies) {
    allowance -= bytes;
    if (allowance < 0) {
      throw Unreadable.oversized(
          "with %s it would swell to more than %d times its size. If you trust it, pack it again without compression"
              .formatted(name, MOST_SWELLING));
    }
    requireMemory(name, copies * bytes);
  }

  private static void requireMemory(String name, double bytes) {
    try {
      Memory.require(bytes, name, "Load it where there is more");
    } catch (BeltramiException tooLarge) {
      throw new Unreadable("is oversized: " + tooLarge.getMessage(), tooLarge);
    }
  }
}
