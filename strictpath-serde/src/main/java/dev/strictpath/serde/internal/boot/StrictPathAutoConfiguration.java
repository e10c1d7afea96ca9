package dev.strictpath.serde.internal.boot;

import java.util.List;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnProperty;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesBindHandlerAdvisor;
import org.springframework.boot.context.properties.ConfigurationPropertiesBinding;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.http.codec.ServerCodecConfigurer;
import org.springframework.web.reactive.HandlerAdapter;
import org.springframework.web.reactive.HandlerResultHandler;
import org.springframework.web.reactive.result.method.annotation.ResponseEntityExceptionHandler;
import org.springframework.web.server.WebExceptionHandler;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

/** Binds the marker of each boundary bean, and makes failures and downloads behave on the web. */
@AutoConfiguration(
    afterName = {
      "org.springframework.boot.autoconfigure.web.reactive.WebFluxAutoConfiguration",
      "org.springframework.boot.webflux.autoconfigure.WebFluxAutoConfiguration"
    })
@ConditionalOnProperty(name = "strictpath.spring.enabled", matchIfMissing = true)
class StrictPathAutoConfiguration {
  StrictPathAutoConfiguration() {}

  @Bean
  static BeanFactoryPostProcessor strictPathScopedRoots() {
    return ScopedRoots::removeProxies;
  }

  @Bean
  static OwnBindings strictPathOwnBindings(ConfigurableListableBeanFactory beans) {
    return new OwnBindings(beans);
  }

  @Bean
  static BeanBindings strictPathBindings(ConfigurableListableBeanFactory beans, OwnBindings own) {
    return new BeanBindings(beans, own);
  }

  /** Boot gives converter beans to the web layer, and with the qualifier to properties. */
  @Bean
  @ConfigurationPropertiesBinding
  static BeanConverter strictPathBeanConverter(BeanBindings bindings) {
    return new BeanConverter(bindings);
  }

  @Bean
  static ConfigurationPropertiesBindHandlerAdvisor strictPathTrustedProperties() {
    return TrustedProperties::new;
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "com.fasterxml.jackson.databind.ObjectMapper")
  static class Jackson2 {
    @Bean
    com.fasterxml.jackson.databind.Module strictPathJackson2Reading(BeanBindings bindings) {
      return new dev.strictpath.serde.internal.jackson2.PathReading(bindings);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnClass(name = "tools.jackson.databind.ObjectMapper")
  static class Jackson3 {
    @Bean
    tools.jackson.databind.JacksonModule strictPathJackson3Reading(BeanBindings bindings) {
      return new dev.strictpath.serde.internal.jackson3.PathReading(bindings);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication
  static class Web {
    @Bean
    HandlerCheck strictPathHandlerCheck(
        ConfigurableListableBeanFactory beans, BeanBindings bindings) {
      return new HandlerCheck(beans, bindings);
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
  @ConditionalOnClass(name = "org.springframework.web.servlet.DispatcherServlet")
  static class Mvc {
    @Bean
    MvcDownloads strictPathDownloads() {
      return new MvcDownloads();
    }

    @Bean
    static MvcReturns.Installer strictPathReturns() {
      return new MvcReturns.Installer();
    }

    @Bean
    MvcLocations strictPathLocations() {
      return new MvcLocations();
    }

    @Bean
    WebMvcConfigurer strictPathProblems(
        ConfigurableListableBeanFactory beans, BeanBindings bindings) {
      return new WebMvcConfigurer() {
        @Override
        public void extendHandlerExceptionResolvers(List<HandlerExceptionResolver> resolvers) {
          resolvers.add(0, new ProblemResolver(new OwnHandlers(beans, resolvers), bindings));
        }
      };
    }
  }

  @Configuration(proxyBeanMethods = false)
  @ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.REACTIVE)
  @ConditionalOnClass(name = "org.springframework.web.reactive.DispatcherHandler")
  static class WebFlux {
    @Bean
    FluxThreads strictPathFluxThreads() {
      return new FluxThreads();
    }

    @Bean
    FluxDownloads strictPathFluxDownloads(Environment environment, FluxThreads threads) {
      return new FluxDownloads(environment, threads);
    }

    @Bean
    FluxResults strictPathFluxResults(
        FluxDownloads downloads, ConfigurableListableBeanFactory beans) {
      return new FluxResults(downloads, beans.getBeanProvider(HandlerResultHandler.class));
    }

    @Bean
    FluxLocations strictPathFluxLocations(FluxDownloads downloads, FluxThreads threads) {
      return new FluxLocations(downloads, threads);
    }

    @Bean
    FluxBinding strictPathFluxBinding(ConfigurableListableBeanFactory beans, FluxThreads threads) {
      return new FluxBinding(beans.getBeanProvider(HandlerAdapter.class), threads);
    }

    @Bean
    FluxProblems strictPathFluxProblems(
        ConfigurableListableBeanFactory beans, BeanBindings bindings) {
      return new FluxProblems(
          beans.getBeanProvider(WebExceptionHandler.class),
          beans.getBeanProvider(ServerCodecConfigurer.class),
          bindings);
    }

    @Bean
    @ConditionalOnBean(name = "problemDetailsExceptionHandler")
    FluxProblems.BeforeBoot strictPathFluxAdvice(
        @Qualifier("problemDetailsExceptionHandler") ResponseEntityExceptionHandler boot,
        BeanBindings bindings) {
      return new FluxProblems.BeforeBoot(boot, bindings);
    }
  }
}
