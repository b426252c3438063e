/** Convex terms: value, subgradient, sampled subgradient and growth bound. */
package dev.switchback.function;
