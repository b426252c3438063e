package dev.switchback.problem.result;

import dev.switchback.solve.Result;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A result as an .xlsx workbook: a summary, a sheet for each value, and the constraints. */
public final class ResultWorkbook {
  public static final String TYPE =
      "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

  private final Result result;
  private final Sheets sheets;

  private ResultWorkbook(Result result, Sheets sheets) {
    this.result = result;
    this.sheets = sheets;
  }

  /** With a name, the workbook holds that value or constraint alone beside its summary. */
  public static void write(Result result, @Nullable String name, OutputStream out)
      throws IOException {
    Sheets sheets = new Sheets(out, "Summary", "Runs", "Constraints", "Conflict");
    ResultWorkbook workbook = new ResultWorkbook(result, sheets);
    workbook.writeParts(name);
    sheets.finish(workbook.summary());
  }

  private void writeParts(@Nullable String only) {
    List<Result> runs = ResultRows.runs(result);
    if (result.runs() != null) {
      sheets.addReserved("Runs", of(ResultRows::outcomes));
    }
    if (runs.stream().anyMatch(ResultRows::hasPoint)) {
      writeAnswer(only);
    }
    if (runs.stream().anyMatch(run -> any(run.conflict()) || any(run.conflictBounds()))) {
      sheets.addReserved("Conflict", of(ResultRows::conflicts));
    }
  }

  private void writeAnswer(@Nullable String only) {
    Map<String, @Nullable Object> values = result.values();
    // A matrix shares its sheet with the parameters, its rows' keys and the status.
    int room = Sheets.MOST_COLUMNS - 1000;
    if (values != null) {
      values.keySet().stream()
          .filter(name -> only == null || name.equals(only))
          .forEach(name -> sheets.add(name, of(rows -> rows.value(name, room))));
    } else if (only == null) {
      sheets.add("Variables", of(ResultRows::point));
    }
    if (result.constraints().stream().anyMatch(each -> only == null || each.name().equals(only))) {
      sheets.addReserved(
          "Constraints", of(rows -> rows.constraints(name -> only == null || name.equals(only))));
    }
  }

  private Sheets.Table of(Consumer<ResultRows> part) {
    return rows -> part.accept(new ResultRows(result, rows));
  }

  private List<List<Object>> summary() {
    List<List<Object>> lines = new ArrayList<>();
    add(lines, "Status", String.valueOf(result.status()));
    add(lines, "Meaning", meaning());
    add(lines, "Stopped by", result.limit() == null ? null : result.limit().name());
    if (result.runs() != null) {
      add(lines, "Runs", result.runs().size());
    } else if (ResultRows.hasPoint(result)) {
      if (result.parameters() != null) {
        result.parameters().forEach((name, value) -> add(lines, "Parameter " + name, value));
      }
      add(lines, "Objective", result.objective());
      add(lines, "Lower bound", result.lowerBound());
      add(lines, "Upper bound", result.upperBound());
      add(lines, "Gap", result.gap());
      add(lines, "Largest violation", result.maxViolation());
    }
    Result.Certificate certificate = result.certificate();
    if (certificate != null) {
      add(lines, "Proved only within the radius", certificate.radius());
      boolean unchecked = Boolean.FALSE.equals(certificate.checked());
      add(lines, "Proof", unchecked ? "The bound is the word of HiGHS's search." : null);
    }
    add(lines, "Method", result.method().type());
    add(lines, "Seconds", result.seconds());
    result.warnings().forEach(warning -> add(lines, "Warning", warning));
    return lines;
  }

  private @Nullable String meaning() {
    if (result.status() == null) {
      return null;
    } else if (result.runs() != null) {
      return "The status of the first run that is not optimal, if there is one. See the sheet Runs.";
    }
    return switch (result.status()) {
      case OPTIMAL -> "No feasible point is better by more than the gap.";
      case GUARANTEED -> "The method's theorem bounds how far this point is from the optimum.";
      case INFEASIBLE -> "No point meets all the constraints, so there are no values.";
      case UNBOUNDED -> "The objective improves without end, so there are no values.";
      default -> "Not proved. The values are the best point so far, and may break constraints.";
    };
  }

  private static void add(List<List<Object>> lines, String name, @Nullable Object value) {
    if (value != null) {
      lines.add(List.of(name, value));
    }
  }

  private static boolean any(@Nullable Collection<?> items) {
    return items != null && !items.isEmpty();
  }
}
