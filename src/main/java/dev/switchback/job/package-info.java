/**
 * Jobs: problems that are stored, queued on db-scheduler and solved by any replica's workers.
 *
 * <p>The job's row is authoritative. Its row in the queue only says who may try next, and each try
 * writes under a fence, so a worker that was given up for dead changes nothing.
 */
package dev.switchback.job;
