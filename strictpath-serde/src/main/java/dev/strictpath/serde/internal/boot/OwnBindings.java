package dev.strictpath.serde.internal.boot;

import dev.strictpath.serde.internal.Target;
import java.util.Set;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.ConversionService;
import org.springframework.core.convert.TypeDescriptor;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.convert.converter.GenericConverter;

/**
 * Notices that the application binds paths itself. Beans then bind nothing at all: such an
 * application may have a bean for the directory above all its users, which no request may name.
 */
final class OwnBindings implements BeanPostProcessor {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  /** By name, since their supertypes are optional. */
  private static final Set<String> TYPES =
      Set.of(
          "dev.strictpath.serde.StrictPathModule",
          "dev.strictpath.serde.jackson3.StrictPathModule",
          "dev.strictpath.serde.spring.StrictPathConverter");

  private final ConfigurableListableBeanFactory beans;
  private volatile boolean exist;

  OwnBindings(ConfigurableListableBeanFactory beans) {
    this.beans = beans;
    // A lazy bean, or one that is registered ready-made, does not come by as it is created.
    beans
        .getBeanNamesIterator()
        .forEachRemaining(
            name -> {
              Class<?> type =
                  beans.containsBeanDefinition(name)
                      ? BeanBindings.declaredType(beans, name).resolve()
                      : beans.getType(name, false);
              note(name, type != null && TYPES.contains(type.getName()));
            });
  }

  boolean exist() {
    return exist;
  }

  @Override
  public Object postProcessAfterInitialization(Object bean, String name) {
    note(name, !exist && !(bean instanceof BeanConverter) && bindsPaths(bean, name));
    return bean;
  }

  private void note(String name, boolean binds) {
    if (binds) {
      exist = true;
      LOG.info("The bean '{}' binds paths, so boundary beans are not bound automatically", name);
    }
  }

  private boolean bindsPaths(Object bean, String name) {
    if (bean instanceof ConversionService service) {
      TypeDescriptor text = TypeDescriptor.valueOf(String.class);
      return service.canConvert(text, BeanConverter.PROBE)
          || service.canConvert(text, BeanConverter.VIRTUAL_PROBE);
    }
    if (bean instanceof GenericConverter converter) {
      Set<GenericConverter.ConvertiblePair> pairs = converter.getConvertibleTypes();
      return pairs != null
          && pairs.stream().anyMatch(pair -> Target.TYPES.contains(pair.getTargetType()));
    }
    if (bean instanceof Converter) {
      return Stream.of(ResolvableType.forInstance(bean), BeanBindings.declaredType(beans, name))
          .anyMatch(
              type -> Target.TYPES.contains(type.as(Converter.class).getGeneric(1).toClass()));
    }
    return modulesOf(bean).anyMatch(module -> TYPES.contains(module.getClass().getName()));
  }

  /** Returns a mapper's modules, or else the bean itself. Either Jackson may be absent. */
  private static Stream<?> modulesOf(Object bean) {
    for (Class<?> type = bean.getClass(); type != null; type = type.getSuperclass()) {
      if (type.getName().equals("com.fasterxml.jackson.databind.ObjectMapper")) {
        return ((com.fasterxml.jackson.databind.ObjectMapper) bean)
            .getRegisteredModuleIds().stream();
      }
      if (type.getName().equals("tools.jackson.databind.ObjectMapper")) {
        return ((tools.jackson.databind.ObjectMapper) bean).registeredModules().stream();
      }
    }
    return Stream.of(bean);
  }
}
