package dev.strictpath.serde.internal.boot;

import dev.strictpath.serde.internal.Bindings;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.http.server.ServletServerHttpResponse;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** Answers this library's failures with problem details, unless the application answers them. */
final class ProblemResolver implements HandlerExceptionResolver {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  private final OwnHandlers own;
  private final Bindings bindings;

  ProblemResolver(OwnHandlers own, Bindings bindings) {
    this.own = own;
    this.bindings = bindings;
  }

  @Override
  public @Nullable ModelAndView resolveException(
      HttpServletRequest request,
      HttpServletResponse response,
      @Nullable Object handler,
      Exception e) {
    Failure failure = Failure.toAnswer(e, bindings);
    if (failure == null || response.isCommitted()) {
      return null;
    }
    ModelAndView answer = own.resolve(request, response, handler, e);
    if (answer != null) {
      return answer;
    }
    try {
      write(failure.problem(request.getMethod()), response);
    } catch (IOException lost) {
      LOG.debug("The client did not take the answer", lost);
    }
    return new ModelAndView();
  }

  @SuppressWarnings("unchecked") // the converter has said that it takes the class
  private void write(ProblemDetail problem, HttpServletResponse response) throws IOException {
    for (HttpMessageConverter<?> converter : own.converters()) {
      if (converter.canWrite(ProblemDetail.class, MediaType.APPLICATION_PROBLEM_JSON)) {
        response.setStatus(problem.getStatus());
        ((HttpMessageConverter<ProblemDetail>) converter)
            .write(
                problem,
                MediaType.APPLICATION_PROBLEM_JSON,
                new ServletServerHttpResponse(response));
        return;
      }
    }
    response.sendError(problem.getStatus());
  }
}
