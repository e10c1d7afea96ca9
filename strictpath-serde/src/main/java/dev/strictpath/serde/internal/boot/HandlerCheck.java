package dev.strictpath.serde.internal.boot;

import dev.strictpath.StrictPath;
import dev.strictpath.VirtualPath;
import dev.strictpath.serde.internal.DefinitionException;
import dev.strictpath.serde.internal.SpringTypes;
import dev.strictpath.serde.internal.Target;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.convert.ConversionService;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.RequestMapping;

/** Warns at start-up of each handler that takes a path which no request could ever give it. */
final class HandlerCheck implements SmartInitializingSingleton {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  /** Ends the search in a generic type that holds ever larger instances of itself. */
  private static final int DEEPEST = 12;

  private final ConfigurableListableBeanFactory beans;
  private final BeanBindings bindings;

  HandlerCheck(ConfigurableListableBeanFactory beans, BeanBindings bindings) {
    this.beans = beans;
    this.bindings = bindings;
  }

  @Override
  public void afterSingletonsInstantiated() {
    // The web layer's conversion service can hold the application's converter, and can be lazy.
    beans.getBeansOfType(ConversionService.class, false, true);
    if (!bindings.apply()) {
      return;
    }
    for (String name : beans.getBeanNamesForAnnotation(Controller.class)) {
      Class<?> type = beans.getType(name, false);
      if (type != null) {
        Class<?> controller = ClassUtils.getUserClass(type);
        MethodIntrospector.selectMethods(
                controller,
                (ReflectionUtils.MethodFilter)
                    method -> AnnotatedElementUtils.hasAnnotation(method, RequestMapping.class))
            .forEach(handler -> check(controller, handler));
      }
    }
  }

  private void check(Class<?> controller, Method handler) {
    Set<String> faults = new TreeSet<>();
    Set<String> seen = new HashSet<>();
    for (int i = 0; i < handler.getParameterCount(); i++) {
      try {
        search(ResolvableType.forMethodParameter(handler, i, controller), 0, seen, faults);
      } catch (LinkageError | TypeNotPresentException e) {
        LOG.debug("A parameter of {} refers to a class that is absent", handler, e);
      }
    }
    for (String fault : faults) {
      LOG.warn(
          "{}.{} cannot be given its path: {}", controller.getName(), handler.getName(), fault);
    }
  }

  /** Looks through type arguments, elements and the fields of the application's own types. */
  private void search(ResolvableType type, int depth, Set<String> seen, Set<String> faults) {
    Class<?> raw = type.toClass();
    if (Target.TYPES.contains(raw)) {
      try {
        Target target = SpringTypes.target(type);
        target.check();
        if (raw == StrictPath.class || raw == VirtualPath.class) {
          bindings.beanName(target.marker());
        }
      } catch (DefinitionException e) {
        faults.add(String.valueOf(e.getMessage()));
      }
    } else if (depth < DEEPEST
        && seen.add(raw.getName() + List.of(type.resolveGenerics(Object.class)))) {
      Consumer<ResolvableType> deeper = part -> search(part, depth + 1, seen, faults);
      Stream.of(type.getGenerics()).forEach(deeper);
      if (type.isArray()) {
        deeper.accept(type.getComponentType());
      } else if (!raw.getName().matches("(javax?|jakarta|org\\.springframework)\\..*")) {
        ReflectionUtils.doWithFields(
            raw,
            field -> deeper.accept(ResolvableType.forField(field, type)),
            field -> (field.getModifiers() & (Modifier.STATIC | Modifier.TRANSIENT)) == 0);
      }
    }
  }
}
