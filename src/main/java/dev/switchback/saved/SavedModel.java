package dev.switchback.saved;

import com.fasterxml.jackson.annotation.JsonRawValue;
import dev.switchback.problem.request.ModelInput;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A version as clients see it. */
@Schema(
    description = "A version of a saved model. Only a GET of the model itself has its `problem`")
public record SavedModel(
    String name,
    int version,
    Instant createdAt,
    @Nullable String description,
    @Schema(description = "The data and parameters that a call may give") List<ModelInput> inputs,
    @Schema(description = "The names of its variables and outputs") List<String> values,
    @Schema(description = "The numbers of all its stored versions, in order")
        List<Integer> versions,
    @Schema(
            implementation = Object.class,
            description = "The formulas, the default data and the settings, as they were saved")
        @JsonRawValue
        @Nullable String problem) {}
