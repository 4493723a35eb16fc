package dev.beltrami.figures;

import dev.beltrami.AtomicFiles;
import dev.beltrami.BeltramiException;
import dev.beltrami.plugin.Display;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * A picture. As the value of a notebook cell it is shown. Sizes are in points, which are pixels at
 * a scale of 1. Immutable: each setter returns a new figure.
 */
public abstract class Figure {
  private static final double NOTEBOOK_SCALE = 1;
  private static final double PRINT_SCALE = 2.5;
  private static final double MOST_PIXELS = 1e8;
  private static final int TITLE_HEIGHT = 26;

  /** What every kind of figure has. */
  record Caption(String title, @Nullable String name) {
    static final Caption NONE = new Caption("", null);

    Caption titled(String other) {
      return new Caption(other, name);
    }

    Caption named(String other) {
      return new Caption(title, Display.text("").named(other).name().orElseThrow());
    }
  }

  final Caption caption;

  Figure(Caption caption) {
    this.caption = caption;
  }

  /** Sets the line of text above the figure. */
  public abstract Figure title(String text);

  /** Names the file, without its ending, in which {@code beltrami run} saves this figure. */
  public abstract Figure named(String fileName);

  public abstract int width();

  public final int height() {
    return titleHeight() + bodyHeight();
  }

  abstract int bodyHeight();

  /** Draws all but the title, at the origin. */
  abstract void paintBody(Graphics2D graphics);

  /** Where the title is centred. */
  double titleCentre() {
    return width() / 2.0;
  }

  private int titleHeight() {
    return caption.title().isEmpty() ? 0 : TITLE_HEIGHT;
  }

  final void paint(Graphics2D parent, double left, double top) {
    Graphics2D graphics = (Graphics2D) parent.create();
    graphics.translate(left, top);
    Style.centredText(
        graphics,
        caption.title(),
        Style.TITLE_SIZE,
        titleCentre(),
        TITLE_HEIGHT / 2.0 + 2,
        2 * Math.min(titleCentre(), width() - titleCentre()) - 8);
    graphics.translate(0, titleHeight());
    paintBody(graphics);
    graphics.dispose();
  }

  /** How it turns values into colours, if it does. */
  Optional<Colouring> colouring() {
    return Optional.empty();
  }

  /** With other colours, if it has any. */
  Figure recoloured(Colouring other) {
    return this;
  }

  /** The picture, with so many pixels to a point. */
  public final BufferedImage image(double scale) {
    if (!(scale >= 0.1 && scale * scale * width() * height() <= MOST_PIXELS)) {
      throw new BeltramiException(
          "The scale must be at least 0.1 and give at most 100 million pixels, but is "
              + scale
              + ".");
    }
    Style.font(Style.TEXT_SIZE);
    BufferedImage image =
        new BufferedImage(
            (int) Math.ceil(scale * width()),
            (int) Math.ceil(scale * height()),
            BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, image.getWidth(), image.getHeight());
    graphics.scale(scale, scale);
    graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    graphics.setRenderingHint(
        RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
    graphics.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    graphics.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    paint(graphics, 0, 0);
    graphics.dispose();
    return image;
  }

  /** Writes a PNG file, atomically, at 2.5 pixels to a point. */
  public final void save(Path file) {
    if (!file.toString().toLowerCase(Locale.ROOT).endsWith(".png")) {
      throw new BeltramiException(
          "Figures are saved as PNG, and " + file + " does not end in .png.");
    }
    try {
      AtomicFiles.write(file, out -> out.write(png(PRINT_SCALE)));
    } catch (IOException exception) {
      throw new BeltramiException(
          "The figure cannot be saved as " + file + ": " + exception, exception);
    }
  }

  private byte[] png(double scale) {
    return Png.encode(image(scale));
  }

  final Display display() {
    Display display =
        Display.text(toString())
            .withPng(png(NOTEBOOK_SCALE), width(), height())
            .withFile("png", () -> png(PRINT_SCALE));
    String name = caption.name();
    return name == null ? display : display.named(name);
  }

  @Override
  public final String toString() {
    String label = caption.title().isEmpty() ? caption.name() : caption.title();
    return label == null ? "Figure" : "Figure: " + label;
  }
}
