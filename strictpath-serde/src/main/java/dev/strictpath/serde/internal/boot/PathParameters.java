package dev.strictpath.serde.internal.boot;

import dev.strictpath.serde.internal.SpringTypes;
import dev.strictpath.serde.internal.Target;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/** Finds the paths and roots that a handler takes, however deep in its parameters they are. */
final class PathParameters {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  /** Ends the search in a generic type that holds ever larger instances of itself. */
  private static final int DEEPEST = 12;

  private final List<Target> found = new ArrayList<>();
  private final Set<String> seen = new HashSet<>();

  private PathParameters() {}

  static List<Target> of(Class<?> controller, Method handler) {
    PathParameters parameters = new PathParameters();
    for (int i = 0; i < handler.getParameterCount(); i++) {
      try {
        parameters.search(ResolvableType.forMethodParameter(handler, i, controller), 0);
      } catch (LinkageError | TypeNotPresentException e) {
        LOG.debug("A parameter of {} refers to a class that is absent", handler, e);
      }
    }
    return parameters.found;
  }

  /** Looks through type arguments, elements and the fields of the application's own types. */
  private void search(ResolvableType type, int depth) {
    Class<?> raw = type.toClass();
    if (Target.TYPES.contains(raw)) {
      found.add(SpringTypes.target(type));
    } else if (depth < DEEPEST
        && seen.add(raw.getName() + List.of(type.resolveGenerics(Object.class)))) {
      Consumer<ResolvableType> deeper = part -> search(part, depth + 1);
      Stream.of(type.getGenerics()).forEach(deeper);
      if (type.isArray()) {
        deeper.accept(type.getComponentType());
      } else if (!raw.getName().matches("(javax?|jakarta|reactor|org\\.springframework)\\..*")) {
        ReflectionUtils.doWithFields(
            raw,
            field -> deeper.accept(ResolvableType.forField(field, type)),
            field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0);
      }
    }
  }
}
