package dev.beltrami.notebook.internal.gallery;

import com.google.gson.JsonObject;
import dev.beltrami.AtomicFiles;
import dev.beltrami.notebook.internal.document.NotebookFile;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import javax.imageio.ImageIO;

/** A small copy of one of a notebook's figures. */
final class Thumbnail {
  private static final double WIDTH = 480;
  private static final double HEIGHT = 300;

  /** A PNG begins with so many bytes, of which the last eight are its width and height. */
  private static final int HEADER = 24;

  private Thumbnail() {}

  /**
   * Writes the file and returns true, or removes it if no output has a picture that can be read.
   */
  static boolean write(List<JsonObject> outputs, Path file) throws IOException {
    Optional<BufferedImage> small = choose(outputs).map(Thumbnail::shrink);
    if (small.isPresent()) {
      AtomicFiles.write(file, stream -> ImageIO.write(small.get(), "png", stream));
    } else {
      Files.deleteIfExists(file);
    }
    return small.isPresent();
  }

  private static Optional<BufferedImage> choose(List<JsonObject> outputs) {
    try {
      Optional<byte[]> best =
          outputs.stream()
              .map(output -> NotebookFile.child(output, "data"))
              .filter(data -> data.has("image/png"))
              .map(data -> Base64.getMimeDecoder().decode(NotebookFile.text(data.get("image/png"))))
              .filter(png -> png.length > HEADER)
              .max(Comparator.comparingDouble(Thumbnail::detail));
      return best.isEmpty()
          ? Optional.empty()
          : Optional.ofNullable(ImageIO.read(new ByteArrayInputStream(best.get())));
    } catch (IOException | IllegalArgumentException damaged) {
      return Optional.empty();
    }
  }

  /**
   * The bytes that its thumbnail would keep, which favours maps and surfaces that fill the card.
   */
  private static double detail(byte[] png) {
    ByteBuffer header = ByteBuffer.wrap(png);
    return png.length * Math.pow(scale(header.getInt(HEADER - 8), header.getInt(HEADER - 4)), 2);
  }

  private static double scale(int width, int height) {
    return Math.min(1, Math.min(WIDTH / width, HEIGHT / height));
  }

  /** Each new pixel is the mean of those that it covers. */
  private static BufferedImage shrink(BufferedImage image) {
    double scale = scale(image.getWidth(), image.getHeight());
    int width = (int) Math.max(1, Math.round(scale * image.getWidth()));
    int height = (int) Math.max(1, Math.round(scale * image.getHeight()));
    BufferedImage small = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
    for (int y = 0; y < height; y++) {
      int top = y * image.getHeight() / height;
      int rows = (y + 1) * image.getHeight() / height - top;
      for (int x = 0; x < width; x++) {
        int left = x * image.getWidth() / width;
        int columns = (x + 1) * image.getWidth() / width - left;
        small.setRGB(x, y, mean(image.getRGB(left, top, columns, rows, null, 0, columns)));
      }
    }
    return small;
  }

  private static int mean(int[] pixels) {
    int mean = 0;
    for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
      int sum = 0;
      for (int pixel : pixels) {
        sum += (pixel >>> shift) & 0xff;
      }
      mean |= (sum / pixels.length) << shift;
    }
    return mean;
  }
}
