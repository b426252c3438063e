package dev.switchback.job;

import dev.switchback.job.queue.JobOutcomes;
import dev.switchback.job.queue.PreparedProblemCache;
import dev.switchback.job.state.Job;
import dev.switchback.job.state.JobState;
import dev.switchback.job.state.JobStore;
import dev.switchback.solve.Progress;
import dev.switchback.web.ApiException;
import dev.switchback.web.Bodies;
import dev.switchback.web.Page;
import dev.switchback.web.Paging;
import dev.switchback.web.Tenant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** A tenant's way to its own jobs. Every method refuses the id of anyone else's. */
@Component
class Jobs {
  private final JobStore store;
  private final QueuedCancellation queued;
  private final JobOutcomes outcomes;
  private final PreparedProblemCache prepared;
  private final Bodies bodies;

  Jobs(
      JobStore store,
      QueuedCancellation queued,
      JobOutcomes outcomes,
      PreparedProblemCache prepared,
      Bodies bodies) {
    this.store = store;
    this.queued = queued;
    this.outcomes = outcomes;
    this.prepared = prepared;
    this.bodies = bodies;
  }

  Job get(Tenant tenant, String id) {
    bodies.reserveForReply(checkOwner(tenant, id).resultBytes());
    return store.find(id).orElseThrow(() -> notFound(id));
  }

  Page<Job> list(Tenant tenant, @Nullable JobState state, Paging paging) {
    return paging.page(store.list(tenant, state, paging), Job::id);
  }

  Job withResult(Tenant tenant, String id) {
    Job job = get(tenant, id);
    if (job.result() != null) {
      return job;
    }
    throw ApiException.conflict(
        job.state().hasEnded()
            ? "The job ended as %s before it had a result. Post the problem again."
                .formatted(job.state())
            : "The job is %s and has no result yet. Wait for it with GET /api/v1/jobs/%s?wait=60."
                .formatted(job.state(), id));
  }

  byte[] problem(Tenant tenant, String id) {
    bodies.reserveForReply(checkOwner(tenant, id).problemBytes());
    return store.problem(id).orElseThrow(() -> notFound(id));
  }

  List<Progress> trace(Tenant tenant, String id) {
    checkOwner(tenant, id);
    return store.trace(id);
  }

  Job cancel(Tenant tenant, String id) {
    checkOwner(tenant, id);
    outcomes.cancel(id);
    prepared.drop(id);
    queued.conclude(id);
    return get(tenant, id);
  }

  void delete(Tenant tenant, String id) {
    checkOwner(tenant, id);
    outcomes.delete(id);
    prepared.drop(id);
  }

  private JobStore.Sizes checkOwner(Tenant tenant, String id) {
    return store.sizes(tenant, id).orElseThrow(() -> notFound(id));
  }

  private static ApiException notFound(String id) {
    return ApiException.notFound("job", id);
  }
}
