package dev.beltrami.figures;

import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/**
 * Encodes PNG with Paeth's filter. ImageIO applies none, which doubles the size of a shaded
 * picture.
 */
final class Png {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
  private static final byte PAETH = 4;

  private Png() {}

  static byte[] encode(BufferedImage image) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(SIGNATURE);
    // Eight bits to a channel, RGB, and the only compression, filter set and no interlacing.
    chunk(
        file,
        "IHDR",
        ByteBuffer.allocate(13)
            .putInt(image.getWidth())
            .putInt(image.getHeight())
            .put((byte) 8)
            .put((byte) 2)
            .array());
    chunk(file, "IDAT", pixels(image));
    chunk(file, "IEND", new byte[0]);
    return file.toByteArray();
  }

  private static byte[] pixels(BufferedImage image) {
    int width = image.getWidth();
    ByteArrayOutputStream compressed = new ByteArrayOutputStream();
    Deflater deflater = new Deflater();
    deflater.setStrategy(Deflater.FILTERED);
    try (OutputStream out = new DeflaterOutputStream(compressed, deflater, 1 << 16)) {
      // Each row has a black pixel in front, as the filter imagines one.
      int[] above = new int[width + 1];
      byte[] line = new byte[1 + 3 * width];
      line[0] = PAETH;
      for (int row = 0; row < image.getHeight(); row++) {
        int[] own = image.getRGB(0, row, width, 1, new int[width + 1], 1, width);
        for (int index = 0; index < 3 * width; index++) {
          int column = index / 3 + 1;
          int shift = 16 - 8 * (index % 3);
          line[1 + index] =
              (byte)
                  ((own[column] >> shift)
                      - predict(
                          own[column - 1] >> shift & 0xff,
                          above[column] >> shift & 0xff,
                          above[column - 1] >> shift & 0xff));
        }
        out.write(line);
        above = own;
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    } finally {
      deflater.end();
    }
    return compressed.toByteArray();
  }

  private static int predict(int left, int above, int corner) {
    int fromLeft = Math.abs(above - corner);
    int fromAbove = Math.abs(left - corner);
    int fromCorner = Math.abs(left + above - 2 * corner);
    return fromLeft <= fromAbove && fromLeft <= fromCorner
        ? left
        : fromAbove <= fromCorner ? above : corner;
  }

  private static void chunk(ByteArrayOutputStream file, String type, byte[] data) {
    byte[] body =
        ByteBuffer.allocate(4 + data.length)
            .put(type.getBytes(StandardCharsets.US_ASCII))
            .put(data)
            .array();
    CRC32 checksum = new CRC32();
    checksum.update(body);
    file.writeBytes(
        ByteBuffer.allocate(8 + body.length)
            .putInt(data.length)
            .put(body)
            .putInt((int) checksum.getValue())
            .array());
  }
}
