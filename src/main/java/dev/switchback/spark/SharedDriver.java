package dev.switchback.spark;

import dev.switchback.remote.driver.DriverCluster;
import dev.switchback.remote.driver.Wire;
import dev.switchback.remote.table.Cluster;
import dev.switchback.remote.table.RemoteFailure;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.io.IOException;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one driver that all of a service's jobs share, since a second application might wait for the
 * first one's cores. It starts on demand. It stops once nothing has used it for a while, or soon
 * after its last user was interrupted.
 */
public final class SharedDriver implements DriverCluster.Link, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(SharedDriver.class);

  /** A new driver reads the files again, so the loss of one need not fail a job. */
  private static final int ATTEMPTS = 2;

  private static final long RELEASE_NANOS = TimeUnit.SECONDS.toNanos(1);

  /** After a cancellation or a time limit, a job that follows so soon still finds the driver. */
  private static final long RETRY_MILLIS = 3000;

  private final SparkSettings settings;
  private final Set<String> held = new HashSet<>();
  private final Counter bytesSent;
  private final Counter bytesReceived;
  private final Counter passes;
  private final Counter scans;
  private @Nullable DriverProcess driver;
  private int calls;

  /** Counts the calls, so that a timer can tell whether any came after it was set. */
  private long uses;

  /** What would have interrupted the last call. */
  private BooleanSupplier abandoned = Cluster.UNINTERRUPTED;

  private boolean closed;

  SharedDriver(SparkSettings settings, MeterRegistry meters) {
    this.settings = settings;
    bytesSent = meters.counter("switchback.spark.bytes", "direction", "sent");
    bytesReceived = meters.counter("switchback.spark.bytes", "direction", "received");
    passes = meters.counter("switchback.spark.passes", "over", "blocks");
    scans = meters.counter("switchback.spark.passes", "over", "files");
  }

  @Override
  public void countPass(boolean cached) {
    (cached ? passes : scans).increment();
  }

  @Override
  @SuppressWarnings("unchecked") // The driver answers with what the call returns.
  public <R> R call(Wire.Call<R> call, BooleanSupplier interrupted) {
    long deadline = System.nanoTime() + settings.scanTimeout().toNanos();
    boolean timed = interrupted.equals(Cluster.UNINTERRUPTED);
    BooleanSupplier stop = timed ? () -> System.nanoTime() - deadline > 0 : interrupted;
    begin(stop);
    try {
      Object reply = Wire.decode(exchange(Wire.encode(call), stop));
      if (reply instanceof RemoteFailure failure) {
        throw failure;
      }
      return (R) reply;
    } catch (CancellationException e) {
      throw timed
          ? RemoteFailure.unavailable(
              "Spark did not read the table within switchback.spark.scan-timeout. Check that the cluster has free workers, or raise that setting.")
          : e;
    } finally {
      end();
    }
  }

  private byte[] exchange(byte[] message, BooleanSupplier interrupted) {
    for (int attempt = 1; ; attempt++) {
      DriverProcess current = null;
      try {
        current = running();
        byte[] reply = current.exchange(message, interrupted);
        bytesSent.increment(message.length);
        bytesReceived.increment(reply.length);
        return reply;
      } catch (IOException e) {
        LOG.warn("Spark's driver gave no answer: {}", e.toString());
        if (current != null) {
          current.stop();
        }
        if (attempt == ATTEMPTS) {
          throw RemoteFailure.unavailable(
              "Spark's driver did not start, or died. The service's log has its last lines. Check switchback.spark.master and spark.driver.memory.");
        }
      }
    }
  }

  private synchronized DriverProcess running() throws IOException {
    if (closed) {
      throw RemoteFailure.unavailable("The service is shutting down.");
    } else if (driver == null || !driver.usable()) {
      driver = new DriverProcess(SparkInstallation.of(settings));
    }
    return driver;
  }

  private synchronized void begin(BooleanSupplier interrupted) {
    calls++;
    uses++;
    abandoned = interrupted;
  }

  private synchronized void end() {
    calls--;
    long seen = uses;
    if (calls == 0 && held.isEmpty()) {
      long idle = settings.idleTimeout().toMillis();
      long delay = abandoned.getAsBoolean() ? Math.min(idle, RETRY_MILLIS) : idle;
      abandoned = Cluster.UNINTERRUPTED;
      CompletableFuture.delayedExecutor(delay, TimeUnit.MILLISECONDS)
          .execute(() -> stopUnlessUsedSince(seen));
    }
  }

  private synchronized void stopUnlessUsedSince(long seen) {
    if (uses == seen && held.isEmpty() && driver != null && driver.usable()) {
      driver.stop();
    }
  }

  @Override
  public synchronized void hold(String key) {
    held.add(key);
  }

  @Override
  public void release(String key, Wire.Call<?> call) {
    DriverProcess current;
    synchronized (this) {
      if (!held.remove(key)) {
        return;
      }
      current = driver;
      begin(abandoned);
    }
    long deadline = System.nanoTime() + RELEASE_NANOS;
    try {
      if (current != null && current.usable()) {
        current.exchange(Wire.encode(call), () -> System.nanoTime() - deadline > 0);
      }
    } catch (IOException | CancellationException e) {
      LOG.debug("Cached rows stay until the driver ends", e);
    } finally {
      end();
    }
  }

  /** Returns once the driver has ended. */
  @Override
  public void close() {
    DriverProcess last;
    synchronized (this) {
      closed = true;
      last = driver;
    }
    if (last != null) {
      last.stop();
      last.awaitEnd();
    }
  }
}
