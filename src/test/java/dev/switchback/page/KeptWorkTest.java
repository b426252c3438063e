package dev.switchback.page;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.SampleJobs;
import dev.switchback.TestService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;

/** The page loses nothing that was typed, and keeps out of the way. */
@Tag("slow")
class KeptWorkTest extends PageFixture {
  private static final Path DELIVERIES = Path.of("examples/deliveries.csv");

  private static void restore(String words) {
    browser
        .until(
            "an earlier draft with " + words,
            () ->
                browser.all("#drafts option").stream()
                    .filter(option -> option.getText().contains(words))
                    .findFirst()
                    .orElse(null))
        .click();
    awaitEditor(words);
  }

  @Test
  void aModelTypedKeyByKeyStaysAsItWasTyped() throws IOException {
    String model =
        """
        let A = [[1, 2], [3, 4]].T
        let turn = pi
        variable x[2] >= 0, <= inf
        minimize sum(x)
        subject to
        sum: A[0] @ x >= turn
        output o = A.T
        """;
    open(WIDE);
    browser.drop(DELIVERIES);
    browser.awaitText("#dataset", "deliveries.csv");
    write("");
    for (String key : model.split("")) {
      if (key.equals("\n")) {
        browser.awaitFrames();
      }
      browser.type(key);
    }
    assertThat(editorText()).isEqualTo(model);
    browser.find("#solve").click();
    // π / 3
    browser.awaitText("#figures", "1.04719");
  }

  @Test
  void aReplacedDraftComesBackWithItsParametersAndTable(@TempDir Path folder) throws IOException {
    String mine = "# mine\nparameter k = 1\nvariable x\nminimize abs(x - k * sum(t.km))";
    open(WIDE);
    browser.drop(Files.writeString(folder.resolve("t.csv"), "km,stops\n1,1\n2,5\n"));
    browser.awaitText("#chips", "2 × 2");
    write(mine);
    browser.find("#parameters input").sendKeys("7");
    browser.drop(Files.writeString(folder.resolve("t.csv"), "km,stops\n1,1\n2,5\n9,3\n"));
    browser.awaitText("#chips", "3 × 2");
    browser.find("#start").click();
    browser.awaitText("#state", "Optimal");
    pickExample("depot", "flood plain");
    restore("Median fit");

    // Of the two drafts with my text, the older has the first table.
    browser.find("#drafts").findElement(By.xpath("(.//option[contains(., 'mine')])[2]")).click();
    awaitEditor(mine);
    browser.find("#solve").click();
    browser.awaitText(".scalars", "21");
  }

  @Test
  void tabsKeepTheirOwnDraftsAndThatOfTheLastReleaseOpens() {
    open(WIDE);
    browser.forgetStorage();
    browser.script(
        "localStorage['switchback.draft /'] = JSON.stringify({text: '# old', data: {}, settings: {}, options: {}})");
    open(WIDE);
    assertThat(editorText()).isEqualTo("# old");
    write("# first tab");
    browser.inAnotherTab(
        () -> {
          open(WIDE);
          assertThat(editorText()).isEqualTo("# first tab");
          write("# second tab");
          browser.awaitText("#drafts", "first tab");
        });
    open(WIDE);
    assertThat(editorText()).isEqualTo("# first tab");
    restore("second tab");
  }

  @Test
  void aSavedModelIsOpenedAgainWithItsTableAndParameter() {
    String model = "# trips\nparameter k = 1\nvariable x\nminimize abs(x - k * len(deliveries.km))";
    open(WIDE);
    browser.drop(DELIVERIES);
    browser.awaitText("#dataset", "60 rows");
    write(model);
    browser.find("#parameters input").sendKeys("3");
    browser.find("#save").click();
    browser.find("#model-name").sendKeys("from-the-page", Keys.ENTER);
    browser.awaitText("#feedback", "version 1 of from-the-page");

    browser.forgetStorage();
    open(WIDE);
    browser.find("#models [value=from-the-page]").click();
    awaitEditor(model);
    browser.find("#solve").click();
    browser.awaitText(".scalars", "180");
    api.delete("/api/v1/models/from-the-page").expect(204);
  }

  @Test
  void aRenamedTableIsRenamedInTheModel() {
    open(WIDE);
    browser.drop(DELIVERIES);
    WebElement name = browser.find("#dataset .menu input");
    String model =
        "# deliveries\nvariable x\nminimize abs(x - mean(%s.km))\nsubject to deliveries: x >= 0";
    write(model.formatted("deliveries"));
    name.sendKeys(Keys.chord(Keys.CONTROL, "a"), "trips", Keys.ENTER);
    awaitEditor(model.formatted("trips"));
    browser.find("#solve").click();
    browser.awaitText("#state", "Optimal");
  }

  @Test
  void onAPhoneWithAKeyEveryJobCanBeReached() throws IOException {
    String key = "a-key-for-the-phone-test";
    try (TestService service =
        TestService.start(Database.SQLITE.newStore(), "switchback.api-keys=ada:" + key)) {
      Api ada = service.api().withKey(key);
      IntStream.range(0, 13)
          .forEach(k -> ada.solve(SampleJobs.SMALL.replace("triangle", "job " + k)));
      browser.open(service.api(), "/", NARROW);
      browser.find("#key-cancel").click();
      browser.find("#locked");
      assertThat(browser.find("body").getText()).doesNotContain("Authorization");
      browser.screenshot("phone-locked");
      browser.find("#unlock").click();
      browser.find("#key").sendKeys(key, Keys.ENTER);

      browser.find("#older").click();
      assertThat(browser.awaitText("#recent", "job 0")).doesNotContain("job 1");
      browser.find("#recent a").click();
      browser.awaitText("#figures", "Objective");
      browser.awaitFrames();
      assertThat(
              (Number)
                  browser.script(
                      "return Math.round(document.getElementById('job-pane').getBoundingClientRect().top)"))
          .matches(top -> top.intValue() >= 0 && top.intValue() < 470);
      browser.screenshot("phone-answer");

      browser.doubleClick("#solve");
      browser.find("#state.good");
      assertThat(ada.get(SampleJobs.JOBS).json().path("items")).hasSize(14);
      browser.forgetStorage();
      browser.leave();
    }
  }

  @Test
  void aRefusalDoesNotSendThePagesUserToCurl(@TempDir Path folder) throws IOException {
    open(WIDE);
    browser.drop(Files.writeString(folder.resolve("cut.mps"), "NAME cut\nROWS\n N cost\n"));
    assertThat(browser.awaitText("#upload", "ENDATA")).doesNotContain("curl");
  }

  @Test
  void swaggerUiPostsAModelOfSeveralLinesWithAFile() throws IOException {
    String operation = "#operations-Jobs-submitJob ";
    String answer = operation + ".live-responses-table";
    browser.open(api, "/swagger-ui.html", WIDE);
    browser.find(operation + ".opblock-summary-control").click();
    browser.find(operation + ".try-out__btn").click();
    browser.find(operation + ".body-param-content-type [value='multipart/form-data']").click();
    WebElement model = browser.find(operation + "[data-property-name=model] textarea");
    browser.find(operation + ".execute").click();
    // √5, the untouched form's optimum.
    browser.awaitText(answer, "2.23606");

    model.sendKeys(
        Keys.chord(Keys.CONTROL, "a"),
        "variable x\nminimize abs(x - 7)\noutput n = len(deliveries.km)");
    browser.find(operation + ".execute").click();
    assertThat(browser.awaitText(answer, "422")).doesNotContain("Undocumented");

    browser.find(operation + "[data-property-name=files] .json-schema-form-item-add").click();
    browser.find(operation + "input[type=file]").sendKeys(DELIVERIES.toAbsolutePath().toString());
    browser.find(operation + ".execute").click();
    assertThat(browser.awaitText(answer, "OPTIMAL"))
        .contains("\"n\": " + (Files.readAllLines(DELIVERIES).size() - 1));
    browser.screenshot("swagger-form");
    // Swagger UI says so of any list of files, and then uses its file field.
    assertThat(browser.complaints())
        .allMatch(line -> line.contains("JsonSchema_string_binary") || line.contains("422"));
  }
}
