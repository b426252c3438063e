package dev.switchback.formula;

import static org.assertj.core.api.Assertions.assertThat;

import dev.switchback.formula.syntax.FormulaLimits;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The manual against the code. After a change, -Dreference.write=true writes the page anew. */
class FunctionReferenceTest {
  private static final Path PAGE = Path.of("docs/functions.md");

  @Test
  void theReferenceListsEveryFunctionAsTheCodeDeclaresIt() throws IOException {
    StringBuilder tables = new StringBuilder();
    String group = "";
    for (FormulaCompiler.FunctionInfo function : FormulaCompiler.functions()) {
      if (!function.group().equals(group)) {
        group = function.group();
        tables.append(
            "\n## %s\n\n| Function | Curvature | Gives |\n|---|---|---|\n".formatted(group));
      }
      tables.append(
          "| `%s` | %s | %s |\n"
              .formatted(function.signature(), function.curvature(), function.summary()));
    }
    String page = Files.readString(PAGE);
    String expected = page.substring(0, page.indexOf("\n## ")) + tables;
    if (Boolean.getBoolean("reference.write")) {
      Files.writeString(PAGE, expected);
    }
    assertThat(page).as("%s, which -Dreference.write=true writes", PAGE).isEqualTo(expected);
  }

  @Test
  void theManualStatesTheLimits() throws IOException {
    assertThat(Files.readString(Path.of("docs/formulas.md")))
        .contains(
            IntStream.of(FormulaLimits.LENGTH, FormulaLimits.NESTING, FormulaLimits.DEPTH)
                .mapToObj(limit -> String.format(Locale.ROOT, "| %,d |", limit))
                .toList());
  }
}
