/** A REST service for constrained, non-smooth convex optimisation. */
package dev.switchback;
