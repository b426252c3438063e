package dev.switchback.problem;

import dev.switchback.solve.ResolvedMethod;
import dev.switchback.solve.ResolvedReference;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a solve of a valid problem would use. */
public record Validation(
    int variableCount,
    @Nullable List<String> variables,
    ResolvedMethod method,
    ResolvedReference reference,
    @Nullable Double worstCaseSteps,
    long memoryBytes,
    Memory memory,
    List<String> warnings) {

  /** Without warnings. */
  public Validation(
      int variableCount,
      @Nullable List<String> variables,
      ResolvedMethod method,
      ResolvedReference reference,
      @Nullable Double worstCaseSteps,
      long memoryBytes,
      Memory memory) {
    this(
        variableCount,
        variables,
        method,
        reference,
        worstCaseSteps,
        memoryBytes,
        memory,
        List.of());
  }
}
