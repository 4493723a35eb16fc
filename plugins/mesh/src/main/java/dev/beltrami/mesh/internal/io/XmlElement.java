package dev.beltrami.mesh.internal.io;

import dev.beltrami.BeltramiException;
import dev.beltrami.InputFiles;
import dev.beltrami.Memory;
import dev.beltrami.Numbers;
import dev.beltrami.Work;
import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.nio.ByteOrder;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.MissingResourceException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** An element of an XML file that holds arrays. No entity is expanded, and no DTD is fetched. */
final class XmlElement {
  private static final int MOST_BYTES = 2_000_000_000;
  private static final int MOST_ELEMENTS = 1_000_000;
  private static final int MOST_DEPTH = 50;
  private static final Pattern ENCODING = Pattern.compile("<\\?xml[^>]*encoding=[\"'](\\w[\\w-]*)");

  final String name;
  private final String source;
  private final int line;
  private final Map<String, String> attributes = new HashMap<>();
  private final List<XmlElement> children = new ArrayList<>();
  private final ByteArrayOutputStream text = new ByteArrayOutputStream(0);

  private XmlElement(XMLStreamReader reader, String source) {
    this.source = source;
    name = reader.getLocalName();
    line = reader.getLocation().getLineNumber();
    for (int index = 0; index < reader.getAttributeCount(); index++) {
      attributes.put(reader.getAttributeLocalName(index), reader.getAttributeValue(index));
    }
  }

  /** All of a file that begins as XML does. The room is for its elements' text too. */
  static byte[] load(InputStream stream, String source) throws IOException {
    byte[] bytes = stream.readNBytes(1 << 16);
    if (!new String(bytes, charset(bytes)).matches("(?s)\ufeff?\\s*<.*")) {
      throw new BeltramiException(
          source + ": the file is not XML, as its ending says it should be.");
    }
    int size = bytes.length;
    while (size == bytes.length) {
      if (size == MOST_BYTES) {
        throw new BeltramiException(
            source
                + ": the file is larger than 2 GB, which is the limit for XML. "
                + MeshBuilder.CURE
                + ".");
      }
      int more = (int) Math.min(MOST_BYTES, Math.max(2L * size, size + 1L + stream.available()));
      Memory.require(3.0 * more, source, MeshBuilder.CURE);
      Work.checkInterrupt();
      bytes = Arrays.copyOf(bytes, more);
      size += stream.readNBytes(bytes, size, more - size);
    }
    return Arrays.copyOf(bytes, size);
  }

  private static Charset charset(byte[] bytes) {
    Matcher declared =
        ENCODING.matcher(
            new String(bytes, 0, Math.min(100, bytes.length), StandardCharsets.ISO_8859_1));
    // A declaration that can be read a byte to a character is wrong if it says UTF-16.
    boolean believed =
        declared.lookingAt()
            && !declared.group(1).matches("(?i)utf.*")
            && Charset.isSupported(declared.group(1));
    return InputFiles.wideEncoding(bytes)
        .orElse(believed ? Charset.forName(declared.group(1)) : StandardCharsets.UTF_8);
  }

  /** The root of the first so many bytes. Parsing stops at the start of an element named last. */
  static XmlElement parse(byte[] bytes, int length, String last, String source) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty(XMLInputFactory.IS_REPLACING_ENTITY_REFERENCES, false);
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    Reader text =
        new BufferedReader(
            new InputStreamReader(new ByteArrayInputStream(bytes, 0, length), charset(bytes)));
    do {
      text.mark(1);
    } while ("\ufeff \t\r\n".indexOf(text.read()) >= 0);
    text.reset();
    try {
      return tree(factory.createXMLStreamReader(text), last, source);
    } catch (XMLStreamException | MissingResourceException exception) {
      // The JDK lacks the message for one fault of a DTD, and throws the second of these.
      String cause =
          String.valueOf(exception.getMessage())
              .replaceFirst("(?s).*\\[(-?\\d+),-?\\d+]\\s*Message: ", "line $1: ");
      throw new BeltramiException(source + " has broken XML: " + cause, exception);
    }
  }

  private static XmlElement tree(XMLStreamReader reader, String last, String source)
      throws XMLStreamException {
    Deque<XmlElement> open = new ArrayDeque<>();
    int count = 0;
    while (true) {
      Work.checkInterrupt();
      int event = reader.next();
      if (event == XMLStreamConstants.START_ELEMENT) {
        XmlElement element = new XmlElement(reader, source);
        if (++count > MOST_ELEMENTS || open.size() == MOST_DEPTH) {
          throw element.error(
              "the XML has more than a million elements, or more than " + MOST_DEPTH + " levels");
        } else if (count % 10_000 == 0) {
          Memory.require(500.0 * count, source, MeshBuilder.CURE);
        }
        if (!open.isEmpty()) {
          open.getFirst().children.add(element);
        }
        open.push(element);
        if (element.name.equals(last)) {
          return open.getLast();
        }
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        XmlElement closed = open.pop();
        if (open.isEmpty()) {
          return closed;
        }
      } else if (event == XMLStreamConstants.ENTITY_REFERENCE
          || (event == XMLStreamConstants.DTD && reader.getText().contains("<!ENTITY"))) {
        throw new BeltramiException(
            source
                + ": the file has XML entities, which are never expanded. Write their text in their place.");
      } else if ((reader.isCharacters() || event == XMLStreamConstants.CDATA) && !open.isEmpty()) {
        open.getFirst().text.writeBytes(reader.getText().getBytes(StandardCharsets.UTF_8));
      }
    }
  }

  List<XmlElement> children(String childName) {
    return children.stream().filter(child -> child.name.equals(childName)).toList();
  }

  /** The children of this name of the children of that name. */
  List<XmlElement> grandchildren(String childName, String grandchildName) {
    return children(childName).stream()
        .flatMap(child -> child.children(grandchildName).stream())
        .toList();
  }

  XmlElement child(String childName) {
    return children(childName).stream()
        .findFirst()
        .orElseThrow(() -> error("<" + name + "> has no <" + childName + ">"));
  }

  /** Empty if there is none. */
  String attribute(String key) {
    return attributes.getOrDefault(key, "").strip();
  }

  /** An attribute that is a count or an offset. */
  int count(String key, int otherwise) {
    MeshInput place = place();
    return attribute(key).isEmpty() ? otherwise : place.whole(place.parse(attribute(key)));
  }

  String text() {
    return text.toString(StandardCharsets.UTF_8).strip();
  }

  /** The bytes that the text gives in base64. */
  InputStream base64() {
    return new Base64Input(text.toByteArray(), 0);
  }

  /** The numbers that the text spells, of which there must be so many. */
  double[] numbers(int count) throws IOException {
    MeshInput input = MeshInput.excerpt(text.toByteArray(), source, line);
    double[] numbers = input.nextNumbers(MeshInput.Type.FLOAT64, count);
    if (!input.nextWord().isEmpty()) {
      throw input.error("the array has more than the " + count + " numbers that it should have");
    }
    return numbers;
  }

  /** The numbers in this element's decoded bytes, of which there must be so many. */
  double[] numbers(int count, byte[] bytes, MeshInput.Type type, ByteOrder order)
      throws IOException {
    if (bytes.length != (long) count * type.bytes) {
      throw error(
          "the array's data are not the %d numbers of type %s that it should have"
              .formatted(count, type));
    }
    return MeshInput.binary(new ByteArrayInputStream(bytes), source, order)
        .nextNumbers(type, count);
  }

  /** The size of an array, if its bytes fit in one and there is room for its numbers. */
  int requireRoom(double count, MeshInput.Type type) {
    if (count * type.bytes > MOST_BYTES) {
      throw error("an array declares " + Numbers.brief(count) + " numbers, and may have 2 GB");
    }
    return place().requireRoom(count);
  }

  private MeshInput place() {
    return MeshInput.wholeFile(source + ", line " + line);
  }

  BeltramiException error(String cause) {
    return place().error(cause);
  }
}
