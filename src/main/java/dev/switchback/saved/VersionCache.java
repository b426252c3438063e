package dev.switchback.saved;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.RemovalCause;
import com.github.benmanes.caffeine.cache.Scheduler;
import dev.switchback.problem.Memory;
import dev.switchback.problem.request.Compilation;
import dev.switchback.web.MemoryPlan;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Recently called versions and their compilations, by id. A version never changes and the store is
 * asked for its id at every call, so nothing here can be stale.
 */
@Component
class VersionCache implements AutoCloseable {
  private static final Duration IDLE = Duration.ofMinutes(10);
  private static final int KILOBYTE = 1024;

  private final Cache<String, Version> versions;
  private final Cache<String, Idle> compilations;

  private record Idle(Compilation compilation, Memory memory) {}

  VersionCache(MemoryPlan plan) {
    long kilobytes = plan.cache() / 8 / KILOBYTE;
    versions =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumWeight(kilobytes / 4)
            .weigher((String id, Version version) -> weight(version.document().bytes()))
            .build();
    compilations =
        Caffeine.newBuilder()
            .executor(Runnable::run)
            .scheduler(Scheduler.systemScheduler())
            .expireAfterWrite(IDLE)
            .maximumWeight(kilobytes)
            .weigher((String id, Idle idle) -> weight(idle.memory().totalBytes()))
            .removalListener(
                (@Nullable String id, @Nullable Idle idle, RemovalCause cause) -> {
                  // What is removed explicitly has a new owner.
                  if (idle != null && cause != RemovalCause.EXPLICIT) {
                    idle.compilation().close();
                  }
                })
            .build();
  }

  private static int weight(long bytes) {
    return (int) Math.min(Integer.MAX_VALUE, 4 + bytes / KILOBYTE);
  }

  Version version(String id, Supplier<Version> load) {
    return versions.get(id, same -> load.get());
  }

  Compilation.Cache compilationOf(String id) {
    return new Compilation.Cache() {
      @Override
      public @Nullable Compilation take() {
        Idle idle = compilations.asMap().remove(id);
        return idle == null ? null : idle.compilation();
      }

      @Override
      public void put(Compilation compilation, Memory memory) {
        compilations.put(id, new Idle(compilation, memory));
      }
    };
  }

  void forget(String id) {
    versions.invalidate(id);
    Optional.ofNullable(compilationOf(id).take()).ifPresent(Compilation::close);
  }

  @Override
  public void close() {
    List.copyOf(compilations.asMap().keySet()).forEach(this::forget);
  }
}
