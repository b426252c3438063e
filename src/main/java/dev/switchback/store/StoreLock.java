package dev.switchback.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.boot.diagnostics.FailureAnalyzedException;

/**
 * Keeps a second service off an embedded store. A service that starts takes every unfinished upload
 * and running job there for the remains of a crash. The system frees the lock when the process
 * dies.
 */
final class StoreLock implements AutoCloseable {
  /** Closing any channel to a file frees the process's lock on it, so none is opened twice. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private final Path file;
  private final FileChannel channel;

  private StoreLock(Path file, FileChannel channel) {
    this.file = file;
    this.channel = channel;
  }

  /** Locks a file beside the database, or refuses to start. */
  static StoreLock of(Path database) throws IOException {
    Path real = database.toRealPath();
    Path file = real.resolveSibling(real.getFileName() + ".lock");
    if (!HELD.add(file)) {
      throw inUse(real);
    }
    StoreLock lock = null;
    try {
      FileChannel channel =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (channel.tryLock() == null) {
        channel.close();
        throw inUse(real);
      }
      lock = new StoreLock(file, channel);
      return lock;
    } finally {
      if (lock == null) {
        HELD.remove(file);
      }
    }
  }

  private static RuntimeException inUse(Path database) {
    return new FailureAnalyzedException(
        "Another service is using the embedded store %s.".formatted(database),
        "Stop that service, or give this one its own switchback.data-dir. Replicas share a store through PostgreSQL: set spring.datasource.url.");
  }

  @Override
  public void close() throws IOException {
    channel.close();
    HELD.remove(file);
  }
}
