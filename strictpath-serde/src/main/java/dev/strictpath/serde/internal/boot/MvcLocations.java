package dev.strictpath.serde.internal.boot;

import static dev.strictpath.serde.internal.boot.ResourceHandlers.step;

import dev.strictpath.serde.spring.ValidatedPathResource;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.core.io.Resource;
import org.springframework.http.HttpHeaders;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.servlet.HandlerAdapter;
import org.springframework.web.servlet.ModelAndView;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;

/**
 * Sends a file that Spring's handler of static resources finds in one of our locations as a
 * download.
 */
final class MvcLocations implements HandlerAdapter, Ordered {
  private final Method find =
      step(ResourceHttpRequestHandler.class, "getResource", HttpServletRequest.class);
  private final Method type =
      step(
          ResourceHttpRequestHandler.class,
          "getMediaType",
          HttpServletRequest.class,
          Resource.class);
  private final Method check =
      step(ResourceHttpRequestHandler.class, "checkRequest", HttpServletRequest.class);
  private final Method setCaching =
      step(ResourceHttpRequestHandler.class, "prepareResponse", HttpServletResponse.class);

  @Override
  public int getOrder() {
    return 0;
  }

  @Override
  public boolean supports(Object handler) {
    // A subclass may check who is asking, so it keeps the request.
    return handler.getClass() == ResourceHttpRequestHandler.class
        && ResourceHandlers.haveOurs(((ResourceHttpRequestHandler) handler).getLocations());
  }

  @Override
  public @Nullable ModelAndView handle(
      HttpServletRequest request, HttpServletResponse response, Object handler) throws Exception {
    ResourceHttpRequestHandler resources = (ResourceHttpRequestHandler) handler;
    try {
      if (List.of("GET", "HEAD").contains(request.getMethod())
          && find.invoke(handler, request) instanceof ValidatedPathResource file) {
        check.invoke(handler, request);
        setCaching.invoke(handler, response);
        Object known = type.invoke(handler, request, file);
        HttpHeaders set = Choices.ofLocation(handler, resources.isUseLastModified(), file);
        MvcDownloads.send(
            file,
            Choices.of(set::getFirst, file, name -> known == null ? null : known.toString()),
            request,
            new ServletServerHttpResponse(response));
        return null;
      }
    } catch (InvocationTargetException e) {
      ReflectionUtils.rethrowException(e.getTargetException());
    }
    resources.handleRequest(request, response);
    return null;
  }

  /** Spring 6 still asks this. */
  public long getLastModified(HttpServletRequest request, Object handler) {
    return -1;
  }
}
