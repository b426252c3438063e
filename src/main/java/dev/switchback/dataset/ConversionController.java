package dev.switchback.dataset;

import dev.switchback.format.Mps;
import dev.switchback.format.cbf.CbfConverter;
import dev.switchback.format.sdpa.SdpaConverter;
import dev.switchback.web.Bodies;
import dev.switchback.web.MemoryBudget;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** The route that turns MPS, QPS, LP, CBF and SDPA files into problems. */
@RestController
@Tag(name = "Problems")
class ConversionController {
  /** The model and its JSON tree take up to this many times the file's bytes. */
  private static final long GROWTH = 20;

  private static final String EXAMPLE =
      """
      NAME          BAKERY
      OBJSENSE
          MAX
      ROWS
       N  PROFIT
       L  FLOUR
       L  OVEN
      COLUMNS
          BREAD     PROFIT    3.0            FLOUR     2.0
          BREAD     OVEN      1.0
          CAKE      PROFIT    5.0            FLOUR     1.0
          CAKE      OVEN      3.0
      RHS
          RHS       FLOUR     100.0          OVEN      90.0
      ENDATA
      """;

  private final Bodies bodies;
  private final MemoryBudget budget;

  ConversionController(Bodies bodies, MemoryBudget budget) {
    this.bodies = bodies;
    this.budget = budget;
  }

  @ParameterObject
  record Parameters(
      @Parameter(description = QueryParameters.ENCODING) @Nullable String encoding,
      @Parameter(description = "The set of right-hand sides, if the file has several")
          @Nullable String rhs,
      @Parameter(description = "The set of ranges, if the file has several")
          @Nullable String ranges,
      @Parameter(description = "The set of bounds, if the file has several")
          @Nullable String bounds) {

    Map<String, String> sets() {
      Map<String, String> sets = new HashMap<>();
      sets.compute("RHS", (section, none) -> rhs);
      sets.compute("RANGES", (section, none) -> ranges);
      sets.compute("BOUNDS", (section, none) -> bounds);
      return sets;
    }
  }

  @PostMapping(path = "/api/v1/problems/convert", produces = MediaType.APPLICATION_JSON_VALUE)
  @Operation(
      operationId = "convertProblem",
      summary = "Turn an MPS, QPS, LP, CBF or SDPA file into a problem",
      requestBody =
          @RequestBody(
              required = true,
              content = {
                @Content(
                    mediaType = MediaType.TEXT_PLAIN_VALUE,
                    schema = @Schema(type = "string"),
                    examples = @ExampleObject(name = "bakery", value = EXAMPLE)),
                @Content(
                    mediaType = MediaType.APPLICATION_OCTET_STREAM_VALUE,
                    schema = @Schema(type = "string", format = "binary"))
              }))
  @ApiResponse(
      responseCode = "200",
      description =
          "The problem, ready to post. A maximisation is negated, and its description says so",
      content =
          @Content(
              mediaType = MediaType.APPLICATION_JSON_VALUE,
              schema = @Schema(ref = "#/components/schemas/Problem")))
  byte[] convert(Parameters parameters, HttpServletRequest request) throws IOException {
    QueryParameters.refuseUnknown(request, Parameters.class);
    byte[] file = bodies.read(request);
    try (MemoryReservation memory = new MemoryReservation(budget)) {
      memory.add(GROWTH * file.length);
      Charset encoding = QueryParameters.encoding(parameters.encoding());
      ObjectNode problem =
          CbfConverter.convert(new ByteArrayInputStream(file), encoding, memory::add).orElse(null);
      if (problem == null) {
        problem =
            SdpaConverter.convert(new ByteArrayInputStream(file), encoding, memory::add)
                .orElse(null);
      }
      return JsonMapper.shared()
          .writeValueAsBytes(
              problem == null
                  ? Mps.convert(new ByteArrayInputStream(file), encoding, parameters.sets())
                  : problem);
    }
  }
}
