/** Domains, reference functions and the mirror step. */
package dev.switchback.geometry;
