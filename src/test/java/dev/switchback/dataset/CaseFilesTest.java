package dev.switchback.dataset;

import static dev.switchback.dataset.Client.cells;
import static dev.switchback.dataset.Client.publicFile;
import static dev.switchback.dataset.Client.strings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.switchback.Shared;
import dev.switchback.format.Table;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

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
        "metadata-pair-above-header.csv | 12 | Year Month Hour GHI Temperature | 0 | title",
        "tenors-for-names.csv | 3 | Date 30 90 180 360 | 0 | header=false",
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

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      header-one-name-too-many.csv | Day-ahead Price [EUR/MWh] | 61.2 58.4 49.9 47.1 52.6 70.3
      table.csv.zip | minutes | 14.0 27.0 8.0 22.0
      table.jsonl | km | 3.5 8.0 1.2 6.0
      table.jsonl | shop | a b c d
      dummy-na.parquet | nan | 0.0 0.0 1.0
      attrs-nan.parquet | sales | 1.0 2.0 4.0 8.0
      range-index.parquet | year | 2020.0 2021.0 2022.0 2023.0
      range-index.parquet | sales | 1.0 2.0 4.0 8.0
      fastparquet-nat.parquet | t | 2024-01-01 null 2024-01-03
      fastparquet-nat.parquet | td | 01:00:00 30:00:00 null
      alternate-content.xlsx | d | 2024-01-01 2024-01-02 2024-01-03 2024-01-04
      alternate-content.xlsx | x | 100.5 201.0 301.5 402.0
      spill.xlsx | k | a null null null b
      time-wrap.xlsx | d | 12:00:00 21:36:00 00:00:00 06:00:00 02:24:00
      merge2d.xlsx | region | north north north south south
      """)
  void columns(String file, String column, String cells) throws IOException {
    assertThat(Cells.of(caseFile(file)).column(column))
        .map(String::valueOf)
        .containsExactly(cells.split(" "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      time-intervals.csv | t["Load [MW]"][t["Time (CET/CEST)"] >= "2024-02-01"] | 600 601 602
      compact-times.csv | where(t.time >= "2022-07-01", t.G, 0) | 0 0 0 0 0 0
      daily-midnight-tokyo.csv | t.Close[t.Date >= "2024-02-01"] | 110 111 109
      daily-midnight-newyork.csv | t.Close[t.Date <= "2024-01-31"] | 50 51 49
      daily-midnight-tokyo.csv | index(t, "Date").Close - index(york, "Date").Close | 50 51 52 58 58 55
      """)
  void timesFilterAndMeet(String file, String expression, String values) throws IOException {
    Map<String, Object> request =
        Map.of(
            "model",
            "variable z\nminimize abs(z)\noutput y = " + expression,
            "data",
            Map.of(
                "t",
                Map.of("dataset", client.upload(caseFile(file))),
                "york",
                Map.of("dataset", client.upload(caseFile("daily-midnight-newyork.csv")))));
    JsonNode y =
        client.api().solve(JsonMapper.shared().writeValueAsString(request)).at("/values/y");
    assertThat(Client.numbers(y))
        .containsExactly(
            Arrays.stream(values.split(" ")).mapToDouble(Double::parseDouble).toArray());
  }

  @Test
  void flagsAndTheRowOfLabelsAreNoData() throws IOException {
    assertThat(cells(client.post(caseFile("flag-columns.xlsx"), null)))
        .isEqualTo(
            "GEO (Labels), 2020, 2021, 2022: Northland, 410.5, 432.1, 455; Southland, 120.2, 125.9, 131.4; Westland, 77.7, 80.3, 84.6");
  }

  @Test
  void durationsAreDaysOnRequest() throws IOException {
    JsonNode rows =
        client.post(caseFile("duration.xlsx"), "number=h").expect(201).json().path("preview");
    assertThat(rows).map(row -> row.get(2).doubleValue()).containsExactly(0.5, 1.0, 1.5, 2.0);
  }

  @Test
  void errorsAreMissingWhateverTheMarkers() throws IOException {
    JsonNode book = client.post(caseFile("spill.xlsx"), "missing=none").expect(201).json();
    assertThat(book.at("/preview/1").toString()).isEqualTo("[null,null,null]");
    assertThat(strings(book.path("sheets"))).containsExactly(book.at("/reading/sheet").asString());
  }

  @Test
  void parquetSaysWhatItGuessedOrLeftOut() throws IOException {
    assertThat(Cells.of(caseFile("int96.parquet")).table().warnings())
        .singleElement()
        .asString()
        .contains("\"t\"", "UTC");
    Table wide = Cells.of(caseFile("polars-int128.parquet")).table();
    assertThat(wide.header()).containsExactly("x");
    assertThat(wide.warnings()).singleElement().asString().contains("\"n\"", "left out");
  }

  @ParameterizedTest
  @CsvSource({"name=a", "format=csv"})
  void stataIsNamed(String query) throws IOException {
    assertThat(Client.refusal(client.post(caseFile("table-114.dta"), query), 422))
        .contains("Stata");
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
    "empty-sos.mps, '', -8",
    "quadratic-row.mps, '', -10",
    "integer-marker.mps, '', -14",
    "pulp-maximize.lp, '', -1760",
    "pyomo-style.lp, '', 41",
    "gurobi-style-quadratic.lp, '', -6"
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
