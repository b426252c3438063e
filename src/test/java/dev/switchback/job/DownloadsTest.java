package dev.switchback.job;

import static dev.switchback.SampleJobs.JOBS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.SampleJobs;
import dev.switchback.ServiceProcess;
import dev.switchback.TestService;
import dev.switchback.problem.result.ResultWorkbook;
import java.io.IOException;
import java.net.http.HttpResponse.BodyHandlers;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every download shows its status. The Python package's tests read a workbook with openpyxl. */
class DownloadsTest {
  private static final String SWEEP =
      """
      {"model": "parameter need = 1; variable x <= 5; minimize x; subject to cover: x >= need",
       "sweep": {"need": [2, 9]}}""";

  @TempDir Path folder;

  private static String resultOf(Api api, String problem) {
    return api.post(JOBS + "?wait=170", problem).expect(200).header("Location") + "/result";
  }

  private ReadableWorkbook workbook(Api api, String path) throws IOException {
    Path file = folder.resolve("result.xlsx");
    Api asking = api.with("Accept", ResultWorkbook.TYPE);
    assertThat(asking.send("GET", path, new byte[0], BodyHandlers.ofFile(file)).statusCode())
        .isEqualTo(200);
    return new ReadableWorkbook(file.toFile());
  }

  private static String text(ReadableWorkbook book, String sheet) throws IOException {
    return book.findSheet(sheet).orElseThrow().read().stream()
        .map(DownloadsTest::text)
        .collect(Collectors.joining("\n"));
  }

  private static String text(Row row) {
    return row.stream()
        .map(cell -> cell == null ? "" : cell.getText())
        .collect(Collectors.joining("|"));
  }

  @Test
  void aTableWithAnUnprovedRunGivesEachRowsStatus() {
    Api api = TestService.shared().api();
    Api csv = api.with("Accept", "text/csv");
    String path = resultOf(api, SWEEP);
    for (String part : List.of("", "?name=x", "?name=cover")) {
      assertThat(csv.get(path + part).text().lines().map(line -> line.replaceAll(".*,", "")))
          .containsExactly("status", "OPTIMAL", "INFEASIBLE");
    }
    assertThat(csv.get(path + "?run=0").text()).isEqualTo("need,variable,value\r\n2.0,x,2.0\r\n");
    assertThat(csv.get(path + "?run=1").text()).endsWith(",INFEASIBLE\r\n");
    assertThat(api.get(path + "?run=1&name=x").header("Switchback-Status")).isEqualTo("INFEASIBLE");
    assertThat(api.get(path + "?run=2").expect(404).text()).contains("from 0 to 1");
    assertThat(api.get(resultOf(api, SampleJobs.SMALL) + "?run=0").expect(404).text())
        .contains("no sweep");
  }

  @Test
  void anInfeasibleWorkbookHasItsConflictAndNoValues() throws IOException {
    Api api = TestService.shared().api();
    try (ReadableWorkbook book = workbook(api, resultOf(api, SWEEP) + "?run=1")) {
      assertThat(book.getSheets().map(sheet -> sheet.getName()))
          .containsExactly("Summary", "Conflict");
      assertThat(text(book, "Summary")).startsWith("Status|INFEASIBLE").doesNotContain("Objective");
      assertThat(text(book, "Conflict")).containsPattern("9.0\\|cover\\|0\\|(4\\.0|3\\.9999)");
    }
  }

  @Tag("slow")
  @Test
  void aValuePastTheLimitsOfASheetLosesNothing() throws IOException {
    Api api = TestService.shared().api();
    String model =
        """
        {"model": ["variable x", "minimize abs(x - 1)", "output tall = arange(1048580)",
                   "output wide = reshape(arange(40000), [2, 20000])"]}""";
    try (ReadableWorkbook book = workbook(api, resultOf(api, model))) {
      assertThat(text(book, "Summary")).contains("1,048,576 rows", "goes on in the sheet tall (2)");
      assertThat(text(book, "tall (2)").lines())
          .hasSize(1 + 5)
          .startsWith("label|value", "1048575|1048575.0");
      assertThat(text(book, "wide").lines()).hasSize(1 + 40_000).endsWith("1|19999|39999.0");
    }
  }

  @Tag("slow")
  @Test
  void halfAMillionRowsAreWrittenUnderASmallHeap() throws IOException {
    String table =
        IntStream.range(0, 500_000)
            .mapToObj(i -> "site " + i / 500 + "," + i % 500 + "," + i)
            .collect(Collectors.joining("\n", "site,week,need\n", "\n"));
    try (ServiceProcess service =
        new ServiceProcess(List.of("-Xmx512m"), Database.SQLITE.newStore())) {
      Api api = service.api();
      String problem =
          """
          {"data": {"t": {"dataset": "%s"}}, "model": ["variable x >= 2", "minimize x",
           "output make = x * index(t, ['site', 'week']).need"]}"""
              .formatted(api.post("/api/v1/datasets", table).expect(201).id());
      try (ReadableWorkbook book = workbook(api, resultOf(api, problem))) {
        assertThat(
                book.findSheet("make")
                    .orElseThrow()
                    .openStream()
                    .skip(500_000)
                    .map(DownloadsTest::text))
            .containsExactly("site 999|499|999998.0");
      }
    }
  }
}
