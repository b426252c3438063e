package dev.switchback.saved;

import dev.switchback.model.report.NamedArray;
import dev.switchback.problem.request.ModelInput;
import dev.switchback.problem.request.ModelOutline;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a version takes and gives, as it is stored. */
record ModelInterface(List<ModelInput> inputs, List<Value> values) {

  /**
   * A variable or an output.
   *
   * @param labelled for each axis, whether it has labels with the default data. Null if there is
   *     too little of that to tell
   */
  record Value(String name, @Nullable List<Boolean> labelled) {}

  static ModelInterface of(ModelOutline outline, List<NamedArray> known) {
    Map<String, List<Boolean>> axes = new HashMap<>();
    known.forEach(
        array ->
            axes.put(
                array.name(),
                array.shape().axes().stream().map(axis -> axis.labels() != null).toList()));
    return new ModelInterface(
        outline.inputs(),
        outline.values().stream().map(name -> new Value(name, axes.get(name))).toList());
  }
}
