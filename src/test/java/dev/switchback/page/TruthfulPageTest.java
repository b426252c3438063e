package dev.switchback.page;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Database;
import dev.switchback.SampleJobs;
import dev.switchback.TestService;
import dev.switchback.dataset.Workbook;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;

/** The page claims no more than the result does, and its starters read the whole table. */
@Tag("slow")
class TruthfulPageTest extends PageFixture {
  private static final String SUPPLY =
      """
      parameter need = 45
      variable x >= 0
      minimize 1000 * x + exp(x / 100)
      subject to
        supply: x <= 50
        demand: x >= need""";

  @TempDir Path folder;

  private Path table(String name, String header, int rows, IntFunction<String> row)
      throws IOException {
    String lines = IntStream.range(0, rows).mapToObj(row).collect(Collectors.joining("\n"));
    return Files.writeString(folder.resolve(name), header + "\n" + lines + "\n");
  }

  private static void setParameter(String values) {
    browser.find("#parameters input").clear();
    browser.find("#parameters input").sendKeys(values);
  }

  @Test
  void rowsShowTheirLimitsAndSlacksAndAShortfall() {
    open(WIDE);
    solve(SUPPLY);
    assertThat(browser.awaitText("#tables", "Slack"))
        .contains("supply 45 50 5 has room 0")
        .contains("demand 45 45 0 binds");

    setParameter("58");
    browser.find("#solve").click();
    assertThat(browser.awaitText("#tables", "Shortfall")).contains("supply 8", "demand 8");
    assertThat(browser.find("#figures").getText()).doesNotContain("Objective");
  }

  @Test
  void aRowThatACancelledJobBreaksIsBroken() {
    open(WIDE);
    solve(
        """
        {"objective": [{"type": "norm"}], "variables": 2, "start": 0,
         "constraints": [{"name": "far", "type": "linear", "A": [[1, 0]], "atLeast": 1000}],
         "domain": {"type": "box", "lower": -2000, "upper": 2000},
         "method": {"type": "switching", "stop": "theorem"}, "epsilon": 1e-9}""");
    browser.awaitText("#figures", "Steps");
    browser.find("#cancel").click();
    assertThat(browser.awaitText("#tables", "far")).containsPattern("far \\S+ 1000 −\\S+ broken");
  }

  @Test
  void anUnboundedProblemShowsNoAnswer() {
    open(WIDE);
    solve("variable a >= 0\nvariable b >= 0, <= 1\nmaximize a + b");
    browser.awaitText("#tables", "as a rises.");
    browser.find("#picture svg");
    assertThat(browser.find("#figures").getText()).doesNotContain("Objective");
    assertThat(browser.all("#picture .answer")).isEmpty();
  }

  @Test
  void aPointOfASweepDownloadsAloneWithItsStatus() throws IOException {
    open(WIDE);
    write(SUPPLY);
    setParameter("10, 20, 30");
    browser.find("#solve").click();
    browser.awaitText("#sweep", "All 3 runs are proved");
    browser.find(".scalars [aria-label^=Download]").click();
    List<String> lines = browser.downloaded("x-run-1-optimal.csv").lines().toList();
    assertThat(lines).hasSize(2).last().asString().startsWith("20.0,");
  }

  @Test
  void aValueOfSeveralKeysIsATableWithFilters() throws IOException {
    open(WIDE);
    browser.drop(
        table(
            "t.csv",
            "site,week,need",
            6,
            i -> (i < 3 ? "a/b" : "Ely") + "," + (1 + i % 3) + "," + (10 + i)));
    browser.awaitText("#dataset", "6 rows");
    solve(
        """
        let need = sum(t.need, by=[t.site, t.week])
        variable make[rows(need)] integer >= 0
        minimize sum(make)
        subject to cover: 2 * make >= need""");
    assertThat(browser.awaitText(card("make"), "which sum to 39")).contains("site week Value");
    browser.find(card("make")).findElement(By.xpath(".//option[.='a/b']")).click();
    assertThat(browser.awaitText(card("make"), "1 to 3 of 3, which sum to 17")).contains("a/b 2 6");
    browser.screenshot("plan");
    browser.find("#download-xlsx").click();
    assertThat(browser.awaitDownload("result-optimal.xlsx")).binaryContent().startsWith('P', 'K');
  }

  /** Splitting 50 numbers evenly in six ways at once keeps branch and cut busy for hours. */
  @Test
  void aSearchForWholeNumbersShowsItsBestAnswerAndBound() throws IOException {
    Random random = new Random(5);
    open(WIDE);
    browser.drop(
        table(
            "t.csv",
            "a,b,c,d,e,f",
            50,
            i ->
                random
                    .ints(6, 1, 100)
                    .mapToObj(Integer::toString)
                    .collect(Collectors.joining(","))));
    browser.awaitText("#dataset", "50 rows");
    solve("variable x[50] binary\nminimize 1 + norm1(t.T @ x - round(sum(t, axis=0) / 2))");
    assertThat(browser.awaitText("#figures", "%"))
        .containsPattern("Objective\\s\\d+\\sLower bound\\s");
    browser.awaitText("#state", "Running");
    browser.find("#cancel").click();
    browser.awaitText("#verdict", "HiGHS");
  }

  @Test
  void aWorkbookShowsItsSheetAndOffersTheOthers() throws IOException {
    byte[] book =
        new Workbook()
            .sheet("March", "shop,units¶north,3¶south,4")
            .sheet("April", "shop,units¶east,5¶west,6¶hill,7")
            .bytes();
    open(WIDE);
    browser.drop(Files.write(folder.resolve("sales.xlsx"), book));
    browser.awaitText("#dataset", "sheet “March”: 2 rows");
    browser.find("#upload").findElement(By.xpath(".//option[.='April']")).click();
    browser.awaitText("#dataset", "sheet “April”: 3 rows");
    assertThat(browser.all("#chips [name^=sales]")).hasSize(1);
  }

  @Test
  void anAnswerIsMarkedOnceItIsNotTheDraftsOwn() {
    open(WIDE);
    solve(SUPPLY);
    browser.find("#state.good");
    setParameter("46");
    browser.awaitText("#state.past", "for another draft");
    browser.awaitText("#doubt", "has changed");
    browser.find("#solve").click();
    browser.find("#state.good");

    solve("variable x\nminimize sqrt(x)");
    browser.awaitText("#doubt", "refused");
    assertThat(browser.all("#state.good")).isEmpty();
    browser.find("#edit").click();
    browser.find("#state.good");
  }

  @Test
  void runningLastsOnlyWhileItIsKnown() {
    try (TestService service = TestService.start(Database.SQLITE.newStore())) {
      String unwatched = SampleJobs.start(service.api(), SampleJobs.LONG_SWEEP);
      browser.open(service.api(), "/", WIDE);
      browser.awaitText("#recent li", "Running");
      assertThat(SampleJobs.cancel(service.api(), unwatched).at("/result/warnings").toString())
          .contains("was cancelled after")
          .doesNotContain("time limit");
      browser.awaitText("#recent li", "Cancelled");

      solve(SampleJobs.ENDLESS);
      browser.awaitText("#state", "Running");
      browser.awaitText("#recent li", "Running");
    }
    browser.awaitText("#state", "No contact");
    browser.awaitText("#recent li", "No contact");
    browser.forgetStorage();
    browser.leave();
  }

  @Test
  void classesAreToldFromCountsByAllRows() throws IOException {
    open(WIDE);
    browser.drop(table("counts.csv", "x,y", 40, i -> i + "," + (i < 10 ? i % 2 : i % 7)));
    assertThat(browser.awaitText("#starter", "Median")).doesNotContain("Logistic");

    browser.drop(table("classes.csv", "x,y", 40, i -> i + "," + (i < 30 ? 1 : 2)));
    browser.awaitText("#starter", "Logistic");
    browser.find("#start").click();
    browser.find("[aria-label='Download actual as CSV']").click();
    assertThat(browser.downloaded("actual-optimal.csv").lines())
        .filteredOn(line -> line.endsWith(",1.0"))
        .hasSize(10);
  }

  @Test
  void startersCountTheRowsThatAreLeftAndKeepTheirNumbers() throws IOException {
    Path gaps =
        table(
            "gaps.csv",
            "a,b,y",
            40,
            i -> (i < 12 ? "" : i) + "," + (i >= 28 ? "" : i * i % 11) + "," + (100 + i));
    open(WIDE);
    browser.drop(gaps);
    browser.find("#start").click();
    browser.find("[aria-label='Download actual as CSV']").click();
    assertThat(browser.downloaded("actual-optimal.csv").lines().skip(1))
        .containsExactlyElementsOf(
            IntStream.range(12, 28).mapToObj(i -> (i + 1) + "," + (100.0 + i)).toList());

    browser.find("#chips [name=gaps]").click();
    browser.find("#starter").findElement(By.xpath(".//option[.='Lasso path']")).click();
    browser.find("#start").click();
    browser.awaitText("#sweep", "All 16 runs are proved");
  }

  @Test
  void predictionsThatAreLeftOutAreCounted() throws IOException {
    open(WIDE);
    browser.drop(table("tall.csv", "x,y", 100_007, i -> i % 100 + "," + (i % 100 + i % 3)));
    browser.find("#start").click();
    assertThat(browser.awaitText(".scalars", "rows_without_prediction")).endsWith("\n7");
  }

  @Test
  void eachDroppedFileShowsItsWarnings() throws IOException {
    open(WIDE);
    browser.drop(
        Files.writeString(folder.resolve("first.csv"), "shop,km\na,1\nb,2\nc,4\nTotal,7\n"),
        Files.writeString(folder.resolve("second.csv"), "shop,km\na,1\nb,2\n"));
    browser.awaitText("#dataset", "second.csv");
    assertThat(browser.find("#upload").getText()).contains("first.csv:\nLine 5 holds the totals");
  }
}
