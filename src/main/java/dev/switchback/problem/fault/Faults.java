package dev.switchback.problem.fault;

import dev.switchback.problem.Fault;
import dev.switchback.problem.ProblemException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/** Collects a document's faults, so that the user hears of all of them at once. */
public final class Faults {
  private static final int MOST = 100;

  private final Set<Fault> faults = new LinkedHashSet<>();
  private boolean tooLarge;
  private boolean more;

  public void add(String pointer, String detail) {
    add(new Fault(pointer, detail));
  }

  private void add(Fault fault) {
    if (faults.size() < MOST) {
      faults.add(fault);
    } else {
      more = true;
    }
  }

  public void addTooLarge(String pointer, String detail) {
    tooLarge = true;
    add(pointer, detail);
  }

  /** Adds the faults of a refusal whose pointers are relative to {@code base}. */
  public void addAll(String base, ProblemException refusal) {
    tooLarge |= refusal.kind() == ProblemException.Kind.TOO_LARGE;
    refusal.faults().forEach(fault -> add(fault.under(base)));
  }

  /** The step's value, or nothing once the faults of its refusal are recorded. */
  public <T> Optional<T> attempt(Supplier<T> step) {
    try {
      return Optional.of(step.get());
    } catch (ProblemException refusal) {
      addAll("", refusal);
      return Optional.empty();
    }
  }

  /** The step's value. If it is refused, its faults are thrown with those found before. */
  public <T> T require(Supplier<T> step) {
    return attempt(step).orElseThrow(this::refusal);
  }

  public boolean any() {
    return !faults.isEmpty();
  }

  /** Whether further faults would go unlisted, so that looking for them is a waste. */
  public boolean full() {
    return more;
  }

  public boolean tooLarge() {
    return tooLarge;
  }

  public ProblemException refusal() {
    List<Fault> listed = new ArrayList<>(faults);
    if (more) {
      listed.add(
          new Fault("", "There are more than " + MOST + " faults. Fix these, and try again."));
    }
    return new ProblemException(
        tooLarge ? ProblemException.Kind.TOO_LARGE : ProblemException.Kind.INVALID, listed);
  }

  public void throwIfAny() {
    if (any()) {
      throw refusal();
    }
  }
}
