package dev.switchback.dataset;

import dev.switchback.dataset.storage.StoredDataset;
import dev.switchback.web.ApiException;
import dev.switchback.web.Page;
import dev.switchback.web.Tenant;
import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.RestController;

/** The route that sums up each column of a dataset over all of its rows. */
@RestController
@Tag(name = "Datasets")
class SummaryController {
  private final DatasetService datasets;

  SummaryController(DatasetService datasets) {
    this.datasets = datasets;
  }

  @GetMapping(DatasetController.PATH + "/{id}/summary")
  @Operation(
      operationId = "summariseDataset",
      summary = "Read the range and mean of each of the first 100,000 columns")
  Page<ColumnSummary> summary(Tenant tenant, @PathVariable String id) {
    StoredDataset dataset = datasets.find(tenant, id);
    if (dataset.registered()) {
      throw ApiException.conflict(
          "This table stays on Spark, so its rows are not here to sum up. Upload a sample of it.");
    }
    return new Page<>(ColumnSummary.of(dataset), null);
  }
}
