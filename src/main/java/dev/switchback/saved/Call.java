package dev.switchback.saved;

import dev.switchback.problem.Spelling;
import dev.switchback.problem.fault.Faults;
import dev.switchback.problem.request.ModelInput;
import dev.switchback.problem.request.ProblemFields;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import tools.jackson.databind.json.JsonMapper;

/** A call's fields, checked against a saved model and joined with it. */
record Call(Members problem, List<ModelInput> replaced) {
  static final String DATA = "data";
  private static final String LIMITS = "limits";
  private static final String SECONDS = "seconds";

  /** The call's data and limits replace the model's name by name, and its other fields whole. */
  static Call of(Version version, byte[] body) {
    Members call = Members.of(body, "");
    Members data = call.object(DATA);
    Map<String, ModelInput> inputs = new LinkedHashMap<>();
    version.inputs().forEach(input -> inputs.put(input.name(), input));
    Faults faults = new Faults();
    for (String name : call.names()) {
      if (name.equals("model")) {
        faults.add(
            "/model",
            "A call cannot change the formulas. Save them as a new version, or post them to /jobs.");
      } else if (inputs.containsKey(name) && !ProblemFields.FORM.names().contains(name)) {
        faults.add(
            Members.pointer("", name),
            "%1$s is an input. Put it under \"data\", as in {\"data\": {%1$s: …}}."
                .formatted(Spelling.quote(name)));
      }
    }
    data.names().stream()
        .filter(name -> !inputs.containsKey(name))
        .forEach(
            name ->
                faults.add(
                    Members.pointer("/data", name), ModelInput.notAmong(name, inputs.keySet())));
    // A case may give an input. One that does not is refused as it is compiled.
    if (!call.names().contains("cases")) {
      Set<String> swept = call.object("sweep").names();
      inputs.values().stream()
          .filter(
              input ->
                  input.required()
                      && !data.names().contains(input.name())
                      && !swept.contains(input.name()))
          .forEach(
              input ->
                  faults.add(
                      Members.pointer("/data", input.name()),
                      "The input %s has no default. Give it in \"data\"."
                          .formatted(Spelling.quote(input.name()))));
    }
    faults.throwIfAny();
    Members saved = version.document();
    Members problem = saved.with(call).with(DATA, saved.object(DATA).with(data).json());
    if (problem.names().contains(LIMITS)) {
      problem = problem.with(LIMITS, saved.object(LIMITS).with(call.object(LIMITS)).json());
    }
    if (!problem.names().contains("name")) {
      problem = problem.with("name", JsonMapper.shared().writeValueAsBytes(version.name()));
    }
    return new Call(problem, data.names().stream().map(inputs::get).toList());
  }

  /** Whether its own time limit, if it has one, is longer than this. */
  boolean outlasts(double seconds) {
    Members limits = problem.object(LIMITS);
    return !limits.names().contains(SECONDS) || limits.number(SECONDS) > seconds;
  }

  Call limitedTo(double seconds) {
    byte[] limits =
        problem.object(LIMITS).with(SECONDS, JsonMapper.shared().writeValueAsBytes(seconds)).json();
    return new Call(problem.with(LIMITS, limits), replaced);
  }
}
