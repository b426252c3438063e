package dev.switchback.format.csv;

import de.siegmar.fastcsv.reader.CsvCallbackHandler;
import de.siegmar.fastcsv.reader.RecordType;
import dev.switchback.format.grid.GridRow;

/** Copies the parser's fields into one row that is used again. */
final class CsvRowHandler extends CsvCallbackHandler<GridRow> {
  private final GridRow row;
  private final boolean runsOfSpaces;
  private final long linesAbove;

  CsvRowHandler(GridRow row, boolean runsOfSpaces, long linesAbove) {
    this.row = row;
    this.runsOfSpaces = runsOfSpaces;
    this.linesAbove = linesAbove;
  }

  @Override
  protected void beginRecord(long startingLine) {
    row.begin(linesAbove + startingLine);
  }

  @Override
  protected void addField(char[] buffer, int offset, int length, boolean quoted) {
    row.add(buffer, offset, length);
    if (runsOfSpaces && !quoted) {
      row.dropIfEmpty();
    }
  }

  @Override
  protected RecordType getRecordType() {
    return RecordType.DATA;
  }

  @Override
  protected int getFieldCount() {
    return row.size();
  }

  @Override
  protected void setComment(char[] buffer, int offset, int length) {
    addField(buffer, offset, length, false);
  }

  @Override
  protected void setEmpty() {
    row.begin(row.line());
  }

  @Override
  protected GridRow buildRecord() {
    return row;
  }
}
