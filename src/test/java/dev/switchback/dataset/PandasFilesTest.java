package dev.switchback.dataset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Files as pandas saves them. */
class PandasFilesTest {
  private final Client client = Client.shared();

  @ParameterizedTest
  @ValueSource(strings = {"xlsx", "parquet"})
  void everyCellIsAsInCsv(String format) {
    Cells csv = Cells.of(Cells.resource("pandas/sales.csv"));
    Cells other = Cells.of(Cells.resource("pandas/sales." + format));
    assertThat(other.table().header()).containsExactly("day", "town", "price", "units", "rain");
    assertThat(other.table().dates()).containsOnlyKeys(0);
    assertThat(other.table().warnings()).isEmpty();
    other
        .table()
        .header()
        .forEach(name -> assertThat(other.column(name)).isEqualTo(csv.column(name)));
  }

  /** The sum of squares is NumPy's, on the complete rows. */
  @ParameterizedTest
  @ValueSource(strings = {"csv", "xlsx", "parquet"})
  void everyFormatGivesTheSameFit(String format) {
    String problem =
        """
        {"objective": [{"type": "squared", "b": {"dataset": "@", "column": "units"},
          "A": {"dataset": "@", "except": ["day", "units"], "dropMissing": true}}]}""";
    JsonNode result =
        client.solve(client.upload(Cells.resource("pandas/sales." + format)), problem);
    assertThat(result.path("objective").doubleValue())
        .isCloseTo(11705562.264077492, withinPercentage(1e-4));
    assertThat(Client.strings(result.path("variables")))
        .containsExactly("town=Köln, Süd", "town=O\"Hare", "town=Zürich", "price", "rain");
    assertThat(Client.strings(result.path("warnings")))
        .anyMatch(warning -> warning.contains("Left out 8 of 40 rows"));
  }

  @Test
  void periodsAreDatesAndOtherCountsAreNamed() {
    Cells cells = Cells.of(Cells.resource("pandas/periods.parquet"));
    assertThat(cells.column("D")).containsExactly("1969-11-15", "2024-05-31", null);
    assertThat(cells.column("M")).containsExactly("1969-11-01", "2024-05-01", null);
    assertThat(cells.column("Q")).containsExactly("1969-10-01", "2024-04-01", null);
    assertThat(cells.column("Y")).containsExactly("1969-01-01", "2024-01-01", null);
    assertThat(cells.column("zoned")).containsExactly("1969-11-15", "2024-05-31", null);
    assertThat(String.join(" ", cells.table().warnings()))
        .contains("period[W-SUN]", "timedelta64[s]", "\"zoned\" are all midnight");
  }
}
