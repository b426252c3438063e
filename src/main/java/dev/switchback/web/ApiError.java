package dev.switchback.web;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One fault in a request. */
public record ApiError(
    @Schema(
            description = "A JSON pointer into the body; empty if the fault has no place there",
            example = "/objective/0/A/3")
        String pointer,
    @Schema(description = "The value, the rule and the remedy") String detail,
    @Schema(description = "For a fault in `model`, its line, from 1")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable Integer line,
    @Schema(description = "For a fault in `model`, its column, from 1")
        @JsonInclude(JsonInclude.Include.NON_NULL)
        @Nullable Integer column) {

  public ApiError(String pointer, String detail) {
    this(pointer, detail, null, null);
  }
}
