package dev.switchback.saved;

import dev.switchback.problem.request.ModelInput;
import java.util.List;

/** One version of a saved model, ready for calls. It never changes. */
record Version(String id, String name, int number, List<ModelInput> inputs, Members document) {}
