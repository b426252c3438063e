package dev.switchback.format.excel;

import com.fasterxml.aalto.stax.OutputFactoryImpl;
import dev.switchback.format.ReadLimits;
import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.ZipArchive;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.jspecify.annotations.Nullable;

/**
 * Writes a checked, plain copy of a workbook for fastexcel to stream. That library sets no limits
 * on what it allocates, and takes neither strict OOXML nor ISO dates. The copy holds the sheets'
 * values, the shared strings and the number formats, and no formula, link or macro.
 */
final class WorkbookCopy {
  private static final String RELATIONSHIPS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  private static final String TYPES =
      "application/vnd.openxmlformats-officedocument.spreadsheetml.";
  private static final int BYTES_AN_ITEM = 80;
  private static final int RESERVE_STEP = 1 << 22;

  private final ReadLimits limits;
  private final ZipOutputStream zip;
  private final Map<String, SheetCopy> sheetsByPart = new HashMap<>();

  /** By the name of the part that lists them, each relationship's id and target. */
  private final Map<String, Map<String, String>> targets = new HashMap<>();

  /** By its root element, the name of each part that occurs once. */
  private final Map<String, String> parts = new HashMap<>();

  private long unreserved;
  private boolean recalculates;

  private interface Content {
    void write(XMLStreamWriter out) throws XMLStreamException;
  }

  WorkbookCopy(ZipArchive archive, ReadLimits limits, OutputStream file)
      throws IOException, XMLStreamException {
    this.limits = limits;
    zip = new ZipOutputStream(file);
    zip.setLevel(Deflater.NO_COMPRESSION);
    try (zip) {
      for (String name : archive.names()) {
        String part = name.toLowerCase(Locale.ROOT).replace('\\', '/').replaceFirst("^/", "");
        if (part.matches(
            "(?!(.*/)?(customxml|docprops|drawings|charts|externallinks|pivot\\w+|theme)/).*\\.(xml|rels)")) {
          try (InputStream content = archive.open(name)) {
            copy(part, content);
          }
        }
      }
      writeIndexes();
    }
  }

  /** Whether the workbook asks to be calculated when it is opened. */
  boolean recalculates() {
    return recalculates;
  }

  /** The worksheet with this relationship id; null for a chart or anything else. */
  @Nullable SheetCopy sheet(String id) {
    return sheetsByPart.get(sheetTargets().get(id));
  }

  /** Whether the id leads to no part, although it should lead to a worksheet. */
  boolean isLost(String id) {
    return sheet(id) == null
        && !sheetTargets().getOrDefault(id, "").matches(".*(chart|dialog|macro)sheet.*");
  }

  private Map<String, String> sheetTargets() {
    String workbook = parts.getOrDefault("workbook", "");
    return targets.getOrDefault(workbook.replaceFirst("[^/]*$", "_rels/$0.rels"), Map.of());
  }

  private void copy(String part, InputStream content) throws IOException, XMLStreamException {
    XmlPart in = new XmlPart(content);
    String root = in.nextWithin(0) ? in.name() : "";
    if (root.equals("Relationships")) {
      readTargets(part, in);
    } else if (root.equals("worksheet")) {
      SheetCopy sheet = new SheetCopy();
      sheetsByPart.put(part, sheet);
      write("sheets/" + part, root, out -> need(sheet.copy(in, out)));
    } else if (Set.of("workbook", "sst", "styleSheet").contains(root)
        && parts.putIfAbsent(root, part) == null) {
      write("xl/" + root + ".xml", root, out -> copyItems(in, out));
    } else {
      return;
    }
    content.transferTo(OutputStream.nullOutputStream());
  }

  private void readTargets(String part, XmlPart in) throws XMLStreamException {
    String folder = part.replaceFirst("_rels/[^/]*$", "");
    while (in.nextWithin(1)) {
      String target = in.attribute("Target").toLowerCase(Locale.ROOT).replace('\\', '/');
      if (!in.attribute("TargetMode").equals("External")
          && in.attribute("Type").endsWith("sheet")) {
        need(2L * (target.length() + in.attribute("Id").length()));
        String path = target.startsWith("/") ? target.substring(1) : folder + target;
        targets
            .computeIfAbsent(part, key -> new HashMap<>())
            .put(in.attribute("Id"), path.replaceAll("[^/]+/\\.\\./|(?<=/)\\./", ""));
      }
    }
  }

  /** Copies the items that the library reads from the workbook, its strings or its styles. */
  private void copyItems(XmlPart in, XMLStreamWriter out) throws XMLStreamException {
    while (in.nextWithin(1)) {
      switch (in.depth() == 2 ? in.name() : "") {
        case "si" -> copyString(in.richText(), out);
        case "workbookPr" -> copyElement(in, out, "date1904");
        case "calcPr" -> recalculates = in.flag("fullCalcOnLoad");
        case "sheets" -> copyList(in, out, "sheet", "name", "state", "id");
        case "numFmts" -> copyList(in, out, "numFmt", "numFmtId", "formatCode");
        case "cellXfs" -> copyList(in, out, "xf", "numFmtId");
        default -> {}
      }
    }
  }

  private void copyString(String text, XMLStreamWriter out) throws XMLStreamException {
    need(2L * text.length());
    out.writeStartElement("si");
    out.writeStartElement("t");
    out.writeCharacters(text);
    out.writeEndElement();
    out.writeEndElement();
  }

  private void copyList(XmlPart in, XMLStreamWriter out, String item, String... attributes)
      throws XMLStreamException {
    out.writeStartElement(in.name());
    out.writeNamespace("r", RELATIONSHIPS);
    while (in.nextWithin(2)) {
      if (in.is(item)) {
        copyElement(in, out, attributes);
      }
    }
    out.writeEndElement();
  }

  private void copyElement(XmlPart in, XMLStreamWriter out, String... attributes)
      throws XMLStreamException {
    out.writeEmptyElement(in.name());
    for (String name : attributes) {
      need(2L * in.attribute(name).length());
      if (name.equals("id")) {
        out.writeAttribute("r", RELATIONSHIPS, name, in.attribute(name));
      } else {
        out.writeAttribute(name, in.attribute(name));
      }
    }
  }

  private void writeIndexes() throws IOException, XMLStreamException {
    if (!parts.containsKey("workbook")) {
      throw Refusals.invalid(
          "The file is a ZIP archive that holds no .xlsx workbook. Send the table itself, or save an OpenDocument or .xlsb workbook as .xlsx.");
    }
    if (!parts.containsKey("styleSheet")) {
      write("xl/styleSheet.xml", "styleSheet", out -> {});
    }
    if (!parts.containsKey("sst")) {
      write("xl/sst.xml", "sst", out -> {});
    }
    write(
        "[Content_Types].xml",
        "Types",
        out -> {
          for (Map.Entry<String, String> type :
              Map.of("workbook", "sheet.main", "sst", "sharedStrings", "styleSheet", "styles")
                  .entrySet()) {
            out.writeEmptyElement("Override");
            out.writeAttribute("PartName", "/xl/" + type.getKey() + ".xml");
            out.writeAttribute("ContentType", TYPES + type.getValue() + "+xml");
          }
        });
    write(
        "xl/_rels/workbook.xml.rels",
        "Relationships",
        out -> {
          for (Map.Entry<String, String> target : sheetTargets().entrySet()) {
            out.writeEmptyElement("Relationship");
            out.writeAttribute("Id", target.getKey());
            out.writeAttribute("Target", "/sheets/" + target.getValue());
          }
        });
  }

  private void write(String name, String root, Content content)
      throws IOException, XMLStreamException {
    zip.putNextEntry(new ZipEntry(name));
    XMLStreamWriter out = new OutputFactoryImpl().createXMLStreamWriter(zip, "UTF-8");
    out.writeStartElement(root);
    content.write(out);
    out.writeEndElement();
    out.flush();
    zip.closeEntry();
  }

  /** Reserves the memory of an item that will be held, a few megabytes at a time. */
  private void need(long bytes) {
    unreserved += BYTES_AN_ITEM + bytes;
    if (unreserved > RESERVE_STEP) {
      limits.reserve().accept(unreserved);
      unreserved = 0;
    }
  }
}
