package dev.switchback.web;

import dev.switchback.Internal;
import dev.switchback.problem.ProblemException;
import java.util.List;
import org.springframework.http.HttpStatus;

/** A refusal, which the client receives as an RFC 9457 problem document. */
public final class ApiException extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final HttpStatus status;
  private final transient List<ApiError> errors;

  /** A refusal with one or more faults. */
  public ApiException(HttpStatus status, List<ApiError> errors) {
    super(errors.get(0).detail(), null, false, false);
    this.status = status;
    this.errors = List.copyOf(errors);
  }

  /** A refusal whose one fault has no place in a JSON body. */
  public ApiException(HttpStatus status, String detail) {
    this(status, List.of(new ApiError("", detail)));
  }

  @Internal
  public static ApiException of(ProblemException refusal) {
    HttpStatus status =
        switch (refusal.kind()) {
          case UNREADABLE -> HttpStatus.BAD_REQUEST;
          case INVALID -> HttpStatus.UNPROCESSABLE_CONTENT;
          case TOO_LARGE -> HttpStatus.CONTENT_TOO_LARGE;
        };
    return new ApiException(
        status,
        refusal.faults().stream()
            .map(
                fault ->
                    new ApiError(fault.pointer(), fault.detail(), fault.line(), fault.column()))
            .toList());
  }

  public static ApiException unreadable(String detail) {
    return new ApiException(HttpStatus.BAD_REQUEST, detail);
  }

  public static ApiException invalid(String pointer, String detail) {
    return new ApiException(
        HttpStatus.UNPROCESSABLE_CONTENT, List.of(new ApiError(pointer, detail)));
  }

  public static ApiException tooLarge(String detail) {
    return new ApiException(HttpStatus.CONTENT_TOO_LARGE, detail);
  }

  public static ApiException conflict(String detail) {
    return new ApiException(HttpStatus.CONFLICT, detail);
  }

  /** A 429, which is sent with {@code Retry-After}. */
  public static ApiException busy(String detail) {
    return new ApiException(HttpStatus.TOO_MANY_REQUESTS, detail);
  }

  /** What does not exist and what belongs to another tenant get the same answer. */
  public static ApiException notFound(String kind, String id) {
    return new ApiException(
        HttpStatus.NOT_FOUND,
        "There is no %s with the id '%s'. Check the id; it may have been deleted."
            .formatted(kind, id));
  }

  public HttpStatus status() {
    return status;
  }

  public List<ApiError> errors() {
    return errors;
  }
}
