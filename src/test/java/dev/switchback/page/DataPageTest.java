package dev.switchback.page;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.support.ui.Select;

/** From a dropped file to a picture, and the editor for formulas. */
class DataPageTest extends PageFixture {
  private static final Path DELIVERIES = Path.of("examples/deliveries.csv");

  private void drop(Path file) {
    open(WIDE);
    browser.drop(file);
    browser.awaitText("#dataset", file.getFileName().toString());
  }

  private static void choose(String option) {
    browser
        .find("#starter")
        .findElement(By.xpath(".//*[self::option or self::button][.='%s']".formatted(option)))
        .click();
  }

  @Test
  void penguinsGoFromADropToAPlottedFit() throws IOException {
    drop(Shared.path("data/tables/penguins.csv"));
    browser.awaitText("#dataset", "344 rows, 7 columns");
    browser.screenshot("preview");
    browser.find("#start").click();
    browser.awaitText("#state", "Optimal");
    browser.find(card("Actual against fitted") + "canvas");
    // The least mean absolute deviation of the 333 complete rows, by HiGHS.
    assertThat(browser.awaitText("#figures", "Objective")).contains("224.42");
    assertThat(browser.awaitText(card("beta"), "species=Gentoo")).contains("sex=MALE");
    browser.screenshot("fit");
    browser.find(card("beta") + "[aria-label^=Download]").click();
    assertThat(browser.downloaded("beta-optimal.csv").lines()).hasSize(1 + 8);

    String draft = editorText();
    open(WIDE);
    assertThat(editorText()).isEqualTo(draft);
    browser.awaitText("#chips", "344 × 7");
    browser.find("#chips button").click();
    browser.awaitText("#dataset", "Torgersen");
  }

  @Test
  void pricesGoFromADropToAFrontier() throws IOException {
    drop(Shared.path("data/tables/stock_prices.csv"));
    browser.find("#start").click();
    browser.awaitText("#sweep", "All 10 runs are proved");
    browser.find(card("Frontier") + "canvas");
    browser.awaitText(card("w"), "AMZN");
    browser.screenshot("frontier");
    // The left edge of the curve is the first run, whose least CVaR is from HiGHS.
    browser.clickNearLeftEdge(card("Frontier") + ".u-over");
    browser.awaitText(".scalars", "0.017106");

    browser.find("#switch").click();
    awaitEditor("\"ambition\": [0, 0.1, 0.2,");
    browser.find("#switch").click();
    assertThat(browser.find("#parameters input").getDomProperty("value")).startsWith("0, 0.1,");
    assertThat(editorText()).startsWith("# CVaR frontier of stock_prices\nlet R = returns(");
  }

  @Test
  void theEditorColoursCompletesAndUnderlines() throws IOException {
    drop(DELIVERIES);
    write("variable 𝛽\n");
    browser.type("minimize sum_sq");
    browser.awaitText(".ace_tooltip", "sum_squares(");
    browser.type(Keys.TAB + "deliveries.mi");
    browser.awaitText(".ace_autocomplete", "number");
    browser.screenshot("completion");
    browser.type(Keys.TAB + " - gamma");
    assertThat(editorText()).endsWith("minimize sum_squares(deliveries.minutes - gamma)");
    browser.awaitText("#feedback", "gamma");
    assertThat(underlined()).isEqualTo(List.of("gamma"));
    assertThat(browser.awaitText("#problem .ace_keyword", "minimize")).isEqualTo("minimize");

    solve("variable 𝛽\nminimize abs(𝛽) + deliveries[\"kms\"][0]");
    browser.awaitText("#feedback", "Did you mean \"km\"?");
    assertThat(underlined()).isEqualTo(List.of("\"kms\""));
  }

  @Tag("slow")
  @Test
  void eachShapeGetsItsPicture(@TempDir Path folder) throws IOException {
    drop(Files.writeString(folder.resolve("2 años.csv"), "<i>a</i>,year\n1,2030\n2,2010\n"));
    solve(
        """
        variable z
        minimize abs(z - 1)
        let steps = cumsum(ones(20000))
        output series = z * steps
        output small = [[1, -2], [3, 4]] * z
        output large = eye(300) * z
        output years = index(data_2_años, "year")["<i>a</i>"]
        output markup = sum(data_2_años, axis=0)""");
    browser.find(card("series") + ".uplot");
    browser.find(card("large") + "canvas.heat-map");
    assertThat(browser.awaitText(card("small") + ".heat", "−2")).contains("4");
    assertThat(browser.awaitText(card("years"), "2010")).containsSubsequence("2030", "2010");
    browser.awaitText(card("markup"), "<i>a</i>");
    assertThat(browser.all("i")).isEmpty();
    browser.screenshot("shapes");

    browser.find(card("series") + "button").click();
    browser.awaitText(card("series"), "1 to 100 of 20,000");
    browser.find(card("series") + "input").sendKeys("19999");
    browser.awaitText(card("series") + "tbody", "19999 20000");
  }

  @Tag("slow")
  @Test
  void aDatasetIsReadAgainFoundAgainAndDeleted(@TempDir Path folder) throws IOException {
    drop(Files.writeString(folder.resolve("codes.csv"), "zip,rent\n10115,900\n20095,800\n"));
    browser.find("#upload summary").click();
    browser.find("#upload input").sendKeys("text=zip", Keys.ENTER);
    browser.awaitText("#dataset th", "text");

    browser.forgetStorage();
    open(WIDE);
    new Select(browser.find("#stored")).selectByIndex(1);
    browser.awaitText("#dataset", "10115");
    String id = browser.find("#dataset code").getText().split("\"")[3];
    browser.script("window.confirm = () => true");
    browser.find("#dataset").findElement(By.xpath(".//button[starts-with(., 'Delete')]")).click();
    browser.until("the chip to go", () -> browser.all("#chips [name=codes]").isEmpty());
    api.get("/api/v1/datasets/" + id).expect(404);
  }

  @Tag("slow")
  @Test
  void rowNumbersAreNoAsset(@TempDir Path folder) throws IOException {
    String asR = ",day,A,B\n1,2024-01-03,9,20\n2,2024-01-02,11,19\n3,2024-01-01,10,21\n";
    drop(Files.writeString(folder.resolve("closes.csv"), asR));
    browser.find("#start").click();
    awaitEditor("closes[[\"day\", \"A\", \"B\"]]");
    browser.awaitText("#state", "Optimal");
  }

  @Tag("slow")
  @ParameterizedTest(name = "{0} {1}")
  @CsvSource({
    "tables/penguins.csv, sex, Actual against fitted",
    "tables/Hitters.csv, Lasso path, Path",
    "tables/supermarket_sales.xlsx, 0.9 quantile, Actual against fitted",
    "regression/diabetes.csv, Least-squares, Actual against fitted",
    "libsvm/heart_scale, Logistic, Actual against fitted",
    "tables/stock_prices.csv, Volatility, Frontier",
    "portfolio/djia.csv, Build a portfolio, Frontier"
  })
  void everyStarterSolves(String file, String option, String picture) throws IOException {
    drop(Shared.path("data/" + file));
    choose(option);
    browser.find("#start").click();
    browser.awaitText("#state", "Optimal");
    assertThat(browser.find(card(picture) + "canvas").getSize().width).isGreaterThan(200);
    browser.screenshot("starter-" + option.replace(' ', '-'));
  }
}
