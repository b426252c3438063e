package dev.switchback.job.queue;

import dev.switchback.job.state.ActiveRun;
import dev.switchback.job.state.SavedWork;
import dev.switchback.job.state.Snapshot;
import dev.switchback.job.state.UnfinishedJob;
import dev.switchback.problem.Memory;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Progress;
import dev.switchback.solve.RunLog;
import dev.switchback.web.MemoryBudget;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Connects a solver to its job: cancellation, checkpoints, a sweep's runs and extra memory. */
final class WorkerMonitor implements Monitor, RunLog, AutoCloseable {
  private final ActiveRun run;
  private final UnfinishedJob job;
  private final SavedWork saved;
  private final JobOutcomes outcomes;
  private final ExtraMemory memory;
  private volatile boolean completed;
  private int runNumber;
  private byte @Nullable [] lastCheckpoint;

  WorkerMonitor(
      ActiveRun run,
      UnfinishedJob job,
      SavedWork saved,
      JobOutcomes outcomes,
      MemoryBudget budget) {
    this.run = run;
    this.job = job;
    this.saved = saved;
    this.outcomes = outcomes;
    memory = new ExtraMemory(budget, job, run::cancelled);
    runNumber = job.fence() == 0 ? 0 : saved.countEndedRuns(job.id());
  }

  @Override
  public boolean cancelled() {
    return !completed && (run.cancelled() || memory.shortfall().isPresent());
  }

  /** Ends the solve. Its run is stopped once its result is stored, which is no cancellation. */
  void endSolve() {
    completed = !cancelled();
  }

  @Override
  public void progress(
      Progress progress, List<Progress> trace, Supplier<byte @Nullable []> checkpoint) {
    run.offer(() -> new Snapshot(progress, trace, runNumber, ifChanged(checkpoint.get())));
  }

  private byte @Nullable [] ifChanged(byte @Nullable [] checkpoint) {
    if (checkpoint == null || Arrays.equals(checkpoint, lastCheckpoint)) {
      return null;
    }
    lastCheckpoint = checkpoint;
    return checkpoint;
  }

  @Override
  public byte @Nullable [] resumeFrom() {
    return job.fence() == 0 ? null : saved.checkpoint(job.id(), runNumber).orElse(null);
  }

  @Override
  public boolean reserve(long heapBytes, long offHeapBytes) {
    return memory.reserve(new Memory(heapBytes, offHeapBytes));
  }

  /** The extra memory to wait for in the queue, if the solve had to stop for want of it. */
  Optional<Memory> shortfall() {
    return memory.shortfall();
  }

  @Override
  public RunLog runLog() {
    return this;
  }

  @Override
  public List<byte[]> ended() {
    return runNumber == 0 ? List.of() : saved.endedRuns(job.id());
  }

  @Override
  public void add(byte[] result) {
    // A run that was cut short for want of memory is solved again by the next attempt.
    if (memory.shortfall().isEmpty()) {
      outcomes.endRun(run, runNumber++, result);
      lastCheckpoint = null;
      memory.reuse();
    }
  }

  @Override
  public void close() {
    memory.close();
  }
}
