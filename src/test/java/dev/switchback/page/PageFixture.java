package dev.switchback.page;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import dev.switchback.TestService;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.openqa.selenium.support.ui.Select;

/** A browser on the page, with no draft at first. Screenshots go to target/screenshots. */
abstract class PageFixture {
  static final int WIDE = 1400;
  static final int NARROW = 380;

  static Browser browser;
  final Api api = TestService.shared().api();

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
    browser.forgetStorage();
    assertThat(browser.complaints())
        .allMatch(line -> line.matches(".*/api/v1/.* status of (400|401|422) .*"));
    assertThat(browser.all("#notice")).noneMatch(notice -> notice.isDisplayed());
  }

  void open(int width) {
    browser.open(api, "/", width);
    browser.find("#recent li");
  }

  static String editorText() {
    return (String) browser.script("return ace.edit('problem').getValue()");
  }

  static void awaitEditor(String words) {
    browser.until("the editor to hold " + words, () -> editorText().contains(words));
  }

  static void pickExample(String name, String words) {
    new Select(browser.find("#examples")).selectByValue(name);
    awaitEditor(words);
  }

  /** Replaces the editor's text, and leaves the cursor at its end. */
  static void write(String text) {
    browser.script(
        "const editor = ace.edit('problem'); editor.setValue(arguments[0], 1); editor.focus()",
        text);
  }

  static void solve(String text) {
    write(text);
    browser.find("#solve").click();
  }

  /** The pieces of the editor's text that are underlined as faults. */
  static Object underlined() {
    browser.find("#problem .fault");
    return browser.script(
        """
        const {session} = ace.edit('problem');
        return Object.values(session.getMarkers(true)).map(({range}) => session.getTextRange(range))""");
  }

  /** The selector of a value's card. */
  static String card(String title) {
    return ".value[data-name='%s'] ".formatted(title);
  }
}
