package dev.switchback.dataset;

import static dev.switchback.dataset.Client.cells;
import static dev.switchback.dataset.Client.publicFile;
import static dev.switchback.dataset.Client.strings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** The small files that were once misread, and public tables as analysts have them. */
class CaseFilesTest {
  private final Client client = Client.shared();

  private static byte[] caseFile(String name) throws IOException {
    return Files.readAllBytes(Shared.path("cases/files/" + name));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "two-tables.csv | 5 | c0 market size value | 0 | skip=11",
        "title-pairs.csv | 3 | Region Code 2020 2021 2022 | 1 | title",
        "footnote.csv | 4 | depot vans parcels | 0 | notes",
        "dashes-for-units.csv | 4 | day zone km fare | 0 | dashes",
        "header-of-three-rows.csv | 4 | Date AAA BBB | 0 | header",
        "categories-like-numbers.csv | 7 | service children code rate | 0 | B7TX820"
      })
  void tables(String file, int rows, String names, int missing, String warning) throws IOException {
    JsonNode dataset = client.post(caseFile(file), null).expect(201).json();
    assertThat(dataset.path("rows").asInt()).isEqualTo(rows);
    assertThat(dataset.path("columns").findValuesAsString("name"))
        .containsExactly(names.split(" "));
    assertThat(
            dataset.path("columns").findValues("missing").stream().mapToInt(JsonNode::asInt).sum())
        .isEqualTo(missing);
    assertThat(strings(dataset.path("warnings"))).anyMatch(given -> given.contains(warning));
  }

  @Test
  void theAdviceLeadsToTheSecondTable() throws IOException {
    assertThat(cells(client.post(caseFile("two-tables.csv"), "skip=11")))
        .isEqualTo("c0, market, size, value: 2022, -18.2, -6.1, 24.3; 2023, 21.4, -3.3, -13.5");
  }

  @Test
  void codesAndBandsAreText() throws IOException {
    assertThat(
            client
                .post(caseFile("categories-like-numbers.csv"), null)
                .json()
                .path("columns")
                .findValuesAsString("type"))
        .containsExactly("text", "text", "text", "number");
  }

  @Test
  void aZeroBasedFileKeepsItsFirstFeature() throws IOException {
    assertThat(cells(client.post(caseFile("zero-based.svm"), null)))
        .isEqualTo("c0, c1, c2, label: 0, 1, 2, 1; 0, 0, 5, -1");
  }

  @ParameterizedTest
  @CsvSource({
    "blank-set-bounds.mps, ?bounds=B1, -3",
    "blank-set-two-sets.mps, ?rhs=RHS1, -4",
    "blank-name.mps, '', -4",
    "dollar-glued.mps, '', -8",
    "after-endata.mps, '', -8",
    "seqno.mps, '', -8",
    "column-only-in-q.mps, '', -0.25",
    "empty-markers.mps, '', -4",
    "empty-sos.mps, '', -8"
  })
  void programs(String file, String query, double optimum) throws IOException {
    String problem = client.api().post(Client.CONVERT + query, caseFile(file)).expect(200).text();
    assertThat(client.api().solve(problem).path("objective").doubleValue())
        .isCloseTo(optimum, within(1e-4));
  }

  @ParameterizedTest
  @CsvSource({"penguins.csv, 344, 333", "Hitters.csv, 322, 263", "stock_prices.csv, 7126, 896"})
  void publicTables(String file, int rows, int complete) {
    List<double[]> read = Cells.of(publicFile("tables/" + file)).rows();
    assertThat(read).hasSize(rows);
    assertThat(read.stream().filter(row -> Arrays.stream(row).noneMatch(Double::isNaN)))
        .hasSize(complete);
  }

  @ParameterizedTest
  @CsvSource({
    "January, 352, 116291.868, 2019-01",
    "February, 303, 97219.374, 2019-02",
    "March, 345, 109455.507, 2019-03"
  })
  void publicWorkbook(String sheet, int rows, double total, String month) {
    JsonNode dataset =
        client
            .post(publicFile("tables/supermarket_sales.xlsx"), "sheet=" + sheet)
            .expect(201)
            .json();
    assertThat(dataset.path("rows").asInt()).isEqualTo(rows);
    int date = dataset.path("columns").findValuesAsString("name").indexOf("Date");
    assertThat(dataset.at("/columns/" + date + "/type").asString()).isEqualTo("date");
    assertThat(strings(dataset.at("/columns/" + date + "/levels")))
        .allMatch(day -> day.startsWith(month));
    JsonNode sum =
        client.solve(dataset.path("id").asString(), ReferencesTest.summing("'columns': ['Total']"));
    assertThat(sum.path("objective").doubleValue()).isCloseTo(total, within(1e-6));
  }

  @Test
  void publicParquet() {
    Cells wells = Cells.of(publicFile("tables/oil-and-gas.parquet"));
    assertThat(wells.rows()).hasSize(260_374);
    assertThat(
            wells.column("Oil Produced, bbl").stream()
                .filter(Objects::nonNull)
                .mapToDouble(Double.class::cast)
                .sum())
        .isCloseTo(3995752.13, within(1e-3));
    assertThat(wells.column("Date Well Completed").get(0)).isEqualTo("1944-04-25");
    assertThat(wells.table().warnings()).anyMatch(warning -> warning.contains("pandas' index"));
  }
}
