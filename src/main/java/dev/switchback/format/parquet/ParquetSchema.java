package dev.switchback.format.parquet;

import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.SchemaElement;

/** Finds the flat columns in a footer's schema, and warns of the others. */
record ParquetSchema(FileMetaData footer, TableBuilder table) {
  /** The schema lists its tree depth first, and each leaf has a chunk in every row group. */
  List<ParquetColumn> flatColumns() {
    List<ParquetColumn> columns = new ArrayList<>();
    List<String> nested = new ArrayList<>();
    try {
      Iterator<SchemaElement> elements = footer.getSchema().iterator();
      int leaves = 0;
      for (int fields = elements.next().getNum_children(); fields > 0; fields--) {
        SchemaElement field = elements.next();
        if (field.getNum_children() > 0
            || !field.isSetType()
            || field.getRepetition_type() == FieldRepetitionType.REPEATED) {
          nested.add(Spelling.quote(field.getName()));
        } else {
          Optional.ofNullable(ParquetColumn.of(field, leaves))
              .ifPresentOrElse(columns::add, () -> leaveOut(field.getName()));
        }
        leaves += countLeaves(field, elements);
      }
      int chunks = leaves;
      if (elements.hasNext()
          || footer.getRow_groups().stream().anyMatch(group -> group.getColumnsSize() != chunks)) {
        throw ParquetFile.damaged("its schema does not match its columns");
      }
    } catch (NoSuchElementException | IndexOutOfBoundsException e) {
      throw ParquetFile.damaged("its schema cannot be read");
    }
    if (!nested.isEmpty()) {
      table.warn(
          "Nested columns were left out: %s. Write the parts that are needed as columns of their own."
              .formatted(String.join(", ", nested.subList(0, Math.min(nested.size(), 100)))));
    }
    return columns;
  }

  private static int countLeaves(SchemaElement field, Iterator<SchemaElement> rest) {
    int leaves = 0;
    SchemaElement element = field;
    for (long open = 1; ; element = rest.next()) {
      leaves += element.getNum_children() <= 0 && element.isSetType() ? 1 : 0;
      open += Math.max(0, element.getNum_children()) - 1;
      if (open == 0) {
        return leaves;
      }
    }
  }

  void leaveOut(String name) {
    table.warn(
        "The column %s holds neither numbers, dates nor text, and was left out."
            .formatted(Spelling.quote(name)));
  }
}
