package dev.switchback.job.events;

import dev.switchback.job.state.Job;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import org.springframework.web.servlet.mvc.method.annotation.SseEmitter;

/**
 * Server-sent events: {@code progress} while the job changes, then {@code done}. A slow client
 * misses progress, and holds up nobody else.
 */
final class EventStream implements Follower {
  private static final long LEAST_GAP = TimeUnit.MILLISECONDS.toNanos(100);

  /** Only a write shows that a client has left. */
  private static final long LONGEST_SILENCE = TimeUnit.SECONDS.toNanos(1);

  private final SseEmitter emitter = new SseEmitter(0L);
  private final Executor writers;
  private CompletableFuture<Void> written = CompletableFuture.completedFuture(null);
  private @Nullable Job sent;
  private long sentAt;
  private boolean ended;

  EventStream(Executor writers) {
    this.writers = writers;
  }

  SseEmitter response() {
    return emitter;
  }

  @Override
  public synchronized boolean isDue() {
    return written.isDone() && (sent == null || System.nanoTime() - sentAt >= LEAST_GAP);
  }

  @Override
  public synchronized boolean tell(Job job) {
    if (job.state().hasEnded()) {
      send("done", job);
      dismiss();
    } else if (isNews(job)) {
      send("progress", job);
    } else if (System.nanoTime() - sentAt >= LONGEST_SILENCE) {
      write(SseEmitter.event().comment(""));
    }
    return ended;
  }

  private boolean isNews(Job job) {
    return sent == null || sent.state() != job.state() || iteration(sent) != iteration(job);
  }

  private static long iteration(Job job) {
    return job.progress() == null ? -1 : job.progress().iteration();
  }

  @Override
  public void lose(String jobId) {
    dismiss();
  }

  @Override
  public synchronized void dismiss() {
    if (!ended) {
      ended = true;
      written = written.thenRunAsync(emitter::complete, writers);
    }
  }

  @Override
  public void whenOver(Runnable action) {
    emitter.onCompletion(action);
  }

  private void send(String name, Job job) {
    sent = job;
    write(SseEmitter.event().name(name).data(job, MediaType.APPLICATION_JSON));
  }

  private void write(SseEmitter.SseEventBuilder event) {
    if (ended) {
      return;
    }
    sentAt = System.nanoTime();
    written =
        written.thenRunAsync(
            () -> {
              try {
                emitter.send(event);
              } catch (IOException gone) {
                // The container ends the request, and later writes are skipped.
                throw new UncheckedIOException(gone);
              }
            },
            writers);
  }
}
