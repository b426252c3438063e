package dev.switchback.spark.driver;

import dev.switchback.remote.driver.Wire;
import dev.switchback.remote.table.RemoteFailure;
import java.io.IOException;
import java.io.OutputStream;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.commons.io.FileUtils;
import org.apache.spark.SparkContext;
import org.apache.spark.sql.SparkSession;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The Spark application. It answers the service's calls until its standard input ends. */
public final class Driver {
  private static final Logger LOG = LoggerFactory.getLogger(Driver.class);
  private static final Executor THREADS = Executors.newCachedThreadPool();

  /** How long Spark's own shutdown may take. */
  private static final int STOP_SECONDS = 15;

  private Driver() {}

  /** Takes the path of the socket to listen on, in a folder of its own. */
  public static void main(String[] arguments) throws IOException {
    Path socket = Path.of(arguments[0]);
    THREADS.execute(() -> exitWithTheService(socket.getParent()));
    SparkSession spark = SparkSession.builder().config(SparkTables.SETTINGS).getOrCreate();
    SparkCluster cluster = new SparkCluster(spark);
    try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      // The service connects as soon as it sees the name.
      Path unnamed = socket.resolveSibling("binding");
      server.bind(UnixDomainSocketAddress.of(unnamed));
      Files.move(unnamed, socket);
      while (server.isOpen()) {
        SocketChannel connection = server.accept();
        THREADS.execute(() -> answer(connection, cluster, spark.sparkContext()));
      }
    }
  }

  private static void exitWithTheService(Path folder) {
    try {
      System.in.transferTo(OutputStream.nullOutputStream());
      FileUtils.deleteQuietly(folder.toFile());
    } catch (IOException e) {
      LOG.warn("Lost the service", e);
    }
    CompletableFuture.delayedExecutor(STOP_SECONDS, TimeUnit.SECONDS)
        .execute(() -> Runtime.getRuntime().halt(1));
    System.exit(0);
  }

  private static void answer(SocketChannel connection, SparkCluster cluster, SparkContext context) {
    String group = UUID.randomUUID().toString();
    AtomicBoolean done = new AtomicBoolean();
    try (connection) {
      byte[] message = Wire.receive(connection);
      THREADS.execute(
          () -> cancelOnHangUp(connection, done, () -> context.cancelJobGroupAndFutureJobs(group)));
      Object reply;
      try {
        context.setJobGroup(group, "Switchback", true);
        context.setLocalProperty("spark.scheduler.pool", Thread.currentThread().getName());
        reply = ((Wire.Call<?>) Wire.decode(message)).on(cluster);
      } catch (Exception | LinkageError e) {
        reply = e instanceof RemoteFailure ? e : Failures.explain(e);
      }
      done.set(true);
      // A context that its master has dropped never recovers. No reply makes the service start
      // anew.
      if (!context.isStopped()) {
        Wire.send(connection, Wire.encode(reply));
      }
    } catch (IOException e) {
      LOG.debug("The service hung up", e);
    }
  }

  private static void cancelOnHangUp(
      SocketChannel connection, AtomicBoolean done, Runnable cancel) {
    try {
      connection.read(ByteBuffer.allocate(1));
    } catch (IOException e) {
      LOG.debug("The connection was closed", e);
    }
    if (!done.get()) {
      cancel.run();
    }
  }
}
