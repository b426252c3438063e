/** What the methods share: the program, a state that offers a point and steps, and its claims. */
package dev.switchback.method;
