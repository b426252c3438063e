package dev.switchback.format.excel;

import dev.switchback.format.text.TextFile;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.regex.Pattern;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamWriter;
import org.dhatim.fastexcel.reader.CellAddress;

/** Copies a sheet's values with checked addresses, and notes what the values alone do not show. */
final class SheetCopy {
  private static final int MOST_ROWS = 1 << 24;
  private static final int MOST_COLUMNS = 1 << 14;
  private static final Pattern ADDRESS = Pattern.compile("\\$?[A-Za-z]{1,3}\\$?\\d{1,8}");
  private static final int BYTES_A_MERGE = 200;

  /** The first column of cells that are merged over rows. Rows count from 1, and columns from 0. */
  record Merge(int column, int firstRow, int lastRow) {}

  final List<Merge> merges = new ArrayList<>();
  int width;
  int filledRows;
  int hiddenRows;
  boolean hiddenColumns;
  long formulas;
  long zeroFormulas;
  long emptyFormulas;
  String firstEmptyFormula = "";

  private int row;
  private int numberRows;
  private int lastNumberRow;

  /**
   * Copies the part, whose root is the current element, and returns the memory that it will need.
   */
  long copy(XmlPart in, XMLStreamWriter out) throws XMLStreamException {
    out.writeStartElement("sheetData");
    while (in.nextWithin(1)) {
      if (in.is("row") && in.depth() == 3) {
        copyRow(in, out);
      } else if (in.is("col")) {
        hiddenColumns |= in.flag("hidden") && !in.attribute("max").equals("" + MOST_COLUMNS);
      } else if (in.is("mergeCell") && merges.size() < MOST_ROWS / 16) {
        addMerge(in.attribute("ref"));
      }
    }
    out.writeEndElement();
    return (long) BYTES_A_MERGE * merges.size();
  }

  /** False for most covers and sheets of notes. */
  boolean mayHoldTable() {
    return numberRows > 1;
  }

  private void addMerge(String range) throws XMLStreamException {
    int colon = range.indexOf(':');
    CellAddress first = address(colon < 0 ? range : range.substring(0, colon));
    CellAddress last = address(range.substring(colon + 1));
    if (first.getRow() < last.getRow()) {
      merges.add(new Merge(first.getColumn(), first.getRow() + 1, last.getRow() + 1));
    }
  }

  private static CellAddress address(String text) throws XMLStreamException {
    if (!ADDRESS.matcher(text).matches()) {
      throw new XMLStreamException("Not a cell's address");
    }
    return new CellAddress(text);
  }

  private void copyRow(XmlPart in, XMLStreamWriter out) throws XMLStreamException {
    int previous = row;
    row = in.attribute("r").isEmpty() ? row + 1 : Integer.parseInt(in.attribute("r"));
    if (row <= previous || row > MOST_ROWS) {
      throw new XMLStreamException("Rows out of order");
    }
    boolean hidden = in.flag("hidden");
    out.writeStartElement("row");
    out.writeAttribute("r", Integer.toString(row));
    BitSet seen = new BitSet();
    long chars = 0;
    for (int column = -1; in.nextWithin(3); ) {
      if (in.is("c")) {
        column = in.attribute("r").isEmpty() ? column + 1 : address(in.attribute("r")).getColumn();
        if (column >= MOST_COLUMNS || seen.get(column) || chars > TextFile.LONGEST_LINE) {
          throw new XMLStreamException("A cell is given twice, or lies outside the sheet");
        }
        seen.set(column);
        chars += copyCell(in, out, new CellAddress(row - 1, column));
      }
    }
    out.writeEndElement();
    filledRows += chars > 0 ? 1 : 0;
    hiddenRows += chars > 0 && hidden ? 1 : 0;
  }

  /** Writes the cell's stored value, if it has one, and returns its length. */
  private int copyCell(XmlPart in, XMLStreamWriter out, CellAddress address)
      throws XMLStreamException {
    String type = in.attribute("t");
    String style = in.attribute("s");
    String value = null;
    boolean formula = false;
    for (int own = in.depth(); in.nextWithin(own); ) {
      formula |= in.is("f");
      if (in.is("v")) {
        value = in.text().strip();
      } else if (in.is("is")) {
        value = in.richText();
        type = "str";
      }
    }
    if (formula) {
      formulas++;
      zeroFormulas += "0".equals(value) ? 1 : 0;
      // A formula that gives empty text has the type str and an empty value.
      if ((value == null || (value.isEmpty() && !type.equals("str"))) && emptyFormulas++ == 0) {
        firstEmptyFormula = address.toString();
      }
    }
    if (value == null || value.isBlank()) {
      return 0;
    }
    if ((type.isEmpty() || type.equals("n")) && lastNumberRow < row) {
      lastNumberRow = row;
      numberRows++;
    }
    width = Math.max(width, address.getColumn() + 1);
    out.writeStartElement("c");
    out.writeAttribute("r", address.toString());
    // The library knows no type d, an ISO date, and takes only 0 and 1 for booleans.
    out.writeAttribute(
        "t", type.equals("d") || type.equals("inlineStr") ? "str" : type.isEmpty() ? "n" : type);
    out.writeAttribute("s", style.isEmpty() ? "0" : style);
    out.writeStartElement("v");
    out.writeCharacters(
        type.equals("b") ? value.replace("true", "1").replace("false", "0") : value);
    out.writeEndElement();
    out.writeEndElement();
    return value.length();
  }
}
