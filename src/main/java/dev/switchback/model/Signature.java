package dev.switchback.model;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The names that a model's text takes from outside, and those that it gives back.
 *
 * @param inputs the parameters and the undefined names, with whether the text leaves each without a
 *     value
 * @param values the variables and the outputs
 */
public record Signature(
    Map<String, Boolean> inputs, List<String> values, List<Use> uses, List<Lines> statements) {

  /** A place where the text names an input. */
  public record Use(String input, int line, int column) {}

  /** A statement, with the inputs that it depends on, also through the names that it uses. */
  public record Lines(int first, int last, Set<String> inputs) {}

  /** The inputs that the statements in a line depend on. */
  public Set<String> inputsOf(int line) {
    return statements.stream()
        .filter(each -> each.first() <= line && line <= each.last())
        .flatMap(each -> each.inputs().stream())
        .collect(Collectors.toSet());
  }
}
