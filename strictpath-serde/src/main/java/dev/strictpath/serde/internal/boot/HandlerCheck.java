package dev.strictpath.serde.internal.boot;

import dev.strictpath.serde.internal.DefinitionException;
import dev.strictpath.serde.internal.Target;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.TreeSet;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.convert.ConversionService;
import org.springframework.stereotype.Controller;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.web.bind.annotation.RequestMapping;

/** Warns at start-up of each handler that takes a path which no request could ever give it. */
final class HandlerCheck implements SmartInitializingSingleton {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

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
    for (Target target : PathParameters.of(controller, handler)) {
      try {
        target.check();
        if (!target.isRoot()) {
          bindings.beanName(target.marker());
        }
      } catch (DefinitionException e) {
        faults.add(String.valueOf(e.getMessage()));
      }
    }
    for (String fault : faults) {
      LOG.warn(
          "{}.{} cannot be given its path: {}", controller.getName(), handler.getName(), fault);
    }
  }
}
