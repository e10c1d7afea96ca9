package dev.strictpath.serde.internal.boot;

import dev.strictpath.PathBoundary;
import dev.strictpath.VirtualRoot;
import dev.strictpath.serde.internal.Bindings;
import dev.strictpath.serde.internal.DefinitionException;
import dev.strictpath.serde.internal.SpringTypes;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.core.ResolvableType;

/**
 * Binds each marker to the one bean that declares it. A bean is asked for only when a value needs
 * it, so it can depend on configuration properties, and can be one per request.
 */
final class BeanBindings implements Bindings {
  private final ConfigurableListableBeanFactory beans;
  private final OwnBindings own;
  private final Map<Class<?>, String> chosen = new ConcurrentHashMap<>();

  BeanBindings(ConfigurableListableBeanFactory beans, OwnBindings own) {
    this.beans = beans;
    this.own = own;
  }

  /** Returns the names of all boundary beans, and creates none. */
  static List<String> roots(ListableBeanFactory beans) {
    return Stream.of(PathBoundary.class, VirtualRoot.class)
        .flatMap(
            type ->
                Stream.of(
                    BeanFactoryUtils.beanNamesForTypeIncludingAncestors(beans, type, true, false)))
        .toList();
  }

  /** Returns the type that a bean was declared with, or none if it has no definition. */
  static ResolvableType declaredType(ConfigurableListableBeanFactory beans, String name) {
    try {
      return beans.getMergedBeanDefinition(name).getResolvableType();
    } catch (NoSuchBeanDefinitionException e) {
      return ResolvableType.NONE;
    }
  }

  @Override
  public boolean apply() {
    return !own.exist();
  }

  @Override
  public boolean trustsRoots() {
    return false;
  }

  @Override
  public PathBoundary<?> boundary(Class<?> marker) {
    Object bean = beans.getBean(beanName(marker));
    if (bean instanceof VirtualRoot<?> root) {
      return root.toStrict();
    }
    if (bean instanceof PathBoundary<?> boundary) {
      return boundary;
    }
    throw new DefinitionException("the bean for " + marker.getName() + " is null");
  }

  /** Returns the name of the bean for {@code marker}, or throws {@link DefinitionException}. */
  String beanName(Class<?> marker) {
    String name = chosen.get(marker);
    if (name == null) {
      name = choose(marker);
      chosen.put(marker, name);
    }
    return name;
  }

  private String choose(Class<?> marker) {
    if (marker.getTypeParameters().length > 0) { // erasure would make all its instances one
      throw new DefinitionException(
          marker.getName()
              + " cannot be a marker here; declare a plain one, such as interface Uploads {}");
    }
    List<String> all =
        roots(beans).stream()
            .filter(name -> SpringTypes.target(declaredType(beans, name)).marker() == marker)
            .filter(name -> beans.getMergedBeanDefinition(name).isAutowireCandidate())
            .toList();
    if (all.isEmpty()) {
      throw new DefinitionException(
          "no boundary is bound to %1$s; add a @Bean method that returns PathBoundary<%2$s> or VirtualRoot<%2$s>"
              .formatted(marker.getName(), marker.getSimpleName()));
    }
    List<String> best =
        all.size() == 1
            ? all
            : all.stream().filter(name -> beans.getMergedBeanDefinition(name).isPrimary()).toList();
    if (best.size() != 1) {
      throw new DefinitionException(
          "the beans %s all have the marker %s, so none is bound; mark exactly one @Primary, or give each its own marker"
              .formatted(all, marker.getName()));
    }
    return best.get(0);
  }
}
