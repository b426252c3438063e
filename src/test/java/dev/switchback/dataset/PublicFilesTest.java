package dev.switchback.dataset;

import static dev.switchback.dataset.Client.DATASETS;
import static dev.switchback.dataset.Client.publicFile;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

/** Every public table uploads without a parameter. {@link PublicOptimaTest} converts the models. */
class PublicFilesTest {
  private final Client client = Client.shared();

  private JsonNode upload(String file) {
    return client.api().post(DATASETS, publicFile(file)).expect(201).json();
  }

  @ParameterizedTest
  @CsvSource({
    "classification/adult_4000.csv, csv, 4000, 15, 9, age, 25",
    "classification/german.csv, csv, 1000, 21, 13, c0, A11",
    "classification/wdbc.csv, csv, 569, 32, 1, id, 842302",
    "libsvm/a1a, libsvm, 1605, 120, 0, c0, 0",
    "libsvm/agaricus.txt.train, libsvm, 6513, 127, 0, c0, 0",
    "libsvm/heart_scale, libsvm, 270, 14, 0, c0, 0.708333",
    "matrix_market/2col_array.mtx, matrixMarket, 3, 2, 0, c0, 10",
    "matrix_market/jgl009.mtx, matrixMarket, 9, 9, 0, c0, 1",
    "matrix_market/lund_a.mtx, matrixMarket, 147, 147, 0, c0, 7.5e7",
    "matrix_market/pores_1.mtx, matrixMarket, 30, 30, 0, c0, -948.1011349",
    "portfolio/djia.csv, csv, 507, 30, 0, a1, 1.0324258182930561",
    "portfolio/djia.npy, npy, 507, 30, 0, c0, 1.0324258182930561",
    "portfolio/msci.csv, csv, 1043, 24, 0, a1, 1.0017818253811128",
    "portfolio/nyse_o.csv, csv, 5651, 36, 0, a1, 1.01515",
    "regression/abalone.csv, csv, 4177, 9, 1, c0, M",
    "regression/diabetes.csv, csv, 442, 11, 0, AGE, 59",
    "regression/engel.csv, csv, 235, 2, 0, income, 420.157650843928",
    "regression/stackloss.csv, csv, 21, 4, 0, STACKLOSS, 42",
    "weber/berlin52.csv, csv, 52, 2, 0, x, 565",
    "weber/p654.csv, csv, 654, 2, 0, x, 1245",
    "weber/us-cities-top-1k.csv, csv, 1000, 5, 2, City, Marysville",
    "weber/usa13509.csv, csv, 13509, 2, 0, x, 245552.778"
  })
  void uploads(
      String file, String format, int rows, int columns, int texts, String name, String first) {
    JsonNode dataset = upload(file);
    assertThat(dataset.path("format").asString()).isEqualTo(format);
    assertThat(dataset.path("rows").asInt()).isEqualTo(rows);
    assertThat(dataset.path("columns").findValuesAsString("type"))
        .hasSize(columns)
        .filteredOn("text"::equals)
        .hasSize(texts);
    assertThat(dataset.at("/columns/0/name").asString()).isEqualTo(name);
    assertThat(dataset.path("warnings")).isEmpty();
    JsonNode cell = dataset.at("/preview/0/0");
    if (Character.isLetter(first.charAt(0))) {
      assertThat(cell.stringValue()).isEqualTo(first);
    } else {
      assertThat(cell.doubleValue()).isEqualTo(Double.parseDouble(first));
    }
  }

  @Test
  void filesStoredByColumnsShowTheirRows() {
    assertThat(upload("matrix_market/2col_array.mtx").path("preview"))
        .hasToString("[[10.0,20.0],[11.0,21.0],[12.0,22.0]]");
    assertThat(upload("portfolio/djia.npy").path("preview"))
        .isEqualTo(upload("portfolio/djia.csv").path("preview"));
  }
}
