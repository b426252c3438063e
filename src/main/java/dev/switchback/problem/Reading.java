package dev.switchback.problem;

import dev.switchback.problem.fault.Faults;
import java.util.LinkedHashSet;
import java.util.Set;

/**
 * What the reading of one document shares.
 *
 * @param datasetIds the datasets that it has referred to so far
 */
record Reading(SizeLimits limits, Datasets datasets, Faults faults, Set<String> datasetIds) {
  Reading(SizeLimits limits, Datasets datasets) {
    this(limits, datasets, new Faults(), new LinkedHashSet<>());
  }
}
