package dev.beltrami.figures.internal.draw;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.FontFormatException;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.Shape;
import java.awt.font.FontRenderContext;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The look that all figures share. */
public final class Style {
  public static final float TITLE_SIZE = 14;
  public static final float TEXT_SIZE = 12;
  public static final float SMALL_SIZE = 11;
  public static final float TINY_SIZE = 10;
  public static final Color INK = new Color(0x222222);
  public static final Color FAINT = new Color(0xe4e4e4);

  /** Okabe and Ito's colours, which stay distinct to colour-blind readers. */
  public static final List<Color> SERIES =
      IntStream.of(0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7, 0xe69f00, 0x56b4e9, 0x000000)
          .mapToObj(Color::new)
          .toList();

  /** Carries the {@link #density}, which in SVG and PDF no transform gives away. */
  public static final RenderingHints.Key DENSITY =
      new RenderingHints.Key(0) {
        @Override
        public boolean isCompatibleValue(Object value) {
          return value instanceof Double;
        }
      };

  private static final String FONT = "/org/apache/pdfbox/resources/ttf/LiberationSans-Regular.ttf";
  private static @Nullable Font font;
  private static volatile boolean hasSystemFonts = true;

  private Style() {}

  public static synchronized Font font(float size) {
    if (font == null) {
      try {
        font = loadFont();
      } catch (IOException
          | FontFormatException
          | LinkageError
          | InternalError
          | RuntimeException failure) {
        throw new BeltramiException(
            "Java cannot draw text here ("
                + failure
                + "). On Linux, install the packages fontconfig and libfreetype6.",
            failure);
      }
    }
    return font.deriveFont(size);
  }

  private static Font loadFont() throws IOException, FontFormatException {
    try {
      return readFont();
    } catch (IOException | RuntimeException | InternalError noSystemFonts) {
      // Java starts its font system before it reads any font, and gives up on a machine that has
      // none, unless it finds a configuration. An empty one will do.
      hasSystemFonts = false;
      Path configuration = Files.createTempFile("beltrami-fonts", ".properties");
      configuration.toFile().deleteOnExit();
      Files.writeString(configuration, "version=1\nsequence.allfonts=default\n");
      System.setProperty("sun.awt.fontconfig", configuration.toString());
      return readFont();
    }
  }

  private static Font readFont() throws IOException, FontFormatException {
    try (InputStream input = fontFile()) {
      return Font.createFont(Font.TRUETYPE_FONT, input);
    }
  }

  public static boolean hasSystemFonts() {
    font(TEXT_SIZE);
    return hasSystemFonts;
  }

  public static InputStream fontFile() {
    return Objects.requireNonNull(Style.class.getResourceAsStream(FONT), FONT);
  }

  /** Ours, or the system's for text with a character that ours lacks, if the system has fonts. */
  private static Font fontFor(String text, float size) {
    Font own = font(size);
    return own.canDisplayUpTo(text) < 0 || !hasSystemFonts
        ? own
        : new Font(Font.SANS_SERIF, Font.PLAIN, 1).deriveFont(size);
  }

  /** Text is one line, and XML has no way to hold most control characters. */
  private static String printable(String text) {
    return text.replaceAll("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]", " ");
  }

  /** Draws text that begins at x and is centred on y. */
  public static void text(Graphics2D graphics, String text, float size, double x, double y) {
    String printable = printable(text);
    graphics.setFont(fontFor(printable, size));
    graphics.setColor(INK);
    if (!printable.isEmpty()) {
      graphics.drawString(printable, (float) x, (float) y + 0.35f * size);
    }
  }

  /** Draws text centred on a point, smaller if it would be wider than the room. */
  public static void centredText(
      Graphics2D graphics, String text, float size, double x, double y, double room) {
    double width = width(text, size);
    double shrink = Math.min(1, room / width);
    text(graphics, text, (float) (size * shrink), x - width * shrink / 2, y);
  }

  public static BasicStroke line(double width) {
    return new BasicStroke((float) width, BasicStroke.CAP_ROUND, BasicStroke.JOIN_ROUND);
  }

  public static BasicStroke dashed(double width) {
    return new BasicStroke(
        (float) width, BasicStroke.CAP_BUTT, BasicStroke.JOIN_ROUND, 1, new float[] {5, 4}, 0);
  }

  public static Color translucent(Color colour) {
    return new Color(colour.getRed(), colour.getGreen(), colour.getBlue(), 70);
  }

  public static double width(String text, float size) {
    String printable = printable(text);
    return fontFor(printable, size)
        .getStringBounds(printable, new FontRenderContext(null, true, true))
        .getWidth();
  }

  /** Draws text that reads upwards, centred on a point. */
  public static void upwardText(Graphics2D graphics, String text, double x, double y, double room) {
    Graphics2D turned = (Graphics2D) graphics.create();
    turned.rotate(-Math.PI / 2, x, y);
    centredText(turned, text, TEXT_SIZE, x, y, room);
    turned.dispose();
  }

  public static String number(double value) {
    return Numbers.brief(value).replace('-', '−');
  }

  /** How many pixels to a point the images within a figure should have. */
  public static double density(Graphics2D graphics) {
    return (Double) Objects.requireNonNull(graphics.getRenderingHint(DENSITY));
  }

  /**
   * The array behind an image of {@code TYPE_INT_RGB}, row by row. It is far faster than setRGB.
   */
  public static int[] pixels(BufferedImage image) {
    return ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
  }

  public static void paintImage(
      Graphics2D graphics, BufferedImage image, double left, double top, double density) {
    graphics.drawImage(image, new AffineTransform(1 / density, 0, 0, 1 / density, left, top), null);
  }

  /**
   * Draws inside a shape. A PDF's graphics may not be used while a copy of it is open, as it is
   * here.
   */
  public static void clipped(Graphics2D graphics, Shape clip, Consumer<Graphics2D> drawing) {
    Graphics2D inside = (Graphics2D) graphics.create();
    inside.clip(clip);
    drawing.accept(inside);
    inside.dispose();
  }
}
