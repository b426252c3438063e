package dev.switchback.problem;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Collects a document's faults, so that the user hears of all of them at once. */
final class Faults {
  private static final int MOST = 100;

  private final Set<Fault> faults = new LinkedHashSet<>();
  private boolean tooLarge;
  private boolean more;

  void add(String pointer, String detail) {
    if (faults.size() < MOST) {
      faults.add(new Fault(pointer, detail));
    } else {
      more = true;
    }
  }

  void addTooLarge(String pointer, String detail) {
    tooLarge = true;
    add(pointer, detail);
  }

  /** Adds the faults of a refusal whose pointers are relative to {@code base}. */
  void addAll(String base, ProblemException refusal) {
    tooLarge |= refusal.kind() == ProblemException.Kind.TOO_LARGE;
    refusal.faults().forEach(fault -> add(base + fault.pointer(), fault.detail()));
  }

  boolean any() {
    return !faults.isEmpty();
  }

  /** Whether further faults would go unlisted, so that looking for them is a waste. */
  boolean full() {
    return more;
  }

  boolean tooLarge() {
    return tooLarge;
  }

  ProblemException refusal() {
    List<Fault> listed = new ArrayList<>(faults);
    if (more) {
      listed.add(
          new Fault("", "There are more than " + MOST + " faults. Mend these, and try again."));
    }
    return new ProblemException(
        tooLarge ? ProblemException.Kind.TOO_LARGE : ProblemException.Kind.INVALID, listed);
  }

  void throwIfAny() {
    if (any()) {
      throw refusal();
    }
  }
}
