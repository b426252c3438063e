package dev.switchback;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.ToIntFunction;

/**
 * Takes callbacks on the loopback interface. Each reply names the path /hooks/moved as its {@code
 * Location}.
 */
public final class Receiver implements AutoCloseable {
  public static final String SECRET = "whsec_" + "AAECAwQFBgcICQoLDA0ODxAREhMUFRYX";

  private final HttpServer server;
  private final List<Delivery> deliveries = new CopyOnWriteArrayList<>();
  private volatile ToIntFunction<String> statusByPath = path -> 204;

  public record Delivery(String path, Headers headers, String body, int status) {}

  public Receiver() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getByName("127.0.0.1"), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          int status = statusByPath.applyAsInt(path);
          deliveries.add(
              new Delivery(
                  path,
                  exchange.getRequestHeaders(),
                  new String(exchange.getRequestBody().readAllBytes(), UTF_8),
                  status));
          exchange.getResponseHeaders().add("Location", url("/hooks/moved"));
          exchange.sendResponseHeaders(status, -1);
          exchange.close();
        });
    server.start();
  }

  public String url(String path) {
    return "http://127.0.0.1:" + server.getAddress().getPort() + path;
  }

  public void answer(ToIntFunction<String> byPath) {
    statusByPath = byPath;
  }

  public List<Delivery> at(String path) {
    return deliveries.stream().filter(each -> each.path().equals(path)).toList();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
