package dev.switchback.page;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.SampleJobs;
import dev.switchback.TestService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.support.ui.Select;

/** The page and Swagger UI in a real browser. Screenshots go to target/screenshots. */
class PageTest {
  private static final int WIDE = 1400;
  private static final int NARROW = 380;

  private static Browser browser;
  private final Api api = TestService.shared().api();

  @BeforeAll
  static void startBrowser() {
    browser = new Browser();
  }

  @AfterAll
  static void stopBrowser() {
    if (browser != null) {
      browser.close();
    }
  }

  /** A script's error, a missing file and a request to another host would all show here. */
  @AfterEach
  void theConsoleHoldsOnlyRefusals() {
    assertThat(browser.complaints())
        .allMatch(line -> line.matches(".*/api/v1/.* status of (400|401|422) .*"));
  }

  private void open(int width) {
    browser.open(api, "/", width);
    awaitExample("depot");
  }

  private static void awaitExample(String words) {
    browser.until(
        "the example", () -> browser.find("#problem").getDomProperty("value").contains(words));
  }

  private static void solve(String problem) {
    browser.script("arguments[0].value = arguments[1]", browser.find("#problem"), problem);
    browser.find("#solve").click();
  }

  @Test
  void anExampleIsSolvedDrawnAndDownloaded() throws IOException {
    open(WIDE);
    browser.find("#solve").click();
    browser.awaitText("#state", "Optimal");
    browser.find("#picture .answer");
    browser.screenshot("solved");
    assertThat(browser.awaitText("#figures", "Lower bound")).contains("79.027");
    assertThat(browser.awaitText("#tables", "Multiplier"))
        .containsPattern("east 4\\.7")
        .containsPattern("north of the flood plain \\S+ lower −7\\.[89]")
        .containsPattern("clear of the airfield \\S+ no 0");
    assertThat(browser.all("#picture circle.point")).hasSize(7);
    assertThat(browser.all("#charts canvas")).hasSize(2).allMatch(chart -> chart.isDisplayed());

    browser.find("#download-csv").click();
    assertThat(browser.downloaded("result.csv")).startsWith("variable,value\r\neast,4.7");
    browser.find("#download-json").click();
    assertThat(browser.downloaded("result.json")).contains("\"OPTIMAL\"");

    browser.open(api, "/" + browser.find("#recent a").getDomAttribute("href"), WIDE);
    browser.awaitText("#figures", "79.027");
  }

  @Test
  void aLongJobShowsItsProgressAndIsCancelled() throws IOException {
    open(WIDE);
    solve(SampleJobs.ENDLESS);
    String first = browser.awaitText("#figures", "Steps");
    browser.until("progress", () -> !browser.find("#figures").getText().equals(first));
    browser.find("#progress");
    browser.screenshot("running");
    browser.find("#cancel").click();
    browser.awaitText("#verdict", "cancelled");
    browser.awaitText("#recent li", "Cancelled");
    assertThat(browser.awaitText("#tables", "Variables")).contains("x[0]");
  }

  @Test
  void faultsPointAtTheirPlaces() throws IOException {
    open(WIDE);
    solve(
        """
        {
          "objective": [{"type": "absolute", "A": [[1, 2], [3]], "b": [1, 2]}],
          "epsilom": 0.1
        }""");
    assertThat(browser.awaitText("#feedback", "Did you mean \"epsilon\"?"))
        .contains("Line 2 /objective/0/A/1");
    assertThat(browser.all("#marks mark"))
        .extracting(mark -> mark.getDomProperty("textContent"))
        .containsExactly("[3]", "\"epsilom\": 0.1");
    browser.screenshot("faults");
    browser.find("#feedback button").click();
    assertThat(browser.script("return getSelection().toString()")).isEqualTo("[3]");

    solve("{\n\"name\": \"Größe\";\n}");
    browser.awaitText("#feedback", "not JSON");
    assertThat(browser.find("#marks mark").getDomProperty("textContent")).isEqualTo(";");
  }

  @Test
  void aNarrowWindowShowsAConflict() throws IOException {
    open(NARROW);
    new Select(browser.find("#examples")).selectByValue("infeasible-plan");
    awaitExample("carpenter");
    browser.find("#problem").sendKeys(Keys.chord(Keys.CONTROL, Keys.ENTER));
    assertThat(browser.awaitText("#tables", "cannot hold together"))
        .contains("carpenter hours")
        .doesNotContain("timber");
    assertThat(browser.awaitText("#picture", "table order")).doesNotContain("timber");
    browser.screenshot("narrow");
    assertThat((Long) browser.script("return document.documentElement.scrollWidth"))
        .isLessThanOrEqualTo(NARROW);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          falls without end | 'objective': [{'type': 'linear', 'c': [1, -1]}], 'domain': {'type': 'box', 'lower': 0}
          overflowed        | 'objective': [{'type': 'squared', 'b': [1e200, 0]}], 'domain': {'type': 'box', 'lower': -1, 'upper': 1}
          the optimum       | 'objective': [{'type': 'distance', 'points': [[1e15, 1e15], [1e15, 1.0000000000000002e15]]}, {'type': 'linear', 'c': 0, 'constant': 1e17}], 'start': 1e15
          """)
  void extremeNumbersAreShown(String claim, String fields) {
    open(WIDE);
    solve("{" + fields.replace('\'', '"') + "}");
    browser.awaitText("#verdict", claim);
    browser.find("#picture svg");
    assertThat(browser.all("#notice")).noneMatch(notice -> notice.isDisplayed());
  }

  @Test
  void anUploadedFileIsFitted() throws IOException {
    open(WIDE);
    browser.find("#file").sendKeys(Path.of("examples/deliveries.csv").toAbsolutePath().toString());
    browser.awaitText("#dataset", "60 rows, 4 columns");
    browser.find("#dataset button:last-child").click();
    browser.find("#solve").click();
    assertThat(browser.awaitText("#tables", "vehicle=van")).containsPattern("km 1\\.72");
    browser.screenshot("dataset");
  }

  @Test
  void anMpsFileBecomesTheProblem(@TempDir Path folder) throws IOException {
    String mps =
        "NAME tiny\nROWS\n N cost\n G need\nCOLUMNS\n flour cost 2 need 1\nRHS\n rhs need 3\nENDATA\n";
    open(WIDE);
    browser.find("#file").sendKeys(Files.writeString(folder.resolve("tiny.mps"), mps).toString());
    awaitExample("flour");
    browser.find("#solve").click();
    browser.awaitText("#tables", "flour 3");
  }

  @Test
  void usersTextStaysText() {
    String markup = "<i>slanted</i>";
    open(WIDE);
    solve(
        """
        {"name": "%1$s", "variables": ["%1$s", "b"], "objective": [{"type": "norm"}],
         "constraints": [{"name": "%1$s", "type": "linear", "atLeast": 1}]}"""
            .formatted(markup));
    for (String place : new String[] {"#job-title", "#tables", "#recent", "#picture"}) {
      browser.awaitText(place, markup);
    }
    solve("{\"variables\": 1, \"" + markup + "\": 1}");
    browser.awaitText("#feedback", markup);
    assertThat(browser.all("i")).isEmpty();
  }

  @Test
  void withKeysItWorksByKeyboard() {
    String key = "a-key-for-the-page-test";
    try (TestService keyed =
        TestService.start(Database.SQLITE.newStore(), "switchback.api-keys=ada:" + key)) {
      browser.open(keyed.api(), "/", WIDE);
      browser.find("#key").sendKeys("wrong", Keys.ENTER);
      browser.awaitText("#key-reason", "does not know");
      browser.find("#key").sendKeys(key, Keys.ENTER);
      awaitExample("depot");
      browser.until(
          "Tab to reach Solve",
          () -> {
            browser.press(Keys.TAB);
            return "solve".equals(browser.script("return document.activeElement.id"));
          });
      browser.press(Keys.ENTER);
      browser.awaitText("#state", "Optimal");
      browser.find("#picture .answer");
    }
  }

  @Test
  void swaggerUiSolvesItsPreloadedExample() throws IOException {
    String operation = "#operations-Jobs-submitJob ";
    browser.open(api, "/swagger-ui.html", WIDE);
    browser.find(operation + ".opblock-summary-control").click();
    browser.find(operation + ".try-out__btn").click();
    browser.find(operation + ".execute").click();
    assertThat(browser.awaitText(operation + ".live-responses-table", "OPTIMAL"))
        .contains("79.027");
    browser.screenshot("swagger");
  }
}
