package dev.switchback.job.events;

import dev.switchback.job.state.Job;

/** A client whose request stays open while a job runs, without a thread. No method blocks. */
sealed interface Follower permits LongPoll, EventStream {
  /** Whether it would like to hear how the unfinished job stands now. */
  boolean isDue();

  /** Tells it of the job, and returns whether that has ended the request. */
  boolean tell(Job job);

  /** Ends the request, because the job is gone. */
  void lose(String jobId);

  /** Ends the request early, because the service is stopping. */
  void dismiss();

  /** Runs the action when the request is over, as when the client has left. */
  void whenOver(Runnable action);
}
