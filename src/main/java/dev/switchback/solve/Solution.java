package dev.switchback.solve;

import java.util.List;

/**
 * How a solve ended, and how it got there.
 *
 * @param trace the history, thinned to a bounded size
 */
public record Solution(Result result, List<Progress> trace) {}
