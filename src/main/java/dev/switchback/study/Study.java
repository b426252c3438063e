package dev.switchback.study;

import com.fasterxml.jackson.annotation.JsonRawValue;
import dev.switchback.method.Status;
import dev.switchback.solve.Result;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A study as clients see it. The result is the stored JSON, which is sent without parsing. */
@Schema(description = "A study. Lists leave out `x` and `result`")
record Study(
    String id,
    @Schema(description = "The problem's name") @Nullable String name,
    @Schema(description = "The round to post next, from 1") long round,
    @Schema(
            description = "The point to evaluate; for an online study, the decision",
            nullable = true)
        double @Nullable [] x,
    @Schema(description = "Whether it takes no more rounds") boolean finished,
    @Schema(description = "The result's status, once there is one") @Nullable Status status,
    @Schema(implementation = Result.class) @JsonRawValue @Nullable String result,
    Instant createdAt,
    Instant updatedAt) {}
