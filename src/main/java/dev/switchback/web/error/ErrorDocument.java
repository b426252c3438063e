package dev.switchback.web.error;

import dev.switchback.web.ApiError;
import dev.switchback.web.ApiException;
import io.swagger.v3.oas.annotations.media.Schema;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import tools.jackson.databind.json.JsonMapper;

/** The body of every error. */
@Schema(description = "An RFC 9457 problem document, with every fault that was found")
public record ErrorDocument(
    String type, String title, int status, String detail, List<ApiError> errors) {
  static final String SERVICE_FAULT =
      "The service failed, through no fault of the request. Its log has the cause.";

  private static final String RETRY_SECONDS = "2";

  public static ErrorDocument of(ApiException refusal) {
    HttpStatus status = refusal.status();
    List<ApiError> errors = refusal.errors();
    ApiError first = errors.get(0);
    String line =
        first.line() == null ? "" : ", line " + first.line() + ", column " + first.column();
    String place = first.pointer().isEmpty() ? "" : first.pointer() + line + ": ";
    String more = errors.size() == 1 ? "" : " (and " + (errors.size() - 1) + " more in errors)";
    String detail = place + first.detail() + more;
    return new ErrorDocument(
        "about:blank", status.getReasonPhrase(), status.value(), detail, errors);
  }

  /** Writes straight to the response, so that no Accept header can turn one error into another. */
  public static void send(ApiException refusal, HttpServletResponse response) throws IOException {
    if (response.isCommitted()) {
      return;
    }
    HttpStatus status = refusal.status();
    response.resetBuffer();
    response.setStatus(status.value());
    response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
    if (status == HttpStatus.TOO_MANY_REQUESTS || status == HttpStatus.SERVICE_UNAVAILABLE) {
      response.setHeader(HttpHeaders.RETRY_AFTER, RETRY_SECONDS);
    }
    byte[] body = JsonMapper.shared().writeValueAsBytes(of(refusal));
    response.setContentLength(body.length);
    response.getOutputStream().write(body);
  }
}
