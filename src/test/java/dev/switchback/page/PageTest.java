package dev.switchback.page;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Database;
import dev.switchback.SampleJobs;
import dev.switchback.TestService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.Keys;
import org.openqa.selenium.support.ui.Select;

/** JSON problems on the page, and Swagger UI, in a real browser. */
class PageTest extends PageFixture {
  @Test
  void anExampleIsSolvedDrawnAndDownloaded() throws IOException {
    open(WIDE);
    pickExample("depot", "flood plain");
    browser.find("#solve").click();
    browser.awaitText("#state", "Optimal");
    browser.find("#picture .answer");
    browser.screenshot("solved");
    assertThat(browser.awaitText("#figures", "Lower bound")).contains("79.027");
    assertThat(browser.awaitText("#tables", "Multiplier"))
        .containsPattern("east\\s4\\.7")
        .containsPattern("north of the flood plain \\S+ \\S+ 0 binds −7\\.[89]")
        .containsPattern("clear of the airfield \\S+ \\S+ \\S+ has room 0");
    assertThat(browser.all("#picture circle.point")).hasSize(7);
    assertThat(browser.all("#charts canvas")).hasSize(2).allMatch(chart -> chart.isDisplayed());

    browser.find("#download-csv").click();
    assertThat(browser.downloaded("result-optimal.csv")).startsWith("variable,value\r\neast,4.7");
    browser.find("#download-json").click();
    assertThat(browser.downloaded("result-optimal.json")).contains("\"OPTIMAL\"");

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
    assertThat(underlined()).isEqualTo(List.of("[3]", "\"epsilom\": 0.1"));
    browser.screenshot("faults");
    browser.find("#feedback button").click();
    assertThat(browser.script("return ace.edit('problem').getSelectedText()")).isEqualTo("[3]");

    solve("{\n\"name\": \"Größe\";\n}");
    browser.awaitText("#feedback", "not JSON");
    assertThat(underlined()).isEqualTo(List.of(";"));
  }

  @Test
  void aNarrowWindowShowsAConflict() throws IOException {
    open(NARROW);
    pickExample("infeasible-plan", "carpenter");
    browser.find("#problem").click();
    browser.all("#problem textarea").get(0).sendKeys(Keys.chord(Keys.CONTROL, Keys.ENTER));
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
          without end       | 'objective': [{'type': 'linear', 'c': [1, -1]}], 'domain': {'type': 'box', 'lower': 0}
          overflowed        | 'objective': [{'type': 'squared', 'b': [1e200, 0]}], 'domain': {'type': 'box', 'lower': -1, 'upper': 1}
          the optimum       | 'objective': [{'type': 'distance', 'points': [[1e15, 1e15], [1e15, 1.0000000000000002e15]]}, {'type': 'linear', 'c': 0, 'constant': 1e17}], 'start': 1e15
          """)
  void extremeNumbersAreShown(String claim, String fields) {
    open(WIDE);
    solve("{" + fields.replace('\'', '"') + "}");
    browser.awaitText("#verdict", claim);
    browser.find("#picture svg");
  }

  @Test
  void anMpsFileBecomesTheProblem(@TempDir Path folder) throws IOException {
    String mps =
        "NAME tiny\nROWS\n N cost\n G need\nCOLUMNS\n flour cost 2 need 1\nRHS\n rhs need 3\nENDATA\n";
    open(WIDE);
    browser.find("#file").sendKeys(Files.writeString(folder.resolve("tiny.mps"), mps).toString());
    awaitEditor("flour");
    browser.find("#solve").click();
    browser.awaitText("#tables", "flour\n3");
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
      browser.find("#recent li");
      browser.until(
          "Tab to reach Solve",
          () -> {
            browser.press(Keys.TAB);
            return "solve".equals(browser.script("return document.activeElement.id"));
          });
      browser.press(Keys.ENTER);
      browser.awaitText("#state", "Optimal");
    }
  }

  @Test
  void swaggerUiSolvesAnExample() throws IOException {
    String operation = "#operations-Jobs-submitJob ";
    browser.open(api, "/swagger-ui.html", WIDE);
    browser.find(operation + ".opblock-summary-control").click();
    new Select(browser.find(operation + ".examples-select select")).selectByValue("depot");
    browser.find(operation + ".try-out__btn").click();
    browser.find(operation + ".execute").click();
    assertThat(browser.awaitText(operation + ".live-responses-table", "OPTIMAL"))
        .contains("79.027");
    browser.screenshot("swagger");
  }
}
