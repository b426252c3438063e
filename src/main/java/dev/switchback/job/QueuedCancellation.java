package dev.switchback.job;

import dev.switchback.dataset.DatasetAccess;
import dev.switchback.job.queue.JobOutcomes;
import dev.switchback.job.state.JobState;
import dev.switchback.job.state.JobStore;
import dev.switchback.job.state.SavedWork;
import dev.switchback.job.state.UnfinishedJob;
import dev.switchback.problem.ProblemDraft;
import dev.switchback.problem.ProblemException;
import dev.switchback.problem.ProblemReader;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.RunLog;
import dev.switchback.web.ApiException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.stereotype.Component;

/**
 * Gives a result to a job that is cancelled between two attempts. No worker may be free, so the
 * request's own thread builds the problem, and solves it for no steps from the saved work.
 */
@Component
class QueuedCancellation {
  private static final Logger LOG = LoggerFactory.getLogger(QueuedCancellation.class);

  private final JobStore store;
  private final SavedWork saved;
  private final ProblemReader reader;
  private final DatasetAccess datasets;
  private final ProblemChecker checker;
  private final JobOutcomes outcomes;

  QueuedCancellation(
      JobStore store,
      SavedWork saved,
      ProblemReader reader,
      DatasetAccess datasets,
      ProblemChecker checker,
      JobOutcomes outcomes) {
    this.store = store;
    this.saved = saved;
    this.reader = reader;
    this.datasets = datasets;
    this.checker = checker;
    this.outcomes = outcomes;
  }

  /** Ends the cancelled job if it is still queued. */
  void conclude(String id) {
    UnfinishedJob job = store.unfinished(id).orElse(null);
    if (job == null || job.state() != JobState.QUEUED) {
      return;
    }
    try {
      byte[] text = store.problem(id).orElseThrow(() -> ApiException.notFound("job", id));
      ProblemDraft draft = reader.read(text, datasets.of(job.tenant()));
      Monitor cancelled = new Cancelled(saved, id, new ArrayList<>(saved.endedRuns(id)));
      outcomes.finishQueued(job, checker.inspect(draft, open -> open.solve(cancelled)));
    } catch (ApiException | ProblemException refusal) {
      LOG.debug("A worker will end the cancelled job {}", id, refusal);
    }
  }

  private record Cancelled(SavedWork saved, String id, List<byte[]> runs)
      implements Monitor, RunLog {
    @Override
    public boolean cancelled() {
      return true;
    }

    @Override
    public byte @Nullable [] resumeFrom() {
      return saved.checkpoint(id, runs.size()).orElse(null);
    }

    @Override
    public boolean reserve(long heapBytes, long offHeapBytes) {
      return false;
    }

    @Override
    public List<byte[]> ended() {
      return List.copyOf(runs);
    }

    @Override
    public RunLog runLog() {
      return this;
    }

    @Override
    public void add(byte[] result) {
      runs.add(result);
    }
  }
}
