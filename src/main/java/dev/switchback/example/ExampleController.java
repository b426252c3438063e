package dev.switchback.example;

import dev.switchback.web.Page;
import dev.switchback.web.ProblemBody;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import java.nio.charset.StandardCharsets;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

/** Serves the examples. */
@RestController
@RequestMapping("/api/v1/examples")
@Tag(name = "Examples")
class ExampleController {
  private final Examples examples;

  /** An entry of the list. */
  record Example(
      @Schema(description = "Its name in the path") String name,
      @Schema(description = "The problem's own name") String title,
      @Schema(description = "Its story") String description) {}

  ExampleController(Examples examples) {
    this.examples = examples;
  }

  @GetMapping
  @Operation(operationId = "listExamples", summary = "List the examples")
  Page<Example> list() {
    return new Page<>(
        examples.all().stream()
            .map(each -> new Example(each.name(), each.title(), each.description()))
            .toList(),
        null);
  }

  @GetMapping("/{name}")
  @Operation(operationId = "getExample", summary = "Read a problem that is ready to post")
  @ApiResponse(
      responseCode = "200",
      description = "The problem",
      content = @Content(schema = @Schema(ref = ProblemBody.SCHEMA)))
  ResponseEntity<byte[]> get(@PathVariable @Parameter(example = "depot") String name) {
    return ResponseEntity.ok()
        .contentType(MediaType.APPLICATION_JSON)
        .body(examples.get(name).json().getBytes(StandardCharsets.UTF_8));
  }
}
