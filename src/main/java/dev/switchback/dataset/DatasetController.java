package dev.switchback.dataset;

import dev.switchback.dataset.storage.Catalogue;
import dev.switchback.dataset.storage.DatasetSummary;
import dev.switchback.format.ReadOptions;
import dev.switchback.web.ApiException;
import dev.switchback.web.Bodies;
import dev.switchback.web.Body;
import dev.switchback.web.Page;
import dev.switchback.web.Paging;
import dev.switchback.web.Tenant;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.Parameter;
import io.swagger.v3.oas.annotations.media.Content;
import io.swagger.v3.oas.annotations.media.ExampleObject;
import io.swagger.v3.oas.annotations.media.Schema;
import io.swagger.v3.oas.annotations.parameters.RequestBody;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.net.URI;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** The routes that upload, describe and remove datasets. */
@RestController
@RequestMapping(path = DatasetController.PATH, produces = MediaType.APPLICATION_JSON_VALUE)
@Tag(name = "Datasets")
class DatasetController {
  static final String PATH = "/api/v1/datasets";

  private static final String EXAMPLE =
      """
      area,district,rent
      38,north,610
      52,south,720
      64,north,980
      75,south,1010
      91,north,1390
      """;

  private final Bodies bodies;
  private final DatasetSettings settings;
  private final Uploads uploads;
  private final DatasetService datasets;
  private final Catalogue catalogue;

  DatasetController(
      Bodies bodies,
      DatasetSettings settings,
      Uploads uploads,
      DatasetService datasets,
      Catalogue catalogue) {
    this.bodies = bodies;
    this.settings = settings;
    this.uploads = uploads;
    this.datasets = datasets;
    this.catalogue = catalogue;
  }

  @PostMapping
  @ResponseStatus(HttpStatus.CREATED)
  @Operation(
      operationId = "uploadDataset",
      summary = "Upload a table",
      description =
          "CSV, TSV, Excel .xlsx, Parquet, JSON records or lines, LIBSVM, NPY, sparse .npz or Matrix Market; raw or multipart; plain, gzipped or alone in a ZIP archive.",
      requestBody =
          @RequestBody(
              content = {
                @Content(
                    mediaType = "text/csv",
                    schema = @Schema(type = "string"),
                    examples = @ExampleObject(name = "rents", value = EXAMPLE)),
                @Content(
                    mediaType = MediaType.APPLICATION_OCTET_STREAM_VALUE,
                    schema = @Schema(type = "string", format = "binary"))
              }))
  ResponseEntity<Dataset> upload(
      Tenant tenant, UploadParameters parameters, HttpServletRequest request) throws IOException {
    QueryParameters.refuseUnknown(request, UploadParameters.class);
    ReadOptions options = parameters.options();
    if (parameters.uri() != null) {
      if (request.getInputStream().read() >= 0) {
        throw ApiException.unreadable("The request has both 'uri' and a body. Send one of them.");
      }
      return created(
          request, uploads.register(tenant, parameters.uri(), parameters.name(), options));
    }
    try (Body file =
        bodies.open(request, settings.maxBytes().toBytes(), "switchback.datasets.max-bytes")) {
      String name = parameters.name() == null ? file.fileName() : parameters.name();
      return created(request, uploads.store(tenant, file, name, options, false));
    }
  }

  private static ResponseEntity<Dataset> created(HttpServletRequest request, Dataset dataset) {
    return ResponseEntity.created(URI.create(request.getContextPath() + PATH + "/" + dataset.id()))
        .body(dataset);
  }

  @GetMapping
  @Operation(operationId = "listDatasets", summary = "List datasets, newest first")
  Page<DatasetSummary> list(
      Tenant tenant,
      Paging paging,
      @Parameter(description = "Only those with exactly this name") @RequestParam(required = false)
          @Nullable String name) {
    return catalogue.list(tenant, paging, name);
  }

  @GetMapping("/{id}")
  @Operation(operationId = "getDataset", summary = "Read a dataset's columns and first rows")
  Dataset get(Tenant tenant, @PathVariable String id) {
    return datasets.describe(tenant, id);
  }

  @DeleteMapping("/{id}")
  @ResponseStatus(HttpStatus.NO_CONTENT)
  @Operation(
      operationId = "deleteDataset",
      summary = "Remove a dataset that no unfinished work needs")
  void delete(Tenant tenant, @PathVariable String id) {
    datasets.delete(tenant, id);
  }
}
