package dev.switchback.problem;

/**
 * One thing that is wrong with a document.
 *
 * @param pointer its place, as a JSON pointer
 * @param detail the value, the rule and the remedy
 */
public record Fault(String pointer, String detail) {}
