package dev.switchback.problem.request;

import java.util.List;

/**
 * What is known of a request that calls a saved model.
 *
 * @param replaced the inputs that the call gives, as the saved model describes them
 */
public record SavedCall(List<ModelInput> replaced, Compilation.Cache cache) {}
