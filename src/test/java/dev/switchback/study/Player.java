package dev.switchback.study;

import dev.switchback.Api;
import dev.switchback.Reply;
import java.util.Arrays;
import tools.jackson.databind.JsonNode;

/** The client of one study, which remembers the latest answer. JSON is written with ' for ". */
public final class Player {
  static final String STUDIES = "/api/v1/studies";

  private final Api api;
  private JsonNode study;

  public Player(Api api, String problem) {
    this.api = api;
    study = api.post(STUDIES, quoted(problem)).expect(201).json();
  }

  static String quoted(String json) {
    return json.replace('\'', '"');
  }

  public JsonNode study() {
    return study;
  }

  String id() {
    return study.required("id").asString();
  }

  String path() {
    return STUDIES + "/" + id();
  }

  long round() {
    return study.required("round").asLong();
  }

  public double[] x() {
    return study.required("x").valueStream().mapToDouble(JsonNode::doubleValue).toArray();
  }

  boolean finished() {
    return study.required("finished").asBoolean();
  }

  /** The body of the round on offer. */
  String body(String fields) {
    return "{'round': %d, %s}".formatted(round(), fields);
  }

  /** The fields of Σ_j (j + 1)·|x_j − 1/(j + 3)| + 1 at the point on offer. */
  public String kinks() {
    double[] x = x();
    double[] slope = new double[x.length];
    double value = 1;
    for (int j = 0; j < x.length; j++) {
      slope[j] = Math.copySign(j + 1, x[j] - 1.0 / (j + 3));
      value += slope[j] * (x[j] - 1.0 / (j + 3));
    }
    return "'value': " + value + ", 'subgradient': " + Arrays.toString(slope);
  }

  Reply post(Api through, String body) {
    return through.post(path() + "/rounds", quoted(body));
  }

  public void play(String fields) {
    play(api, fields);
  }

  void play(Api through, String fields) {
    study = post(through, body(fields)).expect(200).json();
  }
}
