package dev.switchback.spark;

import dev.switchback.remote.driver.Wire;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.util.FileSystemUtils;

/**
 * One driver, which is one Spark application. It ends when its standard input does, and so with the
 * service, however that ends.
 */
final class DriverProcess {
  private static final Logger LOG = LoggerFactory.getLogger(DriverProcess.class);
  private static final int POLL_MILLIS = 50;
  private static final int STOP_SECONDS = 20;
  private static final int LAST_LINES = 30;

  private final Process process;
  private final Path folder;
  private final Path socket;
  private volatile boolean stopping;

  DriverProcess(SparkInstallation installation) throws IOException {
    folder = Files.createTempDirectory("switchback-spark-");
    socket = folder.resolve("socket");
    try {
      process = installation.driver(folder, socket).redirectErrorStream(true).start();
    } catch (IOException e) {
      FileSystemUtils.deleteRecursively(folder);
      throw e;
    }
    LOG.info("Started Spark's driver as process {}", process.pid());
    Thread relay = new Thread(this::relayOutput, "spark-driver-output");
    relay.setDaemon(true);
    relay.start();
  }

  /** Logs Spark's warnings, and its last lines if it ends unasked. */
  private void relayOutput() {
    Deque<String> last = new ArrayDeque<>();
    try (BufferedReader lines = process.inputReader(StandardCharsets.UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        if (line.contains(" WARN ") || line.contains(" ERROR ")) {
          LOG.info("Spark: {}", line);
        } else {
          LOG.debug("Spark: {}", line);
        }
        last.add(line);
        if (last.size() > LAST_LINES) {
          last.remove();
        }
      }
      if (!stopping) {
        LOG.warn("Spark's driver ended after these lines:\n{}", String.join("\n", last));
      }
      FileSystemUtils.deleteRecursively(folder);
    } catch (IOException e) {
      LOG.debug("Lost the output of Spark's driver", e);
    }
  }

  boolean usable() {
    return process.isAlive() && !stopping;
  }

  /**
   * Sends a message and waits for the reply.
   *
   * @throws IOException if the driver has died
   * @throws CancellationException once interrupted, which cancels the call
   */
  byte[] exchange(byte[] message, BooleanSupplier interrupted) throws IOException {
    try (SocketChannel channel = connect(interrupted)) {
      Wire.send(channel, message);
      try (Selector selector = Selector.open()) {
        channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
        while (selector.select(POLL_MILLIS) == 0) {
          poll(interrupted);
        }
      }
      channel.configureBlocking(true);
      return Wire.receive(channel);
    }
  }

  private SocketChannel connect(BooleanSupplier interrupted) throws IOException {
    while (!Files.exists(socket)) {
      poll(interrupted);
      try {
        if (process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
          throw new IOException("It ended with status " + process.exitValue());
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
    return SocketChannel.open(UnixDomainSocketAddress.of(socket));
  }

  private static void poll(BooleanSupplier interrupted) {
    if (interrupted.getAsBoolean() || Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
  }

  /** Asks it to end, and kills it if it takes long. */
  void stop() {
    stopping = true;
    try {
      process.getOutputStream().close();
    } catch (IOException e) {
      process.destroy();
    }
    CompletableFuture.delayedExecutor(STOP_SECONDS, TimeUnit.SECONDS)
        .execute(process::destroyForcibly);
  }

  void awaitEnd() {
    process.onExit().join();
  }
}
