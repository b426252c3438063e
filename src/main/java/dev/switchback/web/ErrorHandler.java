package dev.switchback.web;

import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;

/** Turns whatever a route throws into a problem document. */
@RestControllerAdvice
class ErrorHandler {
  @ExceptionHandler
  void handle(ApiException refusal, HttpServletResponse response) throws IOException {
    ErrorDocument.send(refusal, response);
  }
}
