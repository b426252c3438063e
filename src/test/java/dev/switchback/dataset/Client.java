package dev.switchback.dataset;

import static java.nio.charset.StandardCharsets.UTF_8;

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
