package dev.switchback.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.switchback.Api;
import dev.switchback.Reply;
import dev.switchback.Shared;
import dev.switchback.TestService;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Uploads files, and solves problems in which {@code "dataset": "@"} stands for the upload. */
record Client(Api api) {
  static final String DATASETS = "/api/v1/datasets";
  static final String CONVERT = "/api/v1/problems/convert";

  static Client shared() {
    return new Client(TestService.shared().api());
  }

  static byte[] publicFile(String name) {
    try {
      return Files.readAllBytes(Shared.path("data/" + name));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static String on(String dataset, String problem) {
    return problem.replace("\"@\"", '"' + dataset + '"');
  }

  static double[] numbers(JsonNode array) {
    return array.valueStream().mapToDouble(JsonNode::doubleValue).toArray();
  }

  static List<String> strings(JsonNode array) {
    return array.valueStream().map(JsonNode::asString).toList();
  }

  /** A file as tests write it on one line, with ¶ for a line end. */
  static byte[] lines(String file) {
    return file.replace('¶', '\n').getBytes(UTF_8);
  }

  Reply post(byte[] file, String query) {
    return api.post(DATASETS + (query == null ? "" : "?" + query), file);
  }

  /** The names and the first rows, as "a, b: 1, x; 2.5, null". */
  static String cells(Reply upload) {
    JsonNode dataset = upload.expect(201).json();
    return String.join(", ", dataset.path("columns").findValuesAsString("name"))
        + ": "
        + dataset
            .path("preview")
            .valueStream()
            .map(
                row ->
                    row.valueStream()
                        .map(
                            cell ->
                                cell.isNull() ? "null" : cell.asString().replaceFirst("\\.0$", ""))
                        .collect(joining(", ")))
            .collect(joining("; "));
  }

  static String refusal(Reply reply, int status) {
    return reply.expect(status).json().at("/errors/0/detail").asString();
  }

  String upload(String file) {
    return upload(file.getBytes(UTF_8));
  }

  String upload(byte[] file) {
    return api.post(DATASETS, file).expect(201).id();
  }

  JsonNode solve(String dataset, String problem) {
    return api.solve(on(dataset, problem));
  }

  Reply validate(String dataset, String problem) {
    return api.post("/api/v1/problems/validate", on(dataset, problem));
  }
}
