package dev.switchback.problem.json;

import dev.switchback.problem.CompileBudget;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.Fault;
import dev.switchback.problem.Memory;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.SizeLimits;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.fault.Origin;
import dev.switchback.problem.fault.Words;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What the reading of one document shares.
 *
 * @param datasetIds the datasets that it has referred to so far
 * @param warnings for the result and the validation
 */
public record Reading(
    SizeLimits limits,
    CompileBudget budget,
    Datasets datasets,
    Faults faults,
    Set<String> datasetIds,
    Set<String> warnings) {
  public Reading(SizeLimits limits, CompileBudget budget, Datasets datasets) {
    this(limits, budget, datasets, new Faults(), new LinkedHashSet<>(), new LinkedHashSet<>());
  }

  /** Records a fault if the memory is past a limit. */
  public void checkMemory(Memory memory) {
    excess(memory, Runtime.getRuntime().maxMemory())
        .ifPresent(detail -> faults.addTooLarge("", "This " + detail));
  }

  /** The same for a model, with the place of its largest statement. */
  public void checkMemory(Memory memory, Origin largest) {
    excess(memory, budget.heapBytes())
        .map(detail -> "This line is the largest part of a model that " + detail)
        .map(detail -> new Fault(largest.pointer(), detail, largest.line(), largest.column()))
        .ifPresent(
            fault ->
                faults.addAll(
                    "", new ProblemException(ProblemException.Kind.TOO_LARGE, List.of(fault))));
  }

  private Optional<String> excess(Memory memory, long heap) {
    if (memory.totalBytes() <= limits.memoryBytes() && memory.heapBytes() <= heap) {
      return Optional.empty();
    }
    return Optional.of(
        "needs about %s on the heap and %s off it. The limits are %s in all, and %s on the heap. Use fewer rows or variables, or give the service more memory."
            .formatted(
                Words.megabytes(memory.heapBytes()),
                Words.megabytes(memory.offHeapBytes()),
                Words.megabytes(limits.memoryBytes()),
                Words.megabytes(heap)));
  }
}
