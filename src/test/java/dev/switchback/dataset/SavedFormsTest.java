package dev.switchback.dataset;

import static dev.switchback.dataset.Client.cells;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.Api;
import java.nio.charset.Charset;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** One table and one problem, as people and their programs save them. */
class SavedFormsTest {
  private static final String CELLS =
      "Fläche, owner, rent: 38.5, Müller, 610.25; 52, Smith, Jo, 12010.75; -0.25, José, 980";
  private static final List<String> OWNERS = List.of("Müller", "Smith, Jo", "José");
  private static final double[][] NUMBERS = {{38.5, 610.25}, {52, 12010.75}, {-0.25, 980}};

  private final Client client = Client.shared();

  static IntStream seeds() {
    return IntStream.range(0, 150);
  }

  /** Each seed picks every habit independently, so that they are tried together. */
  @ParameterizedTest
  @MethodSource("seeds")
  void aTableReadsTheSame(int seed) {
    Random random = new Random(seed * 0x9E3779B97F4A7C15L);
    String text = new Habits(random).write();
    String encoding = pick(random, "UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "windows-1252");
    boolean marked =
        encoding.equals("UTF-32LE") || (encoding.startsWith("UTF") && random.nextBoolean());
    byte[] file = ((marked ? "\uFEFF" : "") + text).getBytes(Charset.forName(encoding));
    assertThat(cells(client.post(random.nextInt(5) == 0 ? Api.gzip(file) : file, null)))
        .as("%s:%n%s", encoding, text)
        .isEqualTo(CELLS);
  }

  @SafeVarargs
  private static <T> T pick(Random random, T... choices) {
    return choices[random.nextInt(choices.length)];
  }

  /** How one person's program writes a table. */
  private static final class Habits {
    private final Random random;
    private final String delimiter;
    private final DecimalFormat numbers;
    private final boolean quoteAll;
    private final String space;
    private final String ending;

    Habits(Random random) {
      this.random = random;
      delimiter = pick(random, ",", ";", "\t", "|");
      Locale locale = pick(random, Locale.US, Locale.GERMANY);
      DecimalFormatSymbols symbols = DecimalFormatSymbols.getInstance(locale);
      symbols.setGroupingSeparator(
          pick(random, symbols.getGroupingSeparator(), ' ', '\u00A0', '\''));
      numbers =
          new DecimalFormat(
              pick(random, "0.##", "#,##0.##", "#,##0.00;(#,##0.00)", "0.000000E0"), symbols);
      quoteAll = random.nextInt(4) == 0;
      space = pick(random, "", "", " ");
      ending = pick(random, "", "", delimiter);
    }

    String write() {
      List<String> lines = new ArrayList<>();
      String padding = pick(random, "", delimiter + delimiter);
      lines.addAll(
          pick(
              random,
              List.of(),
              List.of("sep=" + delimiter),
              List.of("Rents in 2024" + padding),
              List.of("Rents" + padding, "Exported 2024-05-01" + padding, padding),
              List.of("# a comment")));
      lines.add(row("Fläche", "owner", "rent"));
      for (int i = 0; i < NUMBERS.length; i++) {
        lines.add(row(numbers.format(NUMBERS[i][0]), OWNERS.get(i), numbers.format(NUMBERS[i][1])));
        if (random.nextInt(6) == 0) {
          lines.add(pick(random, "", "  ", delimiter + delimiter));
        }
      }
      String lineEnd = pick(random, "\n", "\r\n", "\r", "\r\r\n");
      return String.join(lineEnd, lines) + lineEnd.repeat(random.nextInt(3));
    }

    private String row(String... cells) {
      return Stream.of(cells)
              .map(cell -> quoteAll || cell.contains(delimiter) ? '"' + cell + '"' : cell)
              .collect(Collectors.joining(space + delimiter + space))
          + ending;
    }
  }

  @ParameterizedTest
  @CsvSource({"windows-1251, Площадь", "GBK, 面积", "Shift_JIS, 面積", "windows-1250, Łódź"})
  void anotherCodePageIsAskedFor(String encoding, String name) {
    byte[] file = (name + ",b\n1,2\n").getBytes(Charset.forName(encoding));
    assertThat(Client.refusal(client.post(file, null), 422))
        .contains("'encoding'")
        .containsPattern(name + "[^\"]*\" in " + encoding);
    assertThat(cells(client.post(file, "encoding=" + encoding))).isEqualTo(name + ", b: 1, 2");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
  void aProblemReadsTheSame(String encoding) {
    String problem =
        """
        {"variables": ["Fläche 面"],
        \t"objective": [{"type": "absolute", "b": [3]}]}
        """;
    for (String text : List.of(problem, "\uFEFF" + problem.replace("\n", "\r\n"), "\r" + problem)) {
      JsonNode job =
          client
              .api()
              .post("/api/v1/jobs?wait=60", text.getBytes(Charset.forName(encoding)))
              .expect(200)
              .json();
      assertThat(job.at("/result/variables/0").asString()).isEqualTo("Fläche 面");
      assertThat(job.at("/result/x/0").doubleValue()).isBetween(3 - 1e-6, 3 + 1e-6);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"1 1:0.5\n-1 2:3\n", "%%MatrixMarket matrix array real general\n1 2\n3\n4\n"})
  void otherTextFormatsReadTheSame(String text) {
    String clean = cells(client.post(text.getBytes(UTF_8), null));
    String saved = "\uFEFF" + text.replace(" ", " \t").replace("\n", " \r\n\r\n");
    assertThat(cells(client.post(saved.getBytes(Charset.forName("UTF-16LE")), null)))
        .isEqualTo(clean);
  }
}
