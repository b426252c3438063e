package dev.switchback.format.excel;

import com.fasterxml.aalto.stax.InputFactoryImpl;
import dev.switchback.format.common.Refusals;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** One XML part of a workbook, read in bounded memory and without any entity or outside file. */
final class XmlPart {
  /** Excel allows 32,767 characters in a cell, and each may be escaped. */
  private static final int LONGEST_TEXT = 1 << 18;

  private static final int MOST_BYTES_AN_EVENT = 1 << 21;
  private static final int DEEPEST = 100;
  private static final String COMPATIBILITY =
      "http://schemas.openxmlformats.org/markup-compatibility/2006";

  private final XMLStreamReader reader;
  private long eventBytes;
  private int depth;

  /** The open elements that {@link #depth} does not count. */
  private int wrappers;

  XmlPart(InputStream content) throws XMLStreamException {
    // A factory remembers every name that it has met, so each part gets its own.
    XMLInputFactory factory = new InputFactoryImpl();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    reader =
        factory.createXMLStreamReader(
            new FilterInputStream(content) {
              @Override
              public int read(byte[] into, int from, int length) throws IOException {
                int count = in.read(into, from, length);
                eventBytes += count;
                if (eventBytes > MOST_BYTES_AN_EVENT) {
                  throw tooLong();
                }
                return count;
              }
            });
  }

  private static RuntimeException tooLong() {
    return Refusals.tooLarge(
        "The workbook holds a text that is longer than a cell can be. Shorten it, or save the sheet as CSV.");
  }

  /**
   * Of content that is written once for a program's extension and once for all, only the latter
   * shows.
   */
  private int nextPlain() throws XMLStreamException {
    for (int choices = 0; ; ) {
      eventBytes = 0;
      int event = reader.next();
      boolean tag = reader.isStartElement() || reader.isEndElement();
      if (tag && (choices > 0 || COMPATIBILITY.equals(reader.getNamespaceURI()))) {
        int step = reader.isStartElement() ? 1 : -1;
        choices += choices > 0 || is("Choice") ? step : 0;
        wrappers += step;
        if (wrappers > DEEPEST) {
          throw new XMLStreamException("No workbook has such XML");
        }
      } else if (choices == 0) {
        return event;
      }
    }
  }

  private int next() throws XMLStreamException {
    int event = nextPlain();
    depth +=
        event == XMLStreamConstants.START_ELEMENT
            ? 1
            : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
    if (depth > DEEPEST || event == XMLStreamConstants.DTD) {
      throw new XMLStreamException("No workbook has such XML");
    }
    return event;
  }

  /** How many elements are open, the current one included. */
  int depth() {
    return depth;
  }

  /** Moves to the next element at any depth within the one at {@code parent}; false at its end. */
  boolean nextWithin(int parent) throws XMLStreamException {
    while (depth >= parent && reader.hasNext()) {
      if (next() == XMLStreamConstants.START_ELEMENT) {
        return true;
      }
    }
    return false;
  }

  String name() {
    return reader.getLocalName();
  }

  boolean is(String name) {
    return name().equals(name);
  }

  /** The current element's attribute of this name in any namespace, or an empty string. */
  String attribute(String name) {
    for (int k = 0; k < reader.getAttributeCount(); k++) {
      if (reader.getAttributeLocalName(k).equals(name)) {
        return reader.getAttributeValue(k);
      }
    }
    return "";
  }

  boolean flag(String name) {
    return attribute(name).equals("1") || attribute(name).equals("true");
  }

  /** The text of the current element, which is then left. */
  String text() throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int own = depth; depth >= own; ) {
      int event = next();
      if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        append(text, reader.getText());
      }
    }
    return text.toString();
  }

  /** The runs of a string joined, without the phonetic guides of Japanese text. */
  String richText() throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int own = depth; nextWithin(own); ) {
      if (is("rPh")) {
        text();
      } else if (is("t")) {
        append(text, text());
      }
    }
    return text.toString();
  }

  private static void append(StringBuilder text, String more) {
    if (text.length() + more.length() > LONGEST_TEXT) {
      throw tooLong();
    }
    text.append(more);
  }
}
