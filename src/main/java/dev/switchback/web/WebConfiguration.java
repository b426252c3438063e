package dev.switchback.web;

import java.security.Principal;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springdoc.core.utils.SpringDocUtils;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.MethodParameter;
import org.springframework.util.unit.DataSize;
import org.springframework.web.bind.support.WebDataBinderFactory;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.method.support.HandlerMethodArgumentResolver;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

@Configuration(proxyBeanMethods = false)
class WebConfiguration implements WebMvcConfigurer {
  static {
    SpringDocUtils.getConfig().addRequestWrapperToIgnore(Tenant.class);
  }

  /** curl labels any body as a form, which Tomcat would otherwise consume as parameters. */
  @Bean
  TomcatConnectorCustomizer bodiesAreNotForms() {
    return connector -> connector.setParseBodyMethods(null);
  }

  /** The memory for solving, on the heap and off it. */
  @Bean
  MemoryBudget memoryBudget(WebSettings settings) {
    DataSize given = settings.memory();
    return new MemoryBudget(
        given == null ? Runtime.getRuntime().maxMemory() / 2 : given.toBytes(),
        "Make the problem smaller, or raise the heap (-Xmx) or switchback.memory.");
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
