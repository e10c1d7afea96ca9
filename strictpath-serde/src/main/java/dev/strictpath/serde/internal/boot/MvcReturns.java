package dev.strictpath.serde.internal.boot;

import static java.util.Objects.requireNonNull;

import dev.strictpath.serde.spring.ValidatedPathResource;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.web.context.request.NativeWebRequest;
import org.springframework.web.context.request.ServletWebRequest;
import org.springframework.web.method.support.HandlerMethodReturnValueHandler;
import org.springframework.web.method.support.ModelAndViewContainer;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/**
 * Gets a returned {@link ValidatedPathResource} to {@link MvcDownloads} untouched. Before any
 * advice, Spring would cut ranges from whatever version it finds, and answer 406 to {@code Accept:
 * image/*}.
 */
final class MvcReturns implements HandlerMethodReturnValueHandler {
  private final RequestMappingHandlerAdapter adapter;

  private final List<HandlerMethodReturnValueHandler> original;

  private MvcReturns(RequestMappingHandlerAdapter adapter) {
    original = List.copyOf(requireNonNull(adapter.getReturnValueHandlers()));
    this.adapter = adapter;
  }

  /** Spring asks a handler that is registered in the usual way only after its own. */
  static final class Installer implements BeanPostProcessor {
    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
      if (bean instanceof RequestMappingHandlerAdapter adapter) {
        List<HandlerMethodReturnValueHandler> all =
            new ArrayList<>(requireNonNull(adapter.getReturnValueHandlers()));
        all.add(0, new MvcReturns(adapter));
        adapter.setReturnValueHandlers(all);
      }
      return bean;
    }
  }

  /** Returns the request as the client sent it. */
  static HttpServletRequest unmasked(HttpServletRequest request) {
    return request instanceof Masked masked ? (HttpServletRequest) masked.getRequest() : request;
  }

  @Override
  public boolean supportsReturnType(MethodParameter returned) {
    Class<?> type = returned.getParameterType(); // the value's own, if there is one
    return type == ValidatedPathResource.class || HttpEntity.class.isAssignableFrom(type);
  }

  @Override
  public void handleReturnValue(
      @Nullable Object value,
      MethodParameter returned,
      ModelAndViewContainer model,
      NativeWebRequest request)
      throws Exception {
    Object body = value instanceof HttpEntity<?> entity ? entity.getBody() : value;
    NativeWebRequest shown =
        body instanceof ValidatedPathResource && request instanceof ServletWebRequest servlet
            ? new ServletWebRequest(new Masked(servlet.getRequest()), servlet.getResponse())
            : request;
    // An application may have changed the list since, or wrapped all of it, this one included.
    List<HandlerMethodReturnValueHandler> all = requireNonNull(adapter.getReturnValueHandlers());
    int index = all.indexOf(this);
    for (HandlerMethodReturnValueHandler next :
        index < 0 ? original : all.subList(index + 1, all.size())) {
      if (next.supportsReturnType(returned)) {
        next.handleReturnValue(value, returned, model, shown);
        return;
      }
    }
    throw new IllegalArgumentException(
        "nothing handles a returned " + returned.getParameterType().getName());
  }

  /**
   * A request with no range or condition, which accepts any file unless the handler says what it
   * produces.
   */
  private static final class Masked extends HttpServletRequestWrapper {
    private static final String PRODUCIBLE = HandlerMapping.PRODUCIBLE_MEDIA_TYPES_ATTRIBUTE;

    Masked(HttpServletRequest request) {
      super(request);
    }

    /** This spares Spring asking every converter what it could make of the file. */
    @Override
    public @Nullable Object getAttribute(String name) {
      Object value = super.getAttribute(name);
      return value == null && name.equals(PRODUCIBLE) ? Set.of(MediaType.ALL) : value;
    }

    @Override
    public @Nullable String getHeader(String name) {
      Enumeration<String> values = getHeaders(name);
      return values.hasMoreElements() ? values.nextElement() : null;
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
      if (name.equalsIgnoreCase(HttpHeaders.ACCEPT) && super.getAttribute(PRODUCIBLE) == null) {
        return Collections.enumeration(List.of(MediaType.APPLICATION_OCTET_STREAM_VALUE));
      }
      return isHidden(name) ? Collections.emptyEnumeration() : super.getHeaders(name);
    }

    @Override
    public long getDateHeader(String name) {
      return isHidden(name) ? -1 : super.getDateHeader(name);
    }

    private static boolean isHidden(String name) {
      return name.equalsIgnoreCase(HttpHeaders.RANGE) || name.regionMatches(true, 0, "If-", 0, 3);
    }
  }
}
