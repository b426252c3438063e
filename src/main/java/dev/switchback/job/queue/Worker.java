package dev.switchback.job.queue;

import dev.switchback.dataset.DatasetAccess;
import dev.switchback.formula.array.Meter;
import dev.switchback.job.state.ActiveRun;
import dev.switchback.job.state.JobStore;
import dev.switchback.job.state.SavedWork;
import dev.switchback.job.state.UnfinishedJob;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.ProblemReader;
import dev.switchback.remote.table.RemoteFailure;
import dev.switchback.solve.Solution;
import dev.switchback.store.Outage;
import dev.switchback.web.ApiException;
import dev.switchback.web.MemoryBudget;
import java.util.Objects;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/** Makes one attempt at a job, on the thread that the queue gives it. */
@Component
class Worker {
  private static final Logger LOG = LoggerFactory.getLogger(Worker.class);

  private final JobStore store;
  private final Admission admission;
  private final JobOutcomes outcomes;
  private final ProblemReader reader;
  private final DatasetAccess datasets;
  private final MemoryBudget budget;
  private final SavedWork saved;

  Worker(
      JobStore store,
      Admission admission,
      JobOutcomes outcomes,
      ProblemReader reader,
      DatasetAccess datasets,
      MemoryBudget budget,
      SavedWork saved) {
    this.store = store;
    this.admission = admission;
    this.outcomes = outcomes;
    this.reader = reader;
    this.datasets = datasets;
    this.budget = budget;
    this.saved = saved;
  }

  /** Returns when the job has ended, or is for someone else, or has to wait for memory. */
  void attempt(ActiveRun run) throws InterruptedException {
    UnfinishedJob job = store.unfinished(run.attempt().jobId()).orElse(null);
    if (job == null) {
      return;
    }
    try {
      // The job may have been accepted by a process with more memory.
      budget.checkEverFits(job.memory());
    } catch (ApiException tooLarge) {
      if (outcomes.start(run, job)) {
        outcomes.fail(run.attempt(), "Its worker is too small. " + tooLarge.getMessage());
      }
      return;
    }
    Optional<Admission.Permit> admitted = admission.admit(job, run);
    if (admitted.isPresent()) {
      try (Admission.Permit permit = admitted.get()) {
        if (outcomes.start(run, job)) {
          work(run, job, permit);
        }
      }
    }
  }

  private void work(ActiveRun run, UnfinishedJob job, Admission.Permit permit) {
    try (WorkerMonitor monitor = new WorkerMonitor(run, job, saved, outcomes, budget)) {
      Solution solution = null;
      try {
        solution = permit.problem(() -> build(run, job)).solve(monitor);
        monitor.endSolve();
      } catch (RuntimeException e) {
        // An engine may refuse to go on without memory that is only taken at present.
        if (monitor.shortfall().isEmpty()) {
          throw e;
        }
      }
      if (monitor.shortfall().isPresent()) {
        outcomes.waitForMemory(run.attempt(), monitor.shortfall().get());
      } else {
        outcomes.finish(run, Objects.requireNonNull(solution));
      }
    } catch (OutOfMemoryError e) {
      outcomes.interrupt(run.attempt(), "ran out of memory");
    } catch (Meter.Stopped e) {
      outcomes.stopped(run.attempt());
    } catch (RemoteFailure e) {
      outcomes.fail(run.attempt(), String.valueOf(e.getMessage()));
    } catch (ProblemException | ApiException e) {
      outcomes.fail(
          run.attempt(), "Its worker refused what was accepted before. " + e.getMessage());
    } catch (RuntimeException | Error e) {
      if (Outage.behind(e).isPresent()) {
        outcomes.handBack(run.attempt());
        return;
      }
      LOG.error("The solver failed", e);
      outcomes.fail(
          run.attempt(),
          "The solver failed. The service's log has the cause, under this job's id.");
    }
  }

  private OpenProblem build(ActiveRun run, UnfinishedJob job) {
    byte[] text = store.problem(job.id()).orElseThrow(() -> ApiException.notFound("job", job.id()));
    // A cancelled job with saved work is compiled all the same, for the sake of its best point.
    boolean resumes = job.fence() > 0 && saved.exists(job.id());
    return reader
        .accepted(() -> !resumes && run.cancelled())
        .read(text, datasets.of(job.tenant()))
        .open();
  }
}
