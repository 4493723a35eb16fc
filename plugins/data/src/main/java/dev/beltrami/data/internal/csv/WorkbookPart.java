package dev.beltrami.data.internal.csv;

import dev.beltrami.data.internal.io.Source;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.PushbackReader;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** One XML file in a workbook's archive, read from tag to tag. No entity is expanded. */
final class WorkbookPart {
  @FunctionalInterface
  interface Visitor {
    /** Sees an opening tag as "row" and a closing one as "/row". Returns whether to go on. */
    boolean visit(String tag, WorkbookPart part) throws XMLStreamException;
  }

  private static final int DEEPEST = 100;
  private final XMLStreamReader xml;

  private WorkbookPart(XMLStreamReader xml) {
    this.xml = xml;
  }

  /** Returns false if there is no such part. */
  static boolean read(Source source, String name, Visitor visitor) throws IOException {
    try (ZipFile zip = new ZipFile(source.path.toFile())) {
      ZipEntry entry = zip.getEntry(name);
      if (entry == null) {
        return false;
      } else if (entry.getSize() > Math.max(64_000_000, 100 * source.size())) {
        throw source.error(
            "the workbook swells to more than 100 times its size. Save the sheet as CSV.");
      }
      CheckedInputStream bytes = new CheckedInputStream(zip.getInputStream(entry), new CRC32());
      PushbackReader text =
          new PushbackReader(new InputStreamReader(bytes, StandardCharsets.UTF_8));
      int first = text.read();
      text.unread(first == 0xfeff ? text.read() : first);
      if (walk(new BoundedReader(text, "a cell"), entry.getSize(), visitor)
          && bytes.getChecksum().getValue() != entry.getCrc()) {
        throw source.error(
            "the workbook is damaged: "
                + name
                + " has the wrong checksum. Copy or download it again.");
      }
      return true;
    } catch (XMLStreamException | IllegalArgumentException | IndexOutOfBoundsException exception) {
      throw source.error(
          "the workbook is damaged in "
              + name
              + ": "
              + String.valueOf(exception.getMessage()).replace('\n', ' '));
    }
  }

  /** Returns whether it reached the end. */
  private static boolean walk(BoundedReader text, long size, Visitor visitor)
      throws XMLStreamException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty("jdk.xml.maxElementDepth", DEEPEST);
    // Newer JDKs count every &amp; against these.
    factory.setProperty("jdk.xml.totalEntitySizeLimit", 0);
    factory.setProperty("jdk.xml.maxGeneralEntitySizeLimit", 0);
    WorkbookPart part = new WorkbookPart(factory.createXMLStreamReader(text));
    for (long events = 0; part.xml.hasNext(); events++) {
      text.restart();
      int event = part.xml.next();
      if (event == XMLStreamConstants.DTD || events > size) {
        throw new XMLStreamException("it declares a document type, or is longer than it says.");
      } else if ((part.xml.isStartElement() || part.xml.isEndElement())
          && !visitor.visit(
              part.xml.isEndElement() ? "/" + part.xml.getLocalName() : part.xml.getLocalName(),
              part)) {
        return false;
      }
    }
    return true;
  }

  /** Empty if the tag lacks it. */
  String attribute(String name) {
    return Objects.requireNonNullElse(xml.getAttributeValue(null, name), "");
  }

  /** The text up to the closing tag. */
  String text() throws XMLStreamException {
    return xml.getElementText();
  }

  /** The runs of text up to a closing tag, without the guides to their pronunciation. */
  String richText(String tag) throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    boolean guide = false;
    for (xml.next(); !(xml.isEndElement() && xml.getLocalName().equals(tag)); xml.next()) {
      guide |= xml.isStartElement() && xml.getLocalName().equals("rPh");
      if (xml.isStartElement() && xml.getLocalName().equals("t") && !guide) {
        text.append(text());
      }
    }
    return text.toString().replace("_x000D_", "").replace('\u00a0', ' ').strip();
  }
}
