package dev.switchback.web.error;

import dev.switchback.web.ApiException;
import java.io.IOException;
import java.util.Objects;
import org.apache.catalina.Context;
import org.apache.catalina.Valve;
import org.apache.catalina.connector.Connector;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.core.StandardHost;
import org.apache.catalina.valves.ErrorReportValve;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.http.HttpStatus;
import org.springframework.stereotype.Component;

/** Leaves bodies to the routes, and makes Tomcat's own errors problem documents. */
@Component
class TomcatSetup implements WebServerFactoryCustomizer<TomcatServletWebServerFactory> {
  @Override
  public void customize(TomcatServletWebServerFactory factory) {
    factory.addConnectorCustomizers(TomcatSetup::leaveBodiesAlone);
    factory.addContextCustomizers(TomcatSetup::replaceErrorPage);
  }

  private static void leaveBodiesAlone(Connector connector) {
    // curl labels any body as a form, which Tomcat would consume as parameters.
    connector.setParseBodyMethods(null);
    // A client that asks first is refused before it sends a body that is too large.
    connector.setProperty("continueResponseTiming", "onRead");
  }

  private static void replaceErrorPage(Context context) {
    StandardHost host = (StandardHost) context.getParent();
    for (Valve valve : host.getPipeline().getValves()) {
      if (valve instanceof ErrorReportValve) {
        host.getPipeline().removeValve(valve);
      }
    }
    host.getPipeline().addValve(new DocumentValve());
    host.setErrorReportValveClass(DocumentValve.class.getName());
  }

  private static final class DocumentValve extends ErrorReportValve {
    @Override
    protected void report(Request request, Response response, @Nullable Throwable failure) {
      if (response.getStatus() < 400
          || response.getContentWritten() > 0
          || !response.setErrorReported()) {
        return;
      }
      HttpStatus status =
          Objects.requireNonNullElse(
              HttpStatus.resolve(response.getStatus()), HttpStatus.BAD_REQUEST);
      String detail =
          status == HttpStatus.INTERNAL_SERVER_ERROR
              ? ErrorDocument.SERVICE_FAULT
              : "The request was refused before it reached a route. Check its method, the characters of its path, and the form and size of its headers.";
      try {
        ErrorDocument.send(new ApiException(status, detail), response);
      } catch (IOException | IllegalStateException e) {
        containerLog.debug("The client has gone", e);
      }
    }
  }
}
