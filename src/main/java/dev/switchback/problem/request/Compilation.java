package dev.switchback.problem.request;

import dev.switchback.formula.FormulaCompiler;
import dev.switchback.linalg.sparse.PatternMemo;
import dev.switchback.model.FormulaInput;
import dev.switchback.model.Formulation;
import dev.switchback.model.data.DataValue;
import dev.switchback.problem.Memory;
import dev.switchback.problem.json.Json;
import dev.switchback.problem.json.Node;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A model's text, parsed once, with all that was computed from its last data. The next request for
 * the same text computes only what depends on data that has changed. So a change of shapes, labels
 * or signs needs no case of its own: whatever depends on them is computed again.
 */
public final class Compilation implements AutoCloseable {
  private final String text;
  private final boolean mirrorDescent;
  private final boolean level;
  private final boolean sensitivity;
  private final Formulation formulation;
  private final PatternMemo patterns = new PatternMemo();
  private Map<String, Written> last = Map.of();

  private record Written(Json json, DataValue value) {}

  /** Keeps one model's compilation between requests. Whoever takes it owns it. */
  public interface Cache {
    @Nullable Compilation take();

    /** Takes over the compilation, which holds about so much memory. */
    void put(Compilation compilation, Memory memory);
  }

  private Compilation(FormulaInput input) {
    text = input.text();
    mirrorDescent = input.mirrorDescent();
    level = input.level();
    sensitivity = input.sensitivity();
    formulation = FormulaCompiler.compile(input);
  }

  /** The cache's compilation if it is of this input's text, and otherwise a new one. */
  static Compilation of(FormulaInput input, @Nullable Cache cache) {
    Compilation kept = cache == null ? null : cache.take();
    if (kept != null) {
      if (kept.text.equals(input.text())
          && kept.mirrorDescent == input.mirrorDescent()
          && kept.level == input.level()
          && kept.sensitivity == input.sensitivity()) {
        return kept;
      }
      kept.close();
    }
    return new Compilation(input);
  }

  PatternMemo patterns() {
    return patterns;
  }

  Formulation formulation() {
    return formulation;
  }

  /**
   * The same data, with the last request's own object for each value that is written as it was
   * then. The formulation knows unchanged data by its identity.
   */
  Map<String, DataValue> share(Map<String, DataValue> data, Node written) {
    Map<String, Written> now = new HashMap<>();
    Map<String, DataValue> shared = new LinkedHashMap<>();
    data.forEach(
        (name, value) -> {
          Json json = written.member(name).json();
          Written before = last.get(name);
          Written kept =
              before != null && same(before.json(), json) ? before : new Written(json, value);
          now.put(name, kept);
          shared.put(name, kept.value());
        });
    last = now;
    return shared;
  }

  /** The order of members counts, since it is that of a table's columns. */
  private static boolean same(@Nullable Json a, @Nullable Json b) {
    if (a instanceof Json.Items first && b instanceof Json.Items second) {
      return Arrays.equals(first.numbers(), second.numbers())
          && same(first.others(), second.others());
    }
    if (a instanceof Json.Members first && b instanceof Json.Members second) {
      return List.copyOf(first.byName().keySet()).equals(List.copyOf(second.byName().keySet()))
          && same(
              first.byName().values().toArray(Json[]::new),
              second.byName().values().toArray(Json[]::new));
    }
    return Objects.equals(a, b);
  }

  private static boolean same(@Nullable Json[] a, @Nullable Json[] b) {
    return a.length == b.length && IntStream.range(0, a.length).allMatch(k -> same(a[k], b[k]));
  }

  @Override
  public void close() {
    formulation.close();
  }
}
