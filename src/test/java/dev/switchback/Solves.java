package dev.switchback;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.switchback.format.Mps;
import dev.switchback.format.cbf.CbfConverter;
import dev.switchback.problem.Datasets;
import dev.switchback.problem.OpenProblem;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.SizeLimits;
import dev.switchback.solve.Monitor;
import dev.switchback.solve.Result;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Solves requests and files in this process. */
public final class Solves {
  private Solves() {}

  /** The request is JSON text, or anything that Jackson writes as a request. */
  public static OpenProblem open(Object request) {
    byte[] json =
        request instanceof String text
            ? text.getBytes(UTF_8)
            : JsonMapper.shared().writeValueAsBytes(request);
    return new ProblemReader(SizeLimits.DEFAULT).read(json, Datasets.NONE).open();
  }

  public static Result solve(Object request) {
    try (OpenProblem problem = open(request)) {
      return problem.solve(Monitor.NONE).result();
    }
  }

  public static Result model(String model) {
    return solve(Map.of("model", model));
  }

  /** A file in MPS, LP or CBF, as a request. */
  public static ObjectNode convert(String file) {
    ByteArrayInputStream in = new ByteArrayInputStream(file.getBytes(UTF_8));
    try {
      return file.startsWith("VER")
          ? CbfConverter.convert(in, null, bytes -> {}).orElseThrow()
          : Mps.convert(in, null, Map.of());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
