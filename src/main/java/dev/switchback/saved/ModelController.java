package dev.switchback.saved;

import dev.switchback.dataset.DatasetAccess;
import dev.switchback.job.Posted;
import dev.switchback.job.ProblemForm;
import dev.switchback.web.Bodies;
import dev.switchback.web.ModelBody;
import dev.switchback.web.Page;
import dev.switchback.web.Paging;
import dev.switchback.web.Tenant;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.responses.ApiResponse;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The routes that save, describe and remove models. */
@RestController
@RequestMapping(path = ModelController.PATH, produces = MediaType.APPLICATION_JSON_VALUE)
@Tag(name = "Models")
class ModelController {
  static final String PATH = "/api/v1/models";
  static final String VERSION = "The version; the latest if absent";

  private final Bodies bodies;
  private final DatasetAccess datasets;
  private final SavedModels models;

  ModelController(Bodies bodies, DatasetAccess datasets, SavedModels models) {
    this.bodies = bodies;
    this.datasets = datasets;
    this.models = models;
  }

  @PutMapping("/{name}")
  @ModelBody
  @Operation(
      operationId = "saveModel",
      summary = "Save formulas, default data and settings as a new version")
  @ApiResponse(responseCode = "200", description = "They equal the latest version, which stays")
  @ApiResponse(responseCode = "201", description = "The new version")
  ResponseEntity<SavedModel> save(
      Tenant tenant, @PathVariable String name, HttpServletRequest request) {
    try (Posted posted = ProblemForm.read(bodies, datasets, tenant, request)) {
      SavedModels.Saved saved = models.save(tenant, name, posted);
      return ResponseEntity.status(saved.created() ? HttpStatus.CREATED : HttpStatus.OK)
          .location(
              URI.create(
                  request.getContextPath()
                      + PATH
                      + "/"
                      + name
                      + "?version="
                      + saved.model().version()))
          .body(saved.model());
    }
  }

  @GetMapping
  @Operation(
      operationId = "listModels",
      summary = "List the latest version of each model, newest first")
  Page<SavedModel> list(Tenant tenant, Paging paging) {
    return models.list(tenant, paging);
  }

  @GetMapping("/{name}")
  @Operation(operationId = "getModel", summary = "Read a model's formulas, defaults and inputs")
  SavedModel get(
      Tenant tenant,
      @PathVariable String name,
      @Parameter(description = VERSION) @RequestParam(required = false) @Nullable Integer version) {
    return models.get(tenant, name, version);
  }

  @GetMapping("/{name}/openapi")
  @Operation(
      operationId = "getModelOpenApi",
      summary = "Read an OpenAPI document for this model's inputs and values")
  @ApiResponse(
      responseCode = "200",
      description = "The document",
      content = @Content(schema = @Schema(type = "object")))
  byte[] openApi(
      Tenant tenant,
      @PathVariable String name,
      @Parameter(description = VERSION) @RequestParam(required = false) @Nullable Integer version,
      HttpServletRequest request) {
    return ModelDocument.write(models.row(tenant, name, version), request.getContextPath());
  }

  @DeleteMapping("/{name}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  @Operation(operationId = "deleteModel", summary = "Remove a model that no unfinished job runs")
  void delete(
      Tenant tenant,
      @PathVariable String name,
      @Parameter(description = "The one version to remove; all if absent")
          @RequestParam(required = false)
          @Nullable Integer version,
      HttpServletRequest request) {
    CallController.refuseUnknown(request, "version");
    models.delete(tenant, name, version);
  }
}
