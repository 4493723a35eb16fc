package dev.beltrami.figures.internal.encode;

import dev.beltrami.BeltramiException;
import dev.beltrami.Numbers;
import dev.beltrami.figures.internal.draw.Size;
import java.awt.Graphics2D;
import java.awt.Image;
import java.awt.image.BufferedImage;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.util.function.Consumer;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.apache.batik.svggen.DefaultImageHandler;
import org.apache.batik.svggen.SVGGeneratorContext;
import org.apache.batik.svggen.SVGGraphics2D;
import org.apache.batik.svggen.SVGGraphics2DIOException;
import org.apache.batik.util.SVGConstants;
import org.w3c.dom.Document;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;

/** Writes SVG through Batik. Colour fields are PNG images inside the file. */
public final class Svg {
  /** The first three have the same widths. */
  private static final String FONTS = "'Liberation Sans', Arial, Helvetica, sans-serif";

  private Svg() {}

  /** With so many points of the page to a point of the figure. */
  public static byte[] encode(Size size, double scale, Consumer<Graphics2D> picture) {
    try {
      Document document =
          DocumentBuilderFactory.newDefaultInstance().newDocumentBuilder().newDocument();
      SVGGeneratorContext context = SVGGeneratorContext.createDefault(document);
      context.setComment(null);
      context.setPrecision(5);
      context.setImageHandler(new InlineImages());
      SVGGraphics2D graphics = new SVGGraphics2D(context, false);
      picture.accept(graphics);
      Element root = graphics.getRoot();
      root.setAttribute("viewBox", "0 0 " + size.width() + " " + size.height());
      root.setAttribute("width", Numbers.brief(scale * size.width()) + "pt");
      root.setAttribute("height", Numbers.brief(scale * size.height()) + "pt");
      NodeList texts = root.getElementsByTagName("text");
      for (int index = texts.getLength() - 1; index >= 0; index--) {
        ((Element) texts.item(index)).setAttribute("font-family", FONTS);
      }
      StringWriter text = new StringWriter();
      graphics.stream(root, text);
      // Batik names a DTD, which some readers would try to fetch.
      return text.toString()
          .replaceFirst("<!DOCTYPE[^>]*>\\s*", "")
          .getBytes(StandardCharsets.UTF_8);
    } catch (ParserConfigurationException | SVGGraphics2DIOException failure) {
      throw new BeltramiException("The figure cannot be written as SVG: " + failure, failure);
    }
  }

  private static final class InlineImages extends DefaultImageHandler {
    @Override
    protected void handleHREF(Image image, Element element, SVGGeneratorContext context) {
      if (!(image instanceof BufferedImage pixels)) {
        throw new BeltramiException("Only a BufferedImage can be put into an SVG file.");
      }
      element.setAttributeNS(
          SVGConstants.XLINK_NAMESPACE_URI,
          SVGConstants.XLINK_HREF_QNAME,
          Png.uri(Png.encode(pixels, 72)));
    }
  }
}
