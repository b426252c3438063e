package dev.switchback.solve;

import org.jspecify.annotations.Nullable;

/** A problem with its method and every constant settled. */
public interface Plan {

  Problem problem();

  ResolvedMethod method();

  ResolvedReference reference();

  /** The most steps that the theorem allows, or null if there is no such bound. */
  @Nullable Double worstCaseSteps();

  /** What the method and its result need beyond the problem's own data. */
  long memoryBytes();
}
