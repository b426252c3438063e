package dev.switchback.web;

import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.unit.DataSize;

/** The limits that all routes share; see docs/operations.md. */
@ConfigurationProperties("switchback")
record WebSettings(@DefaultValue("64MB") DataSize maxBody, @Nullable DataSize memory) {}
