package dev.switchback.job;

import dev.switchback.Internal;
import dev.switchback.job.queue.PreparedProblem;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemDraft;
import dev.switchback.web.ApiException;
import dev.switchback.web.MemoryBudget;
import dev.switchback.web.MemoryPlan;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.springframework.stereotype.Component;

/**
 * Builds a posted problem to find the faults that only its numbers show. While running jobs hold
 * the memory, one problem at a time is built beyond the budget: its job must be able to queue.
 */
@Component
@Internal
public class ProblemChecker {
  private static final int MOST_WAITING = 16;
  private static final int WAIT_SECONDS = 30;

  private final MemoryBudget budget;
  private final MemoryPlan plan;
  private final Semaphore overdraft = new Semaphore(1, true);

  ProblemChecker(MemoryBudget budget, MemoryPlan plan) {
    this.plan = plan;
    this.budget = budget;
  }

  /** Checks the problem, and returns it built if it lies within the budget. */
  Optional<PreparedProblem> check(ProblemDraft draft) {
    try (draft) {
      budget.checkEverFits(draft.memory());
      Optional<PreparedProblem> loaded = withinBudget(draft);
      if (loaded.isEmpty()) {
        beyondBudget(draft).close();
      }
      return loaded;
    }
  }

  /** Checks the problem, and reads something from it. */
  public <T> T inspect(ProblemDraft draft, Function<OpenProblem, T> reader) {
    try (draft) {
      budget.checkEverFits(draft.memory());
      try (PreparedProblem loaded = withinBudget(draft).orElseGet(() -> beyondBudget(draft))) {
        return reader.apply(loaded.problem());
      }
    }
  }

  private Optional<PreparedProblem> withinBudget(ProblemDraft draft) {
    return budget
        .tryReserve(draft.memory())
        .map(lease -> PreparedProblem.of(draft::open, lease::close));
  }

  private PreparedProblem beyondBudget(ProblemDraft draft) {
    if (draft.memory().offHeapBytes() > plan.checking()) {
      throw ApiException.busy(
          "The container has no room to check this problem beside the work that is running. Try again soon.");
    }
    try {
      if (overdraft.getQueueLength() < MOST_WAITING
          && overdraft.tryAcquire(WAIT_SECONDS, TimeUnit.SECONDS)) {
        return PreparedProblem.of(draft::open, overdraft::release);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw ApiException.busy("Many large problems are waiting to be checked. Try again soon.");
  }
}
