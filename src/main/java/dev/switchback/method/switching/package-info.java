/**
 * The paper's seven algorithms and the adaptive method as one loop. A step rule sizes each step,
 * and a goal says what the steps have proved.
 */
package dev.switchback.method.switching;
