package dev.switchback.job.events;

import dev.switchback.job.state.Job;
import dev.switchback.web.ApiException;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.springframework.http.ResponseEntity;
import org.springframework.web.context.request.async.DeferredResult;

/** A request that is answered when its job ends or its time is up. */
final class LongPoll implements Follower {
  /** The container's timer is coarse. It acts only when the store cannot be asked. */
  private static final long BACKSTOP_MILLIS = 2000;

  private final long deadlineNanos;
  private final Function<Job, ResponseEntity<Job>> answer;
  private final DeferredResult<ResponseEntity<Job>> response;
  private final CountDownLatch answered = new CountDownLatch(1);
  private volatile Job latest;

  LongPoll(Job job, Duration timeout, Function<Job, ResponseEntity<Job>> answer) {
    this.answer = answer;
    latest = job;
    deadlineNanos = System.nanoTime() + timeout.toNanos();
    response =
        new DeferredResult<>(timeout.toMillis() + BACKSTOP_MILLIS, () -> answer.apply(latest));
  }

  DeferredResult<ResponseEntity<Job>> response() {
    return response;
  }

  /** The answer itself if it comes within the moment, and otherwise its promise. */
  Object responseAfter(Duration moment) {
    try {
      if (answered.await(moment.toNanos(), TimeUnit.NANOSECONDS)) {
        return Objects.requireNonNull(response.getResult());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    return response;
  }

  @Override
  public boolean isDue() {
    return System.nanoTime() - deadlineNanos >= 0;
  }

  @Override
  public boolean tell(Job job) {
    latest = job;
    boolean over = job.state().hasEnded() || isDue();
    if (over) {
      dismiss();
    }
    return over;
  }

  @Override
  public void lose(String jobId) {
    response.setErrorResult(ApiException.notFound("job", jobId));
  }

  @Override
  public void dismiss() {
    if (response.setResult(answer.apply(latest))) {
      answered.countDown();
    }
  }

  @Override
  public void whenOver(Runnable action) {
    response.onCompletion(action);
  }
}
