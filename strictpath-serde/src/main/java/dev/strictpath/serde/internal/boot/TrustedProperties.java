package dev.strictpath.serde.internal.boot;

import dev.strictpath.serde.internal.Trust;
import dev.strictpath.serde.spring.TrustingRoots;
import java.lang.annotation.Annotation;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.bind.AbstractBindHandler;
import org.springframework.boot.context.properties.bind.BindContext;
import org.springframework.boot.context.properties.bind.BindHandler;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.util.ClassUtils;

/**
 * Gives {@link Trust} to each value of a {@link TrustingRoots} class. Boot makes one for each bind.
 */
final class TrustedProperties extends AbstractBindHandler {
  private @Nullable Boolean trusted;

  TrustedProperties(BindHandler parent) {
    super(parent);
  }

  @Override
  public <T> @Nullable Bindable<T> onStart(
      ConfigurationPropertyName name, Bindable<T> target, BindContext context) {
    if (trusted == null) { // the class itself comes first
      trusted =
          ClassUtils.getUserClass(target.getType().toClass())
              .isAnnotationPresent(TrustingRoots.class);
    }
    if (!trusted) {
      return super.onStart(name, target, context);
    }
    Annotation[] annotations =
        Arrays.copyOf(target.getAnnotations(), target.getAnnotations().length + 1);
    annotations[annotations.length - 1] = Trust.GIVEN;
    return super.onStart(name, target.withAnnotations(annotations), context);
  }
}
