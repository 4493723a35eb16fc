package dev.beltrami.data.internal.hdf;

import io.jhdf.checksum.ChecksumUtils;
import io.jhdf.exceptions.HdfException;
import io.jhdf.storage.HdfBackingStorage;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** A block of metadata that ends in a checksum. */
final class HdfBlock {
  /** The address of what was never written. */
  static final long NOWHERE = -1;

  static final int CHECKSUM = 4;

  /** No block of metadata, and no attribute, is longer. */
  private static final int LONGEST = 1 << 26;

  private final ByteBuffer bytes;

  /**
   * Reads and checks it.
   *
   * @param signature its first letters, of which a page has none
   * @param length without the checksum
   */
  HdfBlock(HdfBackingStorage file, long address, String signature, long length) {
    bytes = read(file, address, length + CHECKSUM);
    if (!StandardCharsets.US_ASCII
        .decode(bytes.slice(0, signature.length()))
        .toString()
        .equals(signature)) {
      throw new HdfException("there is no block " + signature + " at byte " + address);
    }
    ChecksumUtils.validateChecksum(bytes);
  }

  static ByteBuffer read(HdfBackingStorage file, long address, long length) {
    if (address < 0 || length < 0 || length > LONGEST || length > file.size() - address) {
      throw new HdfException("a block of " + length + " bytes is said to lie at byte " + address);
    }
    return file.readBufferFromAddress(address, (int) length).order(ByteOrder.LITTLE_ENDIAN);
  }

  /** The unsigned number at a position. */
  long number(long position, int width) {
    return number(bytes, (int) position, width);
  }

  static long number(ByteBuffer bytes, int position, int width) {
    long number = 0;
    for (int index = width - 1; index >= 0; index--) {
      number = (number << 8) | (bytes.get(position + index) & 255);
    }
    return number;
  }

  long address(long position, int width) {
    long address = number(position, width);
    return address == -1L >>> (64 - 8 * width) ? NOWHERE : address;
  }

  /** A bit of a map that begins at a position, with the highest bit of each byte first. */
  boolean bit(long position, long index) {
    return (bytes.get((int) (position + index / 8)) & (0x80 >> (index % 8))) != 0;
  }

  static int log2(long number) {
    return 63 - Long.numberOfLeadingZeros(number);
  }
}
