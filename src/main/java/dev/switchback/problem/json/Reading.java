package dev.switchback.problem.json;

import dev.switchback.problem.Datasets;
import dev.switchback.problem.Memory;
import dev.switchback.problem.SizeLimits;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.fault.Words;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * What the reading of one document shares.
 *
 * @param datasetIds the datasets that it has referred to so far
 * @param warnings for the result and the validation
 */
public record Reading(
    SizeLimits limits,
    Datasets datasets,
    Faults faults,
    Set<String> datasetIds,
    Set<String> warnings) {
  public Reading(SizeLimits limits, Datasets datasets) {
    this(limits, datasets, new Faults(), new LinkedHashSet<>(), new LinkedHashSet<>());
  }

  /** Records a fault if the memory is past a limit. */
  public void checkMemory(Memory memory) {
    long heap = Runtime.getRuntime().maxMemory();
    if (memory.totalBytes() > limits.memoryBytes() || memory.heapBytes() > heap) {
      faults.addTooLarge(
          "",
          "This needs about %s on the heap and %s off it. The limits are %s in all, and %s on the heap. Use fewer rows or variables, or give the service more memory."
              .formatted(
                  Words.megabytes(memory.heapBytes()),
                  Words.megabytes(memory.offHeapBytes()),
                  Words.megabytes(limits.memoryBytes()),
                  Words.megabytes(heap)));
    }
  }
}
