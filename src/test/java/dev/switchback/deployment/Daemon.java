package dev.switchback.deployment;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.switchback.Database;
import dev.switchback.Shared;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** A server program that a test runs on a free loopback port, with a configuration of its own. */
final class Daemon implements AutoCloseable {
  private final Path folder = Database.temporaryDirectory();
  private final int port;
  private final Process process;

  /** The file's text is made for the port, and its path is the command's last argument. */
  private Daemon(IntFunction<String> configuration, List<String> command) throws IOException {
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path file = Files.writeString(folder.resolve("daemon.conf"), configuration.apply(port));
    Path log = folder.resolve("daemon.log");
    process =
        new ProcessBuilder(Stream.concat(command.stream(), Stream.of(file.toString())).toList())
            .directory(folder.toFile())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    await().pollInterval(Duration.ofMillis(20)).until(() -> !process.isAlive() || listens());
    assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
  }

  /** nginx with one {@code server} block, whose {@code listen 80} is replaced. */
  static Daemon nginx(String server) throws IOException {
    String file =
        """
        daemon off;
        master_process off;
        pid nginx.pid;
        events {}
        http {
          access_log off;
          client_body_temp_path body; proxy_temp_path proxy; fastcgi_temp_path fastcgi;
          uwsgi_temp_path uwsgi; scgi_temp_path scgi;
          %s
        }""";
    return new Daemon(
        port -> file.formatted(server.replace("listen 80;", "listen 127.0.0.1:" + port + ";")),
        List.of(Shared.program("nginx").toString(), "-p", ".", "-e", "stderr", "-c"));
  }

  /** PgBouncer in transaction mode, which gives each transaction the next of four sessions. */
  static Daemon pgBouncer(int serverPort) throws IOException {
    String file =
        """
        [databases]
        * = host=127.0.0.1 port=%s user=postgres
        [pgbouncer]
        listen_addr = 127.0.0.1
        listen_port = %s
        unix_socket_dir =
        auth_type = any
        pool_mode = transaction
        default_pool_size = 4
        server_round_robin = 1
        """;
    String program = Shared.program("pgbouncer").toString();
    // It does not run as root.
    boolean root = "root".equals(System.getProperty("user.name"));
    return new Daemon(
        port -> file.formatted(serverPort, port),
        root ? List.of(program, "-u", "nobody") : List.of(program));
  }

  private boolean listens() {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException notYet) {
      return false;
    }
  }

  int port() {
    return port;
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
