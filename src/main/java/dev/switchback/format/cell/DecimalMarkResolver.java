package dev.switchback.format.cell;

import dev.switchback.format.common.Refusals;
import dev.switchback.format.common.TableBuilder;
import dev.switchback.problem.Spelling;
import dev.switchback.table.DecimalMark;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Settles what 1,234 and 1.234 mean: by the column's other numbers, or else by the file's. */
public final class DecimalMarkResolver {
  private final @Nullable Boolean given;
  private final char delimiter;
  private final boolean points;
  private final boolean commas;

  public DecimalMarkResolver(
      List<ColumnSurvey> numeric, @Nullable Boolean decimalComma, char delimiter) {
    given = decimalComma;
    this.delimiter = delimiter;
    points =
        numeric.stream()
            .anyMatch(column -> column.seen(DecimalMark.POINT) > column.seen(DecimalMark.COMMA));
    commas =
        numeric.stream()
            .anyMatch(column -> column.seen(DecimalMark.COMMA) > column.seen(DecimalMark.POINT));
  }

  public String describe() {
    if (given != null) {
      return given ? "comma" : "point";
    }
    return commas ? (points ? "by column" : "comma") : "point";
  }

  public boolean isComma(ColumnSurvey column, String name, TableBuilder table) {
    if (given != null) {
      return given;
    }
    long shown = column.seen(DecimalMark.POINT) + column.seen(DecimalMark.COMMA);
    boolean comma =
        shown > 0 ? column.seen(DecimalMark.COMMA) > column.seen(DecimalMark.POINT) : commas;
    if (column.ambiguous().isEmpty()) {
      return comma;
    }
    long thousands =
        column.seen(comma ? DecimalMark.POINT_OR_THOUSANDS : DecimalMark.COMMA_OR_THOUSANDS);
    boolean unmarked = !points && !commas;
    // Where the file uses both marks, one slip must not multiply a column by a thousand.
    boolean contested = points && commas && (shown == 0 || shown < thousands);
    // Commas separate the fields where the point is the decimal mark; semicolons prove nothing.
    if (contested || (unmarked && (delimiter == ';' || (thousands > 0 && delimiter != ',')))) {
      throw Refusals.invalid(
          "%s%s in the column %s may have a decimal mark or a thousands separator, and no other number settles it. Give decimal=comma or decimal=point.",
          column.ambiguousLine() == 0 ? "" : "Line " + column.ambiguousLine() + ": ",
          Spelling.quote(column.ambiguous()),
          Spelling.quote(name));
    }
    boolean doubtful =
        unmarked
            ? thousands > 0 || delimiter != ','
            : comma && delimiter == ',' && shown < thousands;
    if (doubtful) {
      table.warn(
          "In the column %s, %s was read with %s. If that is wrong, give decimal=%s."
              .formatted(
                  Spelling.quote(name),
                  Spelling.quote(column.ambiguous()),
                  thousands > 0 ? "a thousands separator" : "a decimal point",
                  comma ? "point" : "comma"));
    }
    return comma;
  }
}
