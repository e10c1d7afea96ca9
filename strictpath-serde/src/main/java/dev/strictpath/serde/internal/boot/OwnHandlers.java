package dev.strictpath.serde.internal.boot;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.method.annotation.ExceptionHandlerMethodResolver;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.handler.HandlerExceptionResolverComposite;
import org.springframework.web.servlet.mvc.method.annotation.ExceptionHandlerExceptionResolver;
import org.springframework.web.servlet.mvc.support.DefaultHandlerExceptionResolver;

/** The application's own ways to handle an exception, which all come before ours. */
final class OwnHandlers {
  private final ListableBeanFactory beans;
  private final List<HandlerExceptionResolver> resolvers;

  /** Takes Spring MVC's list of resolvers, which later configurers can still add to. */
  OwnHandlers(ListableBeanFactory beans, List<HandlerExceptionResolver> resolvers) {
    this.beans = beans;
    this.resolvers = resolvers;
  }

  /** Returns the application's answer, or null if it has none. */
  @Nullable ModelAndView resolve(
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable Object handler,
      Exception e) {
    // The beans before Spring MVC's own have had their turn.
    Stream<HandlerExceptionResolver> later =
        beans
            .getBeanProvider(HandlerExceptionResolver.class)
            .orderedStream()
            .dropWhile(resolver -> !(resolver instanceof HandlerExceptionResolverComposite))
            .skip(1);
    for (HandlerExceptionResolver resolver : Stream.concat(resolvers.stream(), later).toList()) {
      boolean generic =
          resolver instanceof ProblemResolver
              || resolver.getClass() == DefaultHandlerExceptionResolver.class
              || (resolver instanceof ExceptionHandlerExceptionResolver annotated
                  && goesToBoot(annotated, handler, e));
      ModelAndView answer =
          generic ? null : resolver.resolveException(request, response, handler, e);
      if (answer != null) {
        return answer;
      }
    }
    return null;
  }

  /** Returns the converters that the application's handlers write with. */
  List<HttpMessageConverter<?>> converters() {
    return resolvers.stream()
        .flatMap(
            resolver ->
                resolver instanceof ExceptionHandlerExceptionResolver annotated
                    ? annotated.getMessageConverters().stream()
                    : Stream.empty())
        .toList();
  }

  /** Boot's handler for {@code spring.mvc.problemdetails} calls any binding failure a 400. */
  private static boolean goesToBoot(
      ExceptionHandlerExceptionResolver resolver, @Nullable Object handler, Exception e) {
    Class<?> controller = handler instanceof HandlerMethod method ? method.getBeanType() : null;
    if (controller != null
        && new ExceptionHandlerMethodResolver(controller).resolveMethod(e) != null) {
      return false;
    }
    return resolver.getExceptionHandlerAdviceCache().entrySet().stream()
        .filter(advice -> advice.getKey().isApplicableToBeanType(controller))
        .filter(advice -> advice.getValue().resolveMethod(e) != null)
        .findFirst()
        .map(advice -> advice.getKey().getBeanType())
        .filter(type -> type.getName().startsWith("org.springframework.boot."))
        .isPresent();
  }
}
