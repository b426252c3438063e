package dev.switchback.web;

import jakarta.servlet.ServletException;
import java.io.IOException;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;
import org.apache.coyote.ActionCode;
import org.jspecify.annotations.Nullable;

/** Tells a request's thread whether its client has closed the connection. */
final class ClientConnection extends ValveBase {
  private static final ThreadLocal<@Nullable Request> CURRENT = new ThreadLocal<>();

  ClientConnection() {
    super(true);
  }

  @Override
  public void invoke(Request request, Response response) throws IOException, ServletException {
    CURRENT.set(request);
    try {
      getNext().invoke(request, response);
    } finally {
      CURRENT.remove();
    }
  }

  /**
   * False on any other thread. Tomcat reports a closed socket as one byte that can be read. Unlike
   * the start of a next request, that byte is not in its buffer afterwards.
   */
  static boolean hasLeft() {
    Request request = CURRENT.get();
    return request != null && available(request, true) == 1 && available(request, false) == 0;
  }

  private static int available(Request request, boolean read) {
    request.getCoyoteRequest().action(ActionCode.AVAILABLE, read);
    return request.getCoyoteRequest().getAvailable();
  }
}
