package dev.switchback.linalg.parallel;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Phaser;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(value = 30, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ShardsTest {
  private static final int CORES = Runtime.getRuntime().availableProcessors();

  @Test
  void everyShardRunsOnceUnderNestedAndConcurrentCalls() {
    IntStream.range(0, 500)
        .parallel()
        .forEach(
            round -> {
              int[] runs = new int[35];
              Shards.run(7, outer -> Shards.run(5, inner -> runs[5 * outer + inner]++));
              assertThat(runs).containsOnly(1);
            });
  }

  @Test
  void aFailureReachesTheCallerAfterTheRunningShardsEnd() {
    AtomicInteger running = new AtomicInteger();
    assertThatThrownBy(
            () ->
                Shards.run(
                    8,
                    shard -> {
                      if (shard == 3) {
                        throw new IllegalStateException("shard 3");
                      }
                      running.incrementAndGet();
                      LockSupport.parkNanos(2_000_000);
                      running.decrementAndGet();
                    }))
        .hasMessage("shard 3");
    assertThat(running).hasValue(0);
  }

  @Test
  void anIdleCoreHelps() {
    assumeTrue(CORES > 1);
    Phaser both = new Phaser(2);
    Shards.run(2, shard -> both.arriveAndAwaitAdvance());
    assertThat(both.getPhase()).isEqualTo(1);
  }

  @Test
  void theCallerWorksAloneWhenEveryCoreHasASolve() {
    Phaser phases = new Phaser(CORES + 1);
    CompletableFuture<?>[] solves = new CompletableFuture<?>[CORES];
    for (int k = 0; k < CORES; k++) {
      solves[k] =
          CompletableFuture.supplyAsync(
              () ->
                  Shards.occupying(
                      () -> phases.arriveAndAwaitAdvance() + phases.arriveAndAwaitAdvance()),
              task -> new Thread(task).start());
    }
    phases.arriveAndAwaitAdvance();
    Set<Thread> threads = ConcurrentHashMap.newKeySet();
    Shards.run(
        8,
        shard -> {
          threads.add(Thread.currentThread());
          LockSupport.parkNanos(1_000_000);
        });
    phases.arriveAndAwaitAdvance();
    CompletableFuture.allOf(solves).join();
    assertThat(threads).containsExactly(Thread.currentThread());
  }
}
