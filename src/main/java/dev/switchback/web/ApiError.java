package dev.switchback.web;

import io.swagger.v3.oas.annotations.media.Schema;

/** One fault in a request. */
public record ApiError(
    @Schema(
            description = "A JSON pointer into the body; empty if the fault has no place there",
            example = "/objective/0/A/3")
        String pointer,
    @Schema(description = "The value, the rule and the remedy") String detail) {}
