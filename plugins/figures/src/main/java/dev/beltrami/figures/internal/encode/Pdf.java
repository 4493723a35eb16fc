package dev.beltrami.figures.internal.encode;

import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2D;
import de.rototor.pdfbox.graphics2d.PdfBoxGraphics2DFontTextDrawer;
import dev.beltrami.BeltramiException;
import dev.beltrami.figures.internal.draw.Size;
import dev.beltrami.figures.internal.draw.Style;
import java.awt.Font;
import java.awt.Graphics2D;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.function.Consumer;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.PDFont;
import org.apache.pdfbox.pdmodel.font.PDType0Font;
import org.apache.pdfbox.util.Matrix;
import org.jspecify.annotations.Nullable;

/** Writes one page of PDF through PDFBox, with our font embedded. Text in any other is outlined. */
public final class Pdf {
  private Pdf() {}

  /** With so many points of the page to a point of the figure. */
  public static byte[] encode(Size size, double scale, Consumer<Graphics2D> picture) {
    try (PDDocument document = new PDDocument();
        InputStream fontFile = Style.fontFile();
        OwnFont font = new OwnFont(PDType0Font.load(document, fontFile))) {
      PdfBoxGraphics2D graphics = new PdfBoxGraphics2D(document, size.width(), size.height());
      graphics.setFontTextDrawer(font);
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
