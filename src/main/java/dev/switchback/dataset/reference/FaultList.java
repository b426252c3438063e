package dev.switchback.dataset.reference;

import dev.switchback.problem.Fault;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.ProblemException.Kind;
import java.util.ArrayList;
import java.util.List;

/** Gathers a reference's faults, so that all are reported at once. */
final class FaultList {
  private static final int MOST = 100;

  private final List<Fault> faults = new ArrayList<>();

  void add(Fault fault) {
    faults.add(fault);
  }

  void attempt(Runnable check) {
    try {
      check.run();
    } catch (ProblemException refusal) {
      faults.addAll(refusal.faults());
    }
    if (faults.size() >= MOST) {
      throwIfAny();
    }
  }

  void throwIfAny() {
    if (!faults.isEmpty()) {
      throw new ProblemException(Kind.INVALID, faults);
    }
  }
}
