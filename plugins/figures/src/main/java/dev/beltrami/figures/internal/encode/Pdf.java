package dev.beltrami.figures.internal.encode;

import de.rototor.pdfbox.graphics2d.IPdfBoxGraphics2DImageEncoder;
import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2DFontTextDrawer;
import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2DLosslessImageEncoder;
import dev.beltrami.BeltramiException;
import dev.beltrami.figures.internal.draw.Size;
import dev.beltrami.figures.internal.draw.Style;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.function.Consumer;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.pdmodel.graphics.color.PDDeviceRGB;
import org.apache.pdfbox.pdmodel.graphics.image.PDImageXObject;
import org.apache.pdfbox.util.Matrix;
import org.jspecify.annotations.Nullable;

/** Writes one page of PDF through PDFBox, with our font embedded. Text in any other is outlined. */
public final class Pdf {
  /** Says that each row of an image names its own PNG filter. */
  private static final int PNG_PREDICTOR = 15;

  private Pdf() {}

  /** With so many points of the page to a point of the figure. */
  public static byte[] encode(Size size, double scale, Consumer<Graphics2D> picture) {
    try (PDDocument document = new PDDocument();
        InputStream fontFile = Style.fontFile();
        OwnFont font = new OwnFont(PDType0Font.load(document, fontFile))) {
      PdfBoxGraphics2D graphics = new PdfBoxGraphics2D(document, size.width(), size.height());
      graphics.setFontTextDrawer(font);
      IPdfBoxGraphics2DImageEncoder general = new PdfBoxGraphics2DLosslessImageEncoder();
      graphics.setImageEncoder(
          (owner, stream, image, environment) ->
              image instanceof BufferedImage pixels && !pixels.getColorModel().hasAlpha()
                  ? opaque(owner, pixels)
                  : general.encodeImage(owner, stream, image, environment));
      picture.accept(graphics);
      graphics.dispose();
      PDPage page =
          new PDPage(new PDRectangle((float) scale * size.width(), (float) scale * size.height()));
      document.addPage(page);
      try (PDPageContentStream content = new PDPageContentStream(document, page)) {
        content.transform(Matrix.getScaleInstance((float) scale, (float) scale));
        content.drawForm(graphics.getXFormObject());
      }
      // Otherwise it is made from the time, and no two runs give the same file.
      document.setDocumentId(0L);
      ByteArrayOutputStream file = new ByteArrayOutputStream();
      document.save(file);
      return file.toByteArray();
    } catch (IOException failure) {
      throw new BeltramiException("The figure cannot be written as PDF: " + failure, failure);
    }
  }

  /** PDF can hold the rows of a PNG as they are. PDFBox would try five filters on each. */
  private static PDImageXObject opaque(PDDocument document, BufferedImage image) {
    COSDictionary filter = new COSDictionary();
    filter.setInt(COSName.PREDICTOR, PNG_PREDICTOR);
    filter.setInt(COSName.COLORS, 3);
    filter.setInt(COSName.COLUMNS, image.getWidth());
    try {
      PDImageXObject object =
          new PDImageXObject(
              document,
              new ByteArrayInputStream(Png.compressed(image, Png.QUICK)),
              COSName.FLATE_DECODE,
              image.getWidth(),
              image.getHeight(),
              8,
              PDDeviceRGB.INSTANCE);
      object.getCOSObject().setItem(COSName.DECODE_PARMS, filter);
      object.setInterpolate(true);
      return object;
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
  }

  private static final class OwnFont extends PdfBoxGraphics2DFontTextDrawer {
    private final PDFont embedded;

    OwnFont(PDFont embedded) {
      this.embedded = embedded;
    }

    @Override
    protected @Nullable PDFont mapFont(Font font, IFontTextDrawerEnv environment) {
      return font.getName().equals(Style.font(1).getName()) ? embedded : null;
    }
  }
}
