package dev.switchback.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Writes small workbooks part by part, so that tests can spell them as different programs do. */
public final class Workbook {
  private static final String RELATIONSHIPS =
      "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

  /**
   * Styles 1 to 6: a date, a date and time, a time, a number in days, a duration, an Asian date.
   */
  private static final String STYLES =
      """
      <styleSheet><numFmts><numFmt numFmtId="164" formatCode="[$-409]dd/mm/yyyy\\ hh:mm;@"/>
      <numFmt numFmtId="165" formatCode="[Red]0.0 &quot;days&quot;"/></numFmts>
      <cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf/><xf numFmtId="14"/><xf numFmtId="164"/>
      <xf numFmtId="20"/><xf numFmtId="165"/><xf numFmtId="46"/><xf numFmtId="31"/></cellXfs></styleSheet>""";

  private final Map<String, String> parts = new LinkedHashMap<>();
  private final StringBuilder sheets = new StringBuilder();
  private final StringBuilder targets = new StringBuilder();

  /** A sheet from lines of cells between commas. A cell that begins with &lt; is XML. */
  public Workbook sheet(String name, String lines) {
    StringBuilder xml = new StringBuilder("<worksheet><sheetData>");
    String[] rows = lines.split("¶");
    for (int i = 0; i < rows.length; i++) {
      String[] cells = rows[i].split(",");
      xml.append(rows[i].isEmpty() ? "" : "<row r=\"" + (i + 1) + "\">");
      for (int j = 0; j < cells.length; j++) {
        xml.append(
            cell(cells[j]).replaceFirst("<c", "<c r=\"" + (char) ('A' + j) + (i + 1) + "\""));
      }
      xml.append(rows[i].isEmpty() ? "" : "</row>");
    }
    int id = parts.size();
    parts.put("xl/worksheets/sheet" + id + ".xml", xml + "</sheetData></worksheet>");
    sheets.append("<sheet name=\"%s\" r:id=\"r%d\"/>".formatted(name, id));
    targets.append(
        "<Relationship Id=\"r%d\" Type=\"%s/worksheet\" Target=\"worksheets/sheet%1$d.xml\"/>"
            .formatted(id, RELATIONSHIPS));
    return this;
  }

  private static String cell(String text) {
    if (text.isEmpty() || text.startsWith("<")) {
      return text;
    }
    return text.matches("-?[\\d.]+")
        ? "<c><v>" + text + "</v></c>"
        : "<c t=\"inlineStr\"><is><t>" + text + "</t></is></c>";
  }

  Map<String, String> parts() {
    Map<String, String> all = new LinkedHashMap<>(parts);
    all.put(
        "xl/workbook.xml",
        "<workbook xmlns:r=\"%s\"><workbookPr/><sheets>%s</sheets></workbook>"
            .formatted(RELATIONSHIPS, sheets));
    all.put("xl/_rels/workbook.xml.rels", "<Relationships>" + targets + "</Relationships>");
    all.put("xl/styles.xml", STYLES);
    all.put(
        "xl/sharedStrings.xml",
        "<sst><si><r><t>東</t></r><r><t>京</t></r><rPh><t>トウキョウ</t></rPh></si><si><t>a_x000A_b</t></si></sst>");
    return all;
  }

  public byte[] bytes() {
    return bytes(part -> part);
  }

  /** With each part's XML changed. */
  byte[] bytes(UnaryOperator<String> change) {
    Map<String, byte[]> entries = new LinkedHashMap<>();
    parts().forEach((name, xml) -> entries.put(name, change.apply(xml).getBytes(UTF_8)));
    return zip(entries);
  }

  static byte[] zip(Map<String, byte[]> entries) {
    ByteArrayOutputStream file = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(file)) {
      for (Map.Entry<String, byte[]> entry : entries.entrySet()) {
        zip.putNextEntry(new ZipEntry(entry.getKey()));
        zip.write(entry.getValue());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return file.toByteArray();
  }
}
