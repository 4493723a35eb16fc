package dev.beltrami.figures.internal.encode;

import dev.beltrami.Work;
import dev.beltrami.figures.internal.draw.Style;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.function.IntFunction;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

/** Encodes PNG. ImageIO applies no filter, which doubles the size of a shaded picture. */
public final class Png {
  private static final byte[] SIGNATURE = {(byte) 0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n'};
  private static final byte RGB = 2;
  private static final byte INDEXED = 3;
  private static final byte PAETH = 4;

  /** Zlib's level for files. Pictures that are kept inside notebooks take its slower default. */
  static final int QUICK = 4;

  private Png() {}

  /** Every pixel as it is, with the resolution for print. */
  public static byte[] encode(BufferedImage image, double dotsPerInch) {
    return inFullColour(image, dotsPerInch, QUICK);
  }

  private static byte[] inFullColour(BufferedImage image, double dotsPerInch, int level) {
    ByteArrayOutputStream file = start(image, RGB);
    int dotsPerMetre = (int) Math.round(dotsPerInch / 0.0254);
    chunk(
        file,
        "pHYs",
        ByteBuffer.allocate(9).putInt(dotsPerMetre).putInt(dotsPerMetre).put((byte) 1).array());
    return finish(file, compressed(image, level));
  }

  /** The rows of an image in three bytes to a pixel, filtered and deflated. PDF takes them too. */
  static byte[] compressed(BufferedImage image, int level) {
    int[] pixels = pixels(image);
    return deflated(
        image.getHeight(),
        level,
        Deflater.FILTERED,
        row -> filtered(pixels, image.getWidth(), row));
  }

  /** A chart that a user made with XChart may hold an image of any type. */
  private static int[] pixels(BufferedImage image) {
    int width = image.getWidth();
    return image.getType() == BufferedImage.TYPE_INT_RGB && image.getRaster().getParent() == null
        ? Style.pixels(image)
        : image.getRGB(0, 0, width, image.getHeight(), null, 0, width);
  }

  /**
   * With each channel moved by at most 1 to a multiple of 3, which compresses better. Changes the
   * image.
   */
  public static byte[] encodeRounded(BufferedImage image) {
    int[] pixels = Style.pixels(image);
    for (int pixel = 0; pixel < pixels.length; pixel++) {
      for (int shift = 0; shift < 24; shift += 8) {
        pixels[pixel] += (1 - ((pixels[pixel] >> shift & 0xff) + 1) % 3) << shift;
      }
    }
    return inFullColour(image, 96, Deflater.DEFAULT_COMPRESSION);
  }

  /** In 256 colours. */
  public static byte[] encodeIndexed(BufferedImage image) {
    int width = image.getWidth();
    int[] pixels = pixels(image);
    Palette palette = new Palette(pixels);
    ByteArrayOutputStream file = start(image, INDEXED);
    ByteBuffer entries = ByteBuffer.allocate(3 * palette.colours.length);
    for (int colour : palette.colours) {
      entries.put((byte) (colour >> 16)).putShort((short) colour);
    }
    chunk(file, "PLTE", entries.array());
    return finish(
        file,
        deflated(
            image.getHeight(),
            Deflater.DEFAULT_COMPRESSION,
            Deflater.DEFAULT_STRATEGY,
            row -> {
              byte[] line = new byte[1 + width];
              for (int column = 0; column < width; column++) {
                int at = row * width + column;
                line[1 + column] =
                    column > 0 && pixels[at] == pixels[at - 1]
                        ? line[column]
                        : (byte) palette.index(pixels[at]);
              }
              return line;
            }));
  }

  public static String uri(byte[] png) {
    return "data:image/png;base64," + Base64.getEncoder().encodeToString(png);
  }

  /** Eight bits to a sample, and the only compression, the only filter set and no interlacing. */
  private static ByteArrayOutputStream start(BufferedImage image, byte colourType) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    file.writeBytes(SIGNATURE);
    chunk(
        file,
        "IHDR",
        ByteBuffer.allocate(13)
            .putInt(image.getWidth())
            .putInt(image.getHeight())
            .put((byte) 8)
            .put(colourType)
            .array());
    return file;
  }

  private static byte[] deflated(int rows, int level, int strategy, IntFunction<byte[]> line) {
    ByteArrayOutputStream compressed = new ByteArrayOutputStream();
    Deflater deflater = new Deflater(level);
    deflater.setStrategy(strategy);
    try (OutputStream out = new DeflaterOutputStream(compressed, deflater, 1 << 16)) {
      for (int row = 0; row < rows; row++) {
        Work.checkInterrupt();
        out.write(line.apply(row));
      }
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    } finally {
      deflater.end();
    }
    return compressed.toByteArray();
  }

  private static byte[] finish(ByteArrayOutputStream file, byte[] compressed) {
    chunk(file, "IDAT", compressed);
    chunk(file, "IEND", new byte[0]);
    return file.toByteArray();
  }

  /** By Paeth's filter, which imagines black pixels to the left of the picture and above it. */
  private static byte[] filtered(int[] pixels, int width, int row) {
    byte[] line = new byte[1 + 3 * width];
    line[0] = PAETH;
    int left = 0;
    int corner = 0;
    for (int column = 0; column < width; column++) {
      int own = pixels[row * width + column];
      int above = row == 0 ? 0 : pixels[(row - 1) * width + column];
      // Most of a figure is white, where the prediction is exact.
      if (own != left || above != corner) {
        for (int channel = 0; channel < 3; channel++) {
          int shift = 16 - 8 * channel;
          line[1 + 3 * column + channel] =
              (byte)
                  ((own >> shift)
                      - predict(
                          left >> shift & 0xff, above >> shift & 0xff, corner >> shift & 0xff));
        }
      }
      left = own;
      corner = above;
    }
    return line;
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
