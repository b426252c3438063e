package dev.switchback.web.error;

import dev.switchback.formula.array.Meter;
import dev.switchback.problem.ProblemException;
import dev.switchback.remote.table.RemoteFailure;
import dev.switchback.store.Outage;
import dev.switchback.web.ApiError;
import dev.switchback.web.ApiException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.TypeMismatchException;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.HttpStatus;
import org.springframework.validation.BindException;
import org.springframework.web.ErrorResponse;
import org.springframework.web.HttpRequestMethodNotSupportedException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.context.request.async.AsyncRequestNotUsableException;
import org.springframework.web.util.DisconnectedClientHelper;

/** Turns whatever a route throws into a problem document. */
@RestControllerAdvice
class ErrorHandler {
  private static final Logger LOG = LoggerFactory.getLogger(ErrorHandler.class);

  @ExceptionHandler
  void handle(Exception failure, HttpServletRequest request, HttpServletResponse response)
      throws IOException {
    if (failure instanceof AsyncRequestNotUsableException
        || (response.isCommitted()
            && DisconnectedClientHelper.isClientDisconnectedException(failure))) {
      return;
    }
    if (failure instanceof ErrorResponse framework) {
      framework.getHeaders().toSingleValueMap().forEach(response::setHeader);
    }
    ErrorDocument.send(
        clientFault(failure, request).orElseGet(() -> serviceFault(failure)), response);
  }

  private static Optional<ApiException> clientFault(Exception failure, HttpServletRequest request) {
    ApiException refusal = null;
    if (failure instanceof ApiException own) {
      refusal = own;
    } else if (failure instanceof ProblemException problem) {
      refusal = ApiException.of(problem);
    } else if (failure instanceof Meter.Stopped) {
      refusal =
          new ApiException(
              HttpStatus.REQUEST_TIMEOUT,
              "Compiling was stopped, since the client closed its connection.");
    } else if (failure instanceof RemoteFailure remote) {
      refusal =
          new ApiException(
              remote.temporary()
                  ? HttpStatus.SERVICE_UNAVAILABLE
                  : HttpStatus.UNPROCESSABLE_CONTENT,
              String.valueOf(remote.getMessage()));
    } else if (failure instanceof TypeMismatchException mismatch) {
      refusal = new ApiException(HttpStatus.BAD_REQUEST, describe(mismatch));
    } else if (failure instanceof BindException binding) {
      refusal = unbound(binding);
    } else if (failure instanceof InvalidParameterException) {
      refusal = ApiException.unreadable("The query cannot be decoded. Percent-encode it as UTF-8.");
    } else if (failure instanceof ErrorResponse framework) {
      HttpStatus status = HttpStatus.valueOf(framework.getStatusCode().value());
      refusal = new ApiException(status, describe(framework, request));
    }
    return Optional.ofNullable(refusal);
  }

  private static ApiException unbound(BindException binding) {
    return new ApiException(
        HttpStatus.BAD_REQUEST,
        binding.getAllErrors().stream()
            .map(
                error ->
                    error.contains(TypeMismatchException.class)
                        ? describe(error.unwrap(TypeMismatchException.class))
                        : String.valueOf(error.getDefaultMessage()))
            .map(detail -> new ApiError("", detail))
            .toList());
  }

  private static String describe(ErrorResponse failure, HttpServletRequest request) {
    if (failure instanceof HttpRequestMethodNotSupportedException wrong) {
      return "%s does not take %s. Use one of %s."
          .formatted(request.getRequestURI(), wrong.getMethod(), wrong.getSupportedHttpMethods());
    }
    if (failure.getStatusCode().isSameCodeAs(HttpStatus.NOT_FOUND)) {
      return "There is no route %1$s. The routes are under %2$s/api/v1; see %2$s/swagger-ui.html."
          .formatted(request.getRequestURI(), request.getContextPath());
    }
    return Objects.requireNonNullElse(failure.getBody().getDetail(), "The request is malformed.");
  }

  private static String describe(TypeMismatchException mismatch) {
    return "The parameter '%s' is '%s'. Give %s."
        .formatted(
            mismatch.getPropertyName(), mismatch.getValue(), expected(mismatch.getRequiredType()));
  }

  private static String expected(@Nullable Class<?> type) {
    if (type != null && type.isEnum()) {
      return "one of " + Arrays.toString(type.getEnumConstants());
    }
    return switch (type == null ? "" : type.getSimpleName()) {
      case "boolean", "Boolean" -> "true or false";
      case "int", "Integer", "long", "Long" -> "a whole number";
      case "double", "Double" -> "a number";
      case "char", "Character" -> "one character";
      default -> "a value of the kind that /swagger-ui.html shows";
    };
  }

  private static ApiException serviceFault(Exception failure) {
    Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
    Optional<Outage> outage = Outage.behind(failure);
    if (outage.isPresent()) {
      LOG.warn("The store refused a request", failure);
      return switch (outage.get()) {
        case DISK_FULL ->
            new ApiException(
                HttpStatus.INSUFFICIENT_STORAGE,
                "The store's disk is full, so this was not saved. What was stored before is intact. Free some space and send it again.");
        case UNAVAILABLE ->
            new ApiException(
                HttpStatus.SERVICE_UNAVAILABLE,
                "The store cannot be reached or written at present. Try again soon.");
      };
    }
    LOG.error("A request failed", failure);
    return cause instanceof OutOfMemoryError
        ? new ApiException(
            HttpStatus.SERVICE_UNAVAILABLE,
            "The service ran out of memory. Try again, or raise the heap with -Xmx.")
        : new ApiException(HttpStatus.INTERNAL_SERVER_ERROR, ErrorDocument.SERVICE_FAULT);
  }
}
