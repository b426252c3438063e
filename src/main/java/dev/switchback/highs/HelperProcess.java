package dev.switchback.highs;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.EOFException;
import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * One running {@link HelperMain}, and the socket to it. No method blocks for longer than it is told
 * to. It serves one thread at a time.
 */
final class HelperProcess {
  private static final System.Logger LOG = System.getLogger(HelperProcess.class.getName());

  private static final int START_SECONDS = 60;
  private static final int POLL_MILLIS = 20;

  /** Large frames pass in pieces, as the JDK keeps a native buffer of each write's size. */
  private static final int PIECE_BYTES = 1 << 17;

  private final Process process;
  private final SocketChannel channel;
  private final Selector selector;
  private final SelectionKey key;
  private final Deque<ByteBuffer> unsent = new ArrayDeque<>();
  private final ByteBuffer length = Frames.allocate(Integer.BYTES);
  private @Nullable ByteBuffer body;
  private int runs;

  /** The latest requests that the helper cannot have heard of, and none of which is a run. */
  private int untouched;

  private HelperProcess(Process process, SocketChannel channel) throws IOException {
    this.process = process;
    this.channel = channel;
    selector = Selector.open();
    key = channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
    Thread relay = new Thread(this::relayOutput, "highs-output");
    relay.setDaemon(true);
    relay.start();
  }

  /** Starts one, and waits until it has loaded the library. */
  static HelperProcess start() throws IOException, InterruptedException {
    Path folder = Files.createTempDirectory("switchback-highs-");
    Path socket = folder.resolve("socket");
    try (ServerSocketChannel server = ServerSocketChannel.open(StandardProtocolFamily.UNIX)) {
      server.bind(UnixDomainSocketAddress.of(socket)).configureBlocking(false);
      Process process = HelperCommand.connectingTo(socket).start();
      long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(START_SECONDS);
      while (System.nanoTime() - deadline < 0) {
        if (process.waitFor(POLL_MILLIS, TimeUnit.MILLISECONDS)) {
          throw new IOException(
              new String(process.getInputStream().readAllBytes(), UTF_8)
                  .lines()
                  .filter(line -> !line.startsWith("\t"))
                  .reduce("it ended with status " + process.exitValue(), (a, b) -> a + " " + b));
        }
        SocketChannel channel = server.accept();
        if (channel != null) {
          return new HelperProcess(process, channel);
        }
      }
      process.destroyForcibly();
      throw new IOException("it did not answer in " + START_SECONDS + " seconds");
    } finally {
      Files.deleteIfExists(socket);
      Files.delete(folder);
    }
  }

  private void relayOutput() {
    try (BufferedReader lines = process.inputReader(UTF_8)) {
      for (String line = lines.readLine(); line != null; line = lines.readLine()) {
        LOG.log(System.Logger.Level.DEBUG, "HiGHS: {0}", line);
      }
    } catch (IOException e) {
      LOG.log(System.Logger.Level.DEBUG, "Lost the output of HiGHS", e);
    }
  }

  /** Queues a request, which leaves with the next {@link #receive}. */
  void send(List<@Nullable Object> request) {
    boolean run = "run".equals(request.get(0));
    runs += run ? 1 : 0;
    untouched = run ? 0 : untouched + 1;
    unsent.add(Frames.encode(request));
  }

  /** Takes back the open requests, if none of them has left. */
  boolean withdraw(int open) {
    boolean all = open == untouched;
    if (all) {
      unsent.clear();
      untouched = 0;
    }
    return all;
  }

  /** The next message, or null if none is whole after so many milliseconds. */
  @Nullable List<@Nullable Object> receive(long millis) {
    long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
    untouched = 0;
    try {
      while (true) {
        flush();
        List<@Nullable Object> message = read();
        long left = TimeUnit.NANOSECONDS.toMillis(deadline - System.nanoTime());
        if (message != null || left <= 0) {
          return message;
        }
        key.interestOps(SelectionKey.OP_READ | (unsent.isEmpty() ? 0 : SelectionKey.OP_WRITE));
        selector.select(ready -> {}, left);
      }
    } catch (IOException e) {
      throw died(e);
    }
  }

  private void flush() throws IOException {
    for (ByteBuffer frame = unsent.peek(); frame != null; frame = unsent.peek()) {
      int written = channel.write(piece(frame));
      frame.position(frame.position() + written);
      if (!frame.hasRemaining()) {
        unsent.remove();
      } else if (written == 0) {
        return;
      }
    }
  }

  private @Nullable List<@Nullable Object> read() throws IOException {
    if (body == null && fill(length)) {
      body = Frames.allocate(length.getInt(0));
      length.clear();
    }
    ByteBuffer whole = body;
    if (whole == null || !fill(whole)) {
      return null;
    }
    body = null;
    return Frames.decode(whole.flip());
  }

  private boolean fill(ByteBuffer buffer) throws IOException {
    for (int read = 1; read > 0 && buffer.hasRemaining(); ) {
      read = channel.read(piece(buffer));
      if (read < 0) {
        throw new EOFException();
      }
      buffer.position(buffer.position() + read);
    }
    return !buffer.hasRemaining();
  }

  private static ByteBuffer piece(ByteBuffer buffer) {
    return buffer.slice(buffer.position(), Math.min(PIECE_BYTES, buffer.remaining()));
  }

  /** Asks the latest run to end, if it is a search. */
  void stopSearch() {
    try {
      process.getOutputStream().write(runs & 0xff);
      process.getOutputStream().flush();
    } catch (IOException e) {
      throw died(e);
    }
  }

  private HighsFailure died(IOException cause) {
    kill();
    return new HighsFailure(
        "The process of the solver HiGHS ended in the middle of its work: it crashed, or the system"
            + " killed it for want of memory. Post the job again, with more memory if it fails again.",
        cause);
  }

  /** The memory that it holds, beside the files that it shares; 0 unless the system tells. */
  long residentBytes() {
    try {
      return Files.readAllLines(Path.of("/proc", Long.toString(process.pid()), "status")).stream()
          .filter(line -> line.startsWith("RssAnon:"))
          .mapToLong(line -> 1024 * Long.parseLong(line.replaceAll("\\D", "")))
          .sum();
    } catch (IOException e) {
      return 0;
    }
  }

  boolean hasRun() {
    return runs > 0;
  }

  boolean alive() {
    return process.isAlive() && channel.isOpen();
  }

  void kill() {
    process.destroyForcibly();
    try {
      selector.close();
      channel.close();
    } catch (IOException e) {
      LOG.log(System.Logger.Level.DEBUG, "The socket of HiGHS did not close", e);
    }
  }
}
