package dev.switchback.saved;

import dev.switchback.dataset.DatasetAccess;
import dev.switchback.job.queue.Admission;
import dev.switchback.job.state.JobSettings;
import dev.switchback.problem.Memory;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemDraft;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import dev.switchback.problem.fault.Words;
import dev.switchback.problem.request.ProblemFields;
import dev.switchback.problem.request.SavedCall;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Result;
import dev.switchback.solve.RunLog;
import dev.switchback.tenant.TenantSettings;
import dev.switchback.web.ApiException;
import dev.switchback.web.MemoryBudget;
import dev.switchback.web.Tenant;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.springframework.stereotype.Component;

/**
 * Solves a call on its request's own thread, and stores nothing. Such solves have places of their
 * own beside the queue's workers, and give way to a job that waits for their memory.
 */
@Component
class ImmediateSolver {
  private final ProblemReader reader;
  private final DatasetAccess datasets;
  private final MemoryBudget budget;
  private final Admission admission;
  private final Turns turns;
  private final double seconds;

  ImmediateSolver(
      ProblemReader reader,
      DatasetAccess datasets,
      MemoryBudget budget,
      Admission admission,
      SolveSettings settings,
      JobSettings jobs,
      TenantSettings tenants,
      SizeLimits limits) {
    this.reader = reader;
    this.datasets = datasets;
    this.budget = budget;
    this.admission = admission;
    seconds = Math.min(settings.maxSeconds(), limits.seconds());
    turns =
        new Turns(
            Objects.requireNonNullElse(settings.workers(), Math.max(1, jobs.workerCount() / 2)),
            settings.maxWaiting(),
            tenant ->
                tenants
                    .maxRunning(tenant)
                    .map(TenantSettings.Limit::most)
                    .orElse(Integer.MAX_VALUE));
  }

  Result solve(Tenant tenant, Call call, SavedCall saved) {
    if (call.problem().names().contains(ProblemFields.CALLBACK.name())) {
      throw ApiException.invalid(
          "/callback", "Only a job has a callback. Remove it, or post this to the model's /jobs.");
    }
    boolean shortened = call.outlasts(seconds);
    byte[] problem = (shortened ? call.limitedTo(seconds) : call).problem().json();
    enter(tenant);
    try {
      Result result = solve(reader.read(problem, datasets.of(tenant), saved));
      return shortened && result.limit() == Result.Limit.TIME
          ? result.withWarnings(
              List.of(
                  "Solving at once stops after %s s (switchback.solve.max-seconds). For longer, make it a job of the model."
                      .formatted(Words.number(seconds))))
          : result;
    } finally {
      turns.leave(tenant);
    }
  }

  private Result solve(ProblemDraft draft) {
    try (draft;
        Leases leases = new Leases()) {
      if (admission.waitsForOtherWork()) {
        throw ApiException.busy(
            "A queued job waits for the service's memory. Try again soon, or make this a job.");
      }
      leases.held.add(budget.reserve(draft.memory()));
      try (OpenProblem problem = draft.open()) {
        return problem.solve(leases).result();
      }
    }
  }

  private void enter(Tenant tenant) {
    try {
      // A place is free again within the time limit, and a little for compiling.
      if (turns.enter(tenant, Duration.ofMillis((long) (2000 * seconds)))) {
        return;
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    throw ApiException.busy(
        "Too many calls wait to be solved at once (switchback.solve.workers, switchback.solve.max-waiting). Try again soon, or make this a job.");
  }

  /** The memory of one solve. */
  private final class Leases implements Monitor, RunLog, AutoCloseable {
    private final List<MemoryBudget.Lease> held = new ArrayList<>();

    @Override
    public boolean reserve(long heapBytes, long offHeapBytes) {
      return budget.tryReserve(new Memory(heapBytes, offHeapBytes)).map(held::add).orElse(false);
    }

    @Override
    public RunLog runLog() {
      return this;
    }

    @Override
    public List<byte[]> ended() {
      return List.of();
    }

    /** A run has ended, so what its engine asked for beyond the estimate is free. */
    @Override
    public void add(byte[] result) {
      while (held.size() > 1) {
        held.remove(held.size() - 1).close();
      }
    }

    @Override
    public void close() {
      held.forEach(MemoryBudget.Lease::close);
    }
  }
}
