package dev.switchback.web;

import dev.switchback.linalg.NativeAlgebra;
import dev.switchback.linalg.blas.NativeBufferPool;
import dev.switchback.problem.CompileBudget;
import dev.switchback.problem.ProblemReader;
import dev.switchback.problem.ResultJson;
import dev.switchback.problem.SizeLimits;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.utils.SpringDocUtils;
import org.springframework.boot.convert.ApplicationConversionService;
import org.springframework.boot.jackson.autoconfigure.JsonMapperBuilderCustomizer;
import org.springframework.boot.tomcat.servlet.TomcatServletWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.MethodParameter;
import org.springframework.format.FormatterRegistry;
import org.springframework.validation.Validator;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.JacksonModule;

@Configuration(proxyBeanMethods = false)
class WebConfiguration implements WebMvcConfigurer {
  static {
    SpringDocUtils.getConfig().addRequestWrapperToIgnore(Tenant.class);
  }

  @Bean
  MemoryPlan memoryPlan(WebSettings settings) {
    MemoryPlan plan = settings.memoryPlan();
    NativeBufferPool.limitKept(plan.reuse());
    return plan;
  }

  /** The memory for solving. */
  @Bean
  MemoryBudget memoryBudget(WebSettings settings, MemoryPlan plan) {
    return new MemoryBudget(
        Math.min(settings.memoryBytes(), settings.heapBytes() + plan.solving()),
        settings.heapBytes(),
        plan.solving());
  }

  @Bean
  SizeLimits sizeLimits(WebSettings settings) {
    return settings.sizeLimits();
  }

  @Bean
  ProblemReader problemReader(SizeLimits limits, WebSettings settings) {
    return new ProblemReader(
        limits,
        new CompileBudget(
            settings.compileSeconds(), settings.heapBytes(), ClientConnection::hasLeft));
  }

  @Bean
  WebServerFactoryCustomizer<TomcatServletWebServerFactory> clientConnection() {
    return factory -> factory.addContextValves(new ClientConnection());
  }

  /** Java 17's own decimals take several times as long, and are not always the shortest. */
  @Bean
  JsonMapperBuilderCustomizer fastNumbers() {
    return builder -> builder.enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER);
  }

  @Bean
  JacksonModule resultJson() {
    return ResultJson.module();
  }

  @Bean
  MeterBinder memoryMetrics(MemoryBudget budget) {
    return registry ->
        Map.<String, Supplier<Number>>of(
                "switchback.memory.capacity", budget::capacity,
                "switchback.memory.reserved", budget::reserved,
                "switchback.memory.offheap", NativeAlgebra::offHeapBytes)
            .forEach(
                (name, bytes) -> Gauge.builder(name, bytes).baseUnit("bytes").register(registry));
  }

  /** Requests have checks of their own. Spring's default would take long to start. */
  @Override
  public Validator getValidator() {
    return Validator.forType(Void.class, (nothing, errors) -> {});
  }

  /** Reads the names of states and kinds in any letter case. */
  @Override
  public void addFormatters(FormatterRegistry registry) {
    ApplicationConversionService.addApplicationConverters(registry);
  }

  @Override
  public void addArgumentResolvers(List<HandlerMethodArgumentResolver> resolvers) {
    resolvers.add(new TenantResolver());
  }

  private static final class TenantResolver implements HandlerMethodArgumentResolver {
    @Override
    public boolean supportsParameter(MethodParameter parameter) {
      return parameter.getParameterType() == Tenant.class;
    }

    @Override
    public Tenant resolveArgument(
        MethodParameter parameter,
        @Nullable ModelAndViewContainer container,
        NativeWebRequest request,
        @Nullable WebDataBinderFactory binders) {
      Principal caller = request.getUserPrincipal();
      return caller == null ? Tenant.DEFAULT : new Tenant(caller.getName());
    }
  }
}
