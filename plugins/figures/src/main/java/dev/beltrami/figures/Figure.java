package dev.beltrami.figures;

import dev.beltrami.AtomicFiles;
import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Numbers;
import dev.beltrami.figures.internal.draw.Colouring;
import dev.beltrami.figures.internal.draw.ScreenVector;
import dev.beltrami.figures.internal.draw.Size;
import dev.beltrami.figures.internal.draw.Style;
import dev.beltrami.figures.internal.encode.Pdf;
import dev.beltrami.figures.internal.encode.Png;
import dev.beltrami.figures.internal.encode.Svg;
import dev.beltrami.figures.internal.surface.Viewer;
import dev.beltrami.plugin.Display;
import java.awt.Color;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A picture, made by one of the methods of {@link Plot}. A notebook shows it when it is the value
 * of a cell. Sizes are in points, of which there are 72 to the inch. Figures are immutable: each
 * setter returns a new one.
 */
public abstract class Figure {
  private static final int POINTS_PER_INCH = 72;
  private static final double USUAL_DOTS_PER_INCH = 180;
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

  /**
   * Names the files in which {@code beltrami run} saves this figure. A named figure is saved as a
   * PDF as well as a PNG.
   *
   * @param fileName without an extension. It begins with a letter or digit, and may also contain
   *     full stops, underscores and hyphens
   * @throws BeltramiException if the name has any other character
   */
  public abstract Figure named(String fileName);

  /** The width in points. */
  public abstract int width();

  /** The height in points. */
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

  final int titleHeight() {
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

  /** Whether it has a surface that can be turned. */
  boolean turns() {
    return false;
  }

  /** Adds its surfaces, given where its body begins. */
  void addBody(Viewer viewer, ScreenVector corner) {}

  final void addTo(Viewer viewer, ScreenVector corner) {
    addBody(viewer, new ScreenVector(corner.x(), corner.y() + titleHeight(), 0));
  }

  /**
   * Draws the figure into a new image with a white background.
   *
   * @param scale the number of pixels to a point, at least 0.1
   * @throws BeltramiException if the scale is smaller, or the image would have more than 100
   *     million pixels
   */
  public final BufferedImage image(double scale) {
    Consumer<Graphics2D> picture = picture(scale);
    BufferedImage image =
        new BufferedImage(
            pixels(scale * width()), pixels(scale * height()), BufferedImage.TYPE_INT_RGB);
    Graphics2D graphics = image.createGraphics();
    graphics.setColor(Color.WHITE);
    graphics.fillRect(0, 0, image.getWidth(), image.getHeight());
    graphics.scale(scale, scale);
    picture.accept(graphics);
    graphics.dispose();
    return image;
  }

  private static int pixels(double length) {
    return (int) Math.ceil(length - 1e-6);
  }

  /** What draws the figure on white, with so many pixels to a point in its colour fields. */
  private Consumer<Graphics2D> picture(double density) {
    if (!(density >= 0.1 && density * density * width() * height() <= MOST_PIXELS)) {
      throw new BeltramiException(
          "A figure needs at least 0.1 pixels to a point and at most 100 million in all, but this one would have "
              + Numbers.brief(density * width())
              + " × "
              + Numbers.brief(density * height())
              + " pixels. Choose another size or resolution.");
    }
    Style.font(Style.TEXT_SIZE);
    return graphics -> {
      graphics.setColor(Color.WHITE);
      graphics.fillRect(0, 0, width(), height());
      graphics.setRenderingHint(Style.DENSITY, density);
      graphics.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
      graphics.setRenderingHint(
          RenderingHints.KEY_TEXT_ANTIALIASING, RenderingHints.VALUE_TEXT_ANTIALIAS_ON);
      graphics.setRenderingHint(
          RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
      graphics.setRenderingHint(
          RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
      paint(graphics, 0, 0);
    };
  }

  /**
   * Writes the figure to a file, at its own size and 180 dots per inch. An existing file is
   * replaced.
   *
   * @param file ending in .png, .svg or .pdf, which chooses the format
   * @throws BeltramiException if the file has another extension or cannot be written
   */
  public final void save(Path file) {
    save(file, USUAL_DOTS_PER_INCH);
  }

  /** As {@link #save(Path)}, given the file's name. A leading {@code ~} is your home folder. */
  public final void save(String file) {
    save(InputFiles.path(file));
  }

  /**
   * As {@link #save(Path)}, at a chosen resolution.
   *
   * @param dotsPerInch the resolution of a PNG, or of the surfaces and colour fields within an SVG
   *     or PDF
   */
  public final void save(Path file, double dotsPerInch) {
    save(file, (double) width() / POINTS_PER_INCH, dotsPerInch);
  }

  /**
   * As {@link #save(Path, double)}, given the file's name. A leading {@code ~} is your home folder.
   */
  public final void save(String file, double dotsPerInch) {
    save(InputFiles.path(file), dotsPerInch);
  }

  /**
   * As {@link #save(Path)}, at a chosen width and resolution.
   *
   * @param widthInInches the width to which the whole figure is scaled, including its text
   * @param dotsPerInch the resolution of a PNG, or of the surfaces and colour fields within an SVG
   *     or PDF
   * @throws BeltramiException if either number is not positive, the picture would have more than
   *     100 million pixels, or the file has the wrong extension or cannot be written
   */
  public final void save(Path file, double widthInInches, double dotsPerInch) {
    String name = file.toString().toLowerCase(Locale.ROOT);
    if (!name.matches("(?s).*\\.(png|svg|pdf)")) {
      throw new BeltramiException(
          "A figure's file must end in .png, .svg or .pdf, and " + file + " does not.");
    }
    byte[] content =
        encode(
            name.substring(name.length() - 3),
            Numbers.requirePositive(widthInInches, "A figure's width") * POINTS_PER_INCH / width(),
            Numbers.requirePositive(dotsPerInch, "A figure's resolution"));
    try {
      AtomicFiles.write(file, out -> out.write(content));
    } catch (IOException exception) {
      throw new BeltramiException(
          "The figure cannot be saved as " + file + ": " + exception, exception);
    }
  }

  /**
   * As {@link #save(Path, double, double)}, given the file's name. A leading {@code ~} is your home
   * folder.
   */
  public final void save(String file, double widthInInches, double dotsPerInch) {
    save(InputFiles.path(file), widthInInches, dotsPerInch);
  }

  private byte[] encode(String format, double scale, double dotsPerInch) {
    double density = scale * dotsPerInch / POINTS_PER_INCH;
    return switch (format) {
      case "svg" -> Svg.encode(new Size(width(), height()), scale, picture(density));
      case "pdf" -> Pdf.encode(new Size(width(), height()), scale, picture(density));
      default -> Png.encode(image(density), dotsPerInch);
    };
  }

  /**
   * Small, since notebooks are kept with their pictures. A lit surface has too many shades for a
   * palette; other figures take one, and spend what it saves on being sharp on dense screens.
   */
  private byte[] inlinePng() {
    return turns()
        ? Png.encodeRounded(image(1))
        : Png.encodeIndexed(image(Math.max(1, Math.min(2, 1400.0 / width()))));
  }

  /** What a notebook shows: a still picture, and a view that turns if there are surfaces. */
  final Display show(String text) {
    byte[] png = inlinePng();
    Display still = Display.text(text).withPng(png, width(), height());
    return !turns()
        ? still
        : still.withInteractive(
            () -> {
              Viewer viewer = new Viewer();
              addTo(viewer, ScreenVector.ZERO);
              return viewer.html(png, new Size(width(), height()), text);
            });
  }

  /** With files for the runner to save: a PDF too if the figure has been given a name. */
  final Display display() {
    String name = caption.name();
    Display display = show(toString());
    for (String format : name == null ? List.of("png") : List.of("png", "pdf")) {
      display = display.withFile(format, () -> encode(format, 1, USUAL_DOTS_PER_INCH));
    }
    return name == null ? display : display.named(name);
  }

  String heading() {
    return caption.title();
  }

  @Override
  public final String toString() {
    String label = heading().isEmpty() ? caption.name() : heading();
    return label == null ? "Figure" : "Figure: " + label;
  }
}
