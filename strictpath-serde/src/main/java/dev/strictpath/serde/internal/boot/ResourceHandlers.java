package dev.strictpath.serde.internal.boot;

import static java.util.Objects.requireNonNull;

import dev.strictpath.serde.spring.ValidatedPathResource;
import java.lang.reflect.Method;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.Resource;
import org.springframework.util.ReflectionUtils;

/** Calls the steps of Spring's two handlers of static resources, which only a subclass could. */
final class ResourceHandlers {
  private ResourceHandlers() {}

  static boolean haveOurs(List<Resource> locations) {
    return locations.stream().anyMatch(ValidatedPathResource.class::isInstance);
  }

  /** Finds a protected method that Spring 6 and 7 both have. */
  static Method step(Class<?> handler, String name, Class<?>... parameters) {
    Method method = requireNonNull(ReflectionUtils.findMethod(handler, name, parameters), name);
    ReflectionUtils.makeAccessible(method);
    return method;
  }

  /** Returns the tag that the application generates, which Spring 6.0 has no setting for. */
  @SuppressWarnings("unchecked") // that is the getter's type
  static @Nullable String generatedTag(Object handler, Resource file) {
    Method getter = ReflectionUtils.findMethod(handler.getClass(), "getEtagGenerator");
    Object generator = getter == null ? null : ReflectionUtils.invokeMethod(getter, handler);
    return generator == null
        ? null
        : ((Function<Resource, @Nullable String>) generator).apply(file);
  }
}
