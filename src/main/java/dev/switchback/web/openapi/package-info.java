/** The parts of the OpenAPI document that all routes share. */
@Internal
package dev.switchback.web.openapi;

import dev.switchback.Internal;
