package dev.switchback;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpHeaders;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Sends to the service under test what a well-behaved HTTP client will not. */
public final class RawHttp {
  private RawHttp() {}

  /** Sends the lines as a request's head, and reads until the service closes the connection. */
  public static Reply send(Api api, String... lines) {
    try (Socket socket = new Socket(InetAddress.getByName("127.0.0.1"), api.port())) {
      socket.setSoTimeout(60_000);
      String head = String.join("\r\n", lines) + "\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write(head.getBytes(ISO_8859_1));
      // nginx drops the request of a client that has closed its side.
      if (lines[0].startsWith("POST")) {
        socket.shutdownOutput();
      }
      String[] parts =
          new String(socket.getInputStream().readAllBytes(), ISO_8859_1).split("\r\n\r\n", 2);
      Map<String, List<String>> headers =
          parts[0]
              .lines()
              .skip(1)
              .map(line -> line.split(": ", 2))
              .collect(
                  Collectors.groupingBy(
                      pair -> pair[0], Collectors.mapping(pair -> pair[1], Collectors.toList())));
      return new Reply(
          Integer.parseInt(parts[0].split(" ")[1]),
          HttpHeaders.of(headers, (name, value) -> true),
          parts[1].getBytes(ISO_8859_1));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
