/** What all routes share: errors, keys, size and memory limits, paging and OpenAPI. */
package dev.switchback.web;
