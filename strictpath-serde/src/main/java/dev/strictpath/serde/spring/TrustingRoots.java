package dev.strictpath.serde.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Lets a {@code @ConfigurationProperties} class have {@code PathBoundary} and {@code VirtualRoot}
 * values, at any depth, which are read as host paths. It applies only while Spring Boot binds the
 * class to the application's properties: as a form or a request's body, the same class is refused.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface TrustingRoots {}
