package dev.switchback.web;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One page of a list. */
public record Page<T>(
    List<T> items,
    @Schema(description = "The path and query of the next page; null on the last")
        @Nullable String next) {}
