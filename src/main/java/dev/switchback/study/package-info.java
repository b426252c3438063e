/**
 * Studies: solves that a client drives, one round at a time.
 *
 * <p>Only the store is authoritative. A replica keeps a study's method in memory only to save work:
 * it rebuilds it from the last saved state and the rounds since, and writes a round only if no one
 * else has.
 */
package dev.switchback.study;
