package dev.switchback.page;

import dev.switchback.Api;
import dev.switchback.Database;
import dev.switchback.Shared;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.StaleElementReferenceException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.WindowType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.support.ui.WebDriverWait;

/** The installed Chromium, headless. It resolves no host name, so it reaches only the service. */
final class Browser implements AutoCloseable {
  private static final Path SCREENSHOTS = Path.of("target", "screenshots");

  private static final String WORDS =
      "return [...document.querySelectorAll('#notice, #upload, #feedback, #job-pane, .swagger-ui .responses-wrapper')].map((part) => part.innerText).join(' ')";

  private final Path downloads = Database.temporaryDirectory();
  private final ChromeDriver driver;

  Browser() {
    ChromeOptions options =
        new ChromeOptions()
            .setBinary(Shared.program("chromium").toFile())
            .addArguments(
                "--headless=new",
                "--no-sandbox",
                "--disable-dev-shm-usage",
                "--no-proxy-server",
                "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
            .setExperimentalOption(
                "prefs", Map.of("download.default_directory", downloads.toString()));
    driver =
        new ChromeDriver(
            new ChromeDriverService.Builder()
                .usingDriverExecutable(Shared.program("chromedriver").toFile())
                .build(),
            options);
  }

  /** Loads the path afresh, in a window of the given width. */
  void open(Api api, String path, int width) {
    leave();
    driver.executeCdpCommand(
        "Emulation.setDeviceMetricsOverride",
        Map.of("width", width, "height", 940, "deviceScaleFactor", 1, "mobile", false));
    driver.get(api.uri(path).toString());
  }

  /** Leaves the page, and forgets its complaints. */
  void leave() {
    driver.get("about:blank");
    complaints();
  }

  void inAnotherTab(Runnable work) {
    String first = driver.getWindowHandle();
    driver.switchTo().newWindow(WindowType.TAB);
    try {
      work.run();
    } finally {
      driver.close();
      driver.switchTo().window(first);
    }
  }

  /** Lets the page draw for a while, as it does between a person's keys. */
  void awaitFrames() {
    driver.executeAsyncScript(
        "const wait = (n) => n ? requestAnimationFrame(() => wait(n - 1)) : arguments[0](); wait(8)");
  }

  /** Two clicks, far enough apart for the first one's request to be answered. */
  void doubleClick(String selector) {
    new Actions(driver).click(find(selector)).pause(Duration.ofMillis(150)).click().perform();
  }

  /** Waits until the value is neither null nor false. */
  <T> T until(String what, Supplier<T> value) {
    return new WebDriverWait(
            driver, Duration.ofSeconds(Long.getLong("browser.seconds", 60)), Duration.ofMillis(50))
        .ignoring(StaleElementReferenceException.class)
        .withMessage(() -> what + ", on a page that reads: " + driver.executeScript(WORDS))
        .until(ignored -> value.get());
  }

  /** Waits for the first element that the selector matches to be visible. */
  WebElement find(String selector) {
    return until(
        selector,
        () -> all(selector).stream().filter(WebElement::isDisplayed).findFirst().orElse(null));
  }

  List<WebElement> all(String selector) {
    return driver.findElements(By.cssSelector(selector));
  }

  /** Waits for an element to show some words, and returns all that it shows. */
  String awaitText(String selector, String words) {
    return until(
        selector + " to show " + words,
        () ->
            all(selector).stream()
                .map(WebElement::getText)
                .filter(text -> text.contains(words))
                .findFirst()
                .orElse(null));
  }

  /** Presses keys on whatever has the focus. */
  void press(Keys key) {
    new Actions(driver).sendKeys(key).perform();
  }

  /** Types on whatever has the focus. */
  void type(String keys) {
    new Actions(driver).sendKeys(keys).perform();
  }

  /** Drags files from outside the browser, and drops them near the top of the page. */
  void drop(Path... paths) {
    List<String> files =
        Stream.of(paths).map(path -> path.toAbsolutePath().normalize().toString()).toList();
    Map<String, Object> data = Map.of("items", List.of(), "files", files, "dragOperationsMask", 1);
    for (String type : List.of("dragEnter", "dragOver", "drop")) {
      driver.executeCdpCommand(
          "Input.dispatchDragEvent", Map.of("type", type, "x", 200, "y", 100, "data", data));
    }
  }

  void clickNearLeftEdge(String selector) {
    WebElement element = find(selector);
    int offset = 2 - element.getSize().width / 2;
    new Actions(driver).moveToElement(element, offset, 0).click().perform();
  }

  Object script(String script, Object... arguments) {
    return driver.executeScript(script, arguments);
  }

  /** A test that skipped has opened no page, and a blank one has no storage. */
  void forgetStorage() {
    script("if (location.origin !== 'null') { localStorage.clear(); sessionStorage.clear() }");
  }

  String downloaded(String name) throws IOException {
    Path file = awaitDownload(name);
    String text = Files.readString(file);
    Files.delete(file);
    return text;
  }

  Path awaitDownload(String name) {
    Path file = downloads.resolve(name);
    until("the download " + name, () -> file.toFile().length() > 0);
    return file;
  }

  /** The errors and warnings in the console since the last call. */
  List<String> complaints() {
    return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
        .map(LogEntry::getMessage)
        .toList();
  }

  void screenshot(String name) throws IOException {
    Files.createDirectories(SCREENSHOTS);
    Files.write(SCREENSHOTS.resolve(name + ".png"), driver.getScreenshotAs(OutputType.BYTES));
  }

  @Override
  public void close() {
    driver.quit();
  }
}
