package dev.strictpath.serde.internal.boot;

import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;

/**
 * Lets a root be a {@code @RequestScope} bean. That annotation asks for a proxy, which a final
 * class cannot have, and none is needed: the bean is looked up for each value.
 */
final class ScopedRoots {
  private ScopedRoots() {}

  static void removeProxies(ConfigurableListableBeanFactory beans) {
    if (!(beans instanceof BeanDefinitionRegistry registry)) {
      return;
    }
    for (String target : BeanBindings.roots(beans)) {
      if (ScopedProxyUtils.isScopedTarget(target) && registry.containsBeanDefinition(target)) {
        String name = ScopedProxyUtils.getOriginalBeanName(target);
        BeanDefinition proxy = registry.getBeanDefinition(name);
        BeanDefinition root = registry.getBeanDefinition(target);
        root.setPrimary(proxy.isPrimary());
        root.setAutowireCandidate(proxy.isAutowireCandidate());
        registry.removeBeanDefinition(name);
        registry.removeBeanDefinition(target);
        registry.registerBeanDefinition(name, root);
      }
    }
  }
}
