package dev.switchback.job;

import dev.switchback.Internal;
import dev.switchback.dataset.DatasetAccess;
import dev.switchback.job.callback.Callbacks;
import dev.switchback.job.events.Followers;
import dev.switchback.job.queue.JobQueue;
import dev.switchback.job.queue.PreparedProblem;
import dev.switchback.job.queue.PreparedProblemCache;
import dev.switchback.job.state.Job;
import dev.switchback.job.state.JobSettings;
import dev.switchback.job.state.JobStore;
import dev.switchback.problem.ProblemDraft;
import dev.switchback.problem.ProblemReader;
import dev.switchback.store.Ids;
import dev.switchback.tenant.FairShare;
import dev.switchback.tenant.Quotas;
import dev.switchback.web.ApiException;
import dev.switchback.web.Tenant;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import java.time.Instant;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Component;
import org.springframework.transaction.support.TransactionTemplate;

/** Turns a posted problem into a stored, queued job, or refuses it and leaves nothing. */
@Component
@Internal
public class Submissions {
  private static final Pattern KEY = Pattern.compile("[ -~]{1,255}");

  private final ProblemReader reader;
  private final DatasetAccess datasets;
  private final ProblemChecker checker;
  private final PreparedProblemCache prepared;
  private final JobStore store;
  private final JobQueue queue;
  private final TransactionTemplate transactions;
  private final JobSettings settings;
  private final Quotas quotas;
  private final Callbacks callbacks;
  private final Followers followers;

  Submissions(
      ProblemReader reader,
      DatasetAccess datasets,
      ProblemChecker checker,
      PreparedProblemCache prepared,
      JobStore store,
      JobQueue queue,
      TransactionTemplate transactions,
      JobSettings settings,
      Quotas quotas,
      Callbacks callbacks,
      Followers followers) {
    this.reader = reader;
    this.datasets = datasets;
    this.checker = checker;
    this.prepared = prepared;
    this.store = store;
    this.queue = queue;
    this.transactions = transactions;
    this.settings = settings;
    this.quotas = quotas;
    this.callbacks = callbacks;
    this.followers = followers;
  }

  /** Answers a submission: at once, or when its job has ended or the wait is over. */
  public Object answer(
      Tenant tenant, HttpServletRequest request, @Nullable Double wait, Supplier<Job> submit) {
    String prefix = request.getContextPath() + JobController.PATH + "/";
    String accept = request.getHeader(HttpHeaders.ACCEPT);
    return followers.awaitNew(
        tenant,
        submit,
        wait,
        latest ->
            JobController.reply(
                ResponseEntity.status(
                        wait == null ? HttpStatus.ACCEPTED : JobController.statusOf(latest))
                    .location(URI.create(prefix + latest.id())),
                latest,
                accept));
  }

  public Job submit(Tenant tenant, Submission submission, @Nullable String idempotencyKey) {
    JobStore.Receipt receipt = idempotencyKey == null ? null : receipt(idempotencyKey, submission);
    // If a concurrent request with the same key is stored first, the second lookup finds its job.
    return earlier(tenant, receipt)
        .or(() -> create(tenant, submission, receipt))
        .or(() -> earlier(tenant, receipt))
        .orElseThrow(
            () ->
                ApiException.conflict(
                    "The job of this Idempotency-Key was just deleted. Send it again."));
  }

  private static JobStore.Receipt receipt(String key, Submission submission) {
    if (!KEY.matcher(key).matches()) {
      throw ApiException.unreadable(
          "Idempotency-Key must be 1 to 255 printable ASCII characters. A UUID serves well.");
    }
    return new JobStore.Receipt(key, submission.digest().get());
  }

  private Optional<Job> earlier(Tenant tenant, JobStore.@Nullable Receipt receipt) {
    JobStore.Earlier first =
        receipt == null ? null : store.findByKey(tenant, receipt.key()).orElse(null);
    if (receipt == null || first == null) {
      return Optional.empty();
    }
    if (!Arrays.equals(first.digest(), receipt.digest())) {
      throw ApiException.invalid(
          "",
          "This Idempotency-Key belongs to job %s, whose problem differs. Use a new key for each problem."
              .formatted(first.id()));
    }
    return store.find(first.id());
  }

  private Optional<Job> create(
      Tenant tenant, Submission submission, JobStore.@Nullable Receipt receipt) {
    Posted posted = submission.posted();
    Submission.Source source = submission.source();
    byte[] text = submission.json();
    // Before the work of checking, and again when the job is stored.
    checkRoom(tenant, text);
    ProblemDraft draft =
        reader.read(text, datasets.of(tenant), source == null ? null : source.call());
    Optional<PreparedProblem> built;
    try (draft) {
      callbacks.check(tenant, draft.callback());
      built = checker.check(draft);
    }
    Job job =
        Job.queued(
            Ids.next(),
            draft.name(),
            Instant.ofEpochMilli(System.currentTimeMillis()),
            posted.datasets(),
            source == null ? null : source.version(),
            draft.callback());
    built.ifPresent(loaded -> prepared.put(job.id(), loaded));
    boolean stored = false;
    try {
      stored =
          Boolean.TRUE.equals(
              transactions.execute(each -> insert(tenant, job, submission, draft, receipt)));
    } finally {
      if (stored) {
        posted.keep();
      } else {
        prepared.drop(job.id());
      }
    }
    queue.wake();
    return stored ? Optional.of(job) : Optional.empty();
  }

  private boolean insert(
      Tenant tenant,
      Job job,
      Submission submission,
      ProblemDraft draft,
      JobStore.@Nullable Receipt receipt) {
    byte[] text = submission.json();
    quotas.lock(tenant);
    checkRoom(tenant, text);
    if (submission.source() != null) {
      submission.source().hold().run();
    }
    if (!store.insert(tenant, job, text, draft.memory(), receipt)) {
      return false;
    }
    Set<String> held = new HashSet<>(draft.datasetIds());
    if (job.datasets() != null) {
      held.addAll(job.datasets().values());
    }
    datasets.hold(tenant, held, job.id());
    queue.add(job);
    return true;
  }

  private void checkRoom(Tenant tenant, byte[] text) {
    quotas.checkStored(tenant, text.length);
    Map<Tenant, Integer> queued = store.countQueued();
    quotas.checkQueued(tenant, queued.getOrDefault(tenant, 0));
    if (!FairShare.admits(queued, tenant, settings.maxQueue())) {
      throw ApiException.busy(
          "The queue holds its limit of %s jobs (switchback.max-queue). Try again soon."
              .formatted(settings.maxQueue()));
    }
  }
}
