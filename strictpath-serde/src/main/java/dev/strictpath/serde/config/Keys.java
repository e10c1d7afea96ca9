package dev.strictpath.serde.config;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.AnnotationIntrospector;
import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyName;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.introspect.AnnotatedMember;
import com.fasterxml.jackson.databind.introspect.BeanPropertyDefinition;
import com.fasterxml.jackson.databind.util.NameTransformer;
import java.lang.reflect.AccessibleObject;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The keys that one class reads, by their names and aliases, and those that it ignores. */
final class Keys {
  private final DeserializationConfig config;
  private final boolean anyCase;
  private final boolean deduced;
  private final @Nullable String typeId;

  /** For each spelling, the name that the property is saved under. */
  private final Map<String, String> names = new HashMap<>();

  private final Map<String, JsonIgnoreProperties.Value> leniencyBelow = new HashMap<>();
  private final Set<String> ignored = new HashSet<>();
  private final Map<String, AnnotatedMember> getters = new HashMap<>();
  private boolean lenient;
  private boolean open;

  Keys(ObjectMapper mapper, Class<?> type) {
    config = mapper.getDeserializationConfig();
    JavaType declared = config.constructType(type);
    AnnotatedClass annotated = config.introspectClassAnnotations(declared).getClassInfo();
    JsonFormat.Value format = config.getAnnotationIntrospector().findFormat(annotated);
    anyCase =
        format != null
            && Boolean.TRUE.equals(
                format.getFeature(JsonFormat.Feature.ACCEPT_CASE_INSENSITIVE_PROPERTIES));
    JsonTypeInfo info = annotated.getAnnotation(JsonTypeInfo.class);
    deduced = info != null && info.use() == JsonTypeInfo.Id.DEDUCTION;
    typeId = info == null ? null : info.property();
    add(declared, NameTransformer.NOP);
    for (BeanPropertyDefinition property :
        mapper.getSerializationConfig().introspect(declared).findProperties()) {
      AnnotatedMember getter = property.getAccessor();
      if (getter != null
          && getter.getMember() instanceof AccessibleObject member
          && member.trySetAccessible()) {
        getters.put(property.getName(), getter);
      }
    }
  }

  /** Returns the name of the property that reads {@code key}, if one does. */
  @Nullable String property(String key) {
    return names.get(spelling(key));
  }

  /** Tells whether {@code read} has another type id than {@code saved}, which is of this class. */
  boolean isOtherClass(JsonNode saved, JsonNode read) {
    if (deduced) { // the class is told by the keys themselves
      return read.properties().stream().anyMatch(entry -> isExtra(entry.getKey()));
    }
    return saved.properties().stream()
        .filter(entry -> entry.getKey().equals(typeId) || isExtra(entry.getKey()))
        .anyMatch(entry -> !entry.getValue().asText().equals(read.path(entry.getKey()).asText()));
  }

  /** Returns the properties that are null in {@code owner}, and missing in its saved form. */
  Set<String> nullsLeftOut(Object owner, JsonNode saved) {
    Set<String> nulls = new HashSet<>();
    getters.forEach(
        (name, getter) -> {
          if (!saved.has(name) && getter.getValue(owner) == null) {
            nulls.add(name);
          }
        });
    return Set.copyOf(nulls);
  }

  /** Tells whether it takes any key, as a map does. */
  boolean isOpen() {
    return open;
  }

  /** {@code holder} is what the property that holds the value adds to the class's own leniency. */
  boolean ignores(String key, JsonIgnoreProperties.Value holder) {
    return ignored.contains(key)
        || holder.findIgnoredForDeserialization().contains(key)
        || (!open && property(key) == null && (lenient || holder.getIgnoreUnknown()));
  }

  JsonIgnoreProperties.Value leniencyBelow(String key) {
    return leniencyBelow.getOrDefault(key, JsonIgnoreProperties.Value.empty());
  }

  private void add(JavaType type, NameTransformer naming) {
    AnnotationIntrospector annotations = config.getAnnotationIntrospector();
    BeanDescription bean = config.introspect(type);
    for (BeanPropertyDefinition property : bean.findProperties()) {
      AnnotatedMember member = property.getPrimaryMember();
      NameTransformer unwrapping =
          member == null ? null : annotations.findUnwrappingNameTransformer(member);
      String name = naming.transform(property.getName());
      if (unwrapping != null) {
        add(property.getPrimaryType(), NameTransformer.chainedTransformer(naming, unwrapping));
        lenient = true; // Jackson cannot tell whose key an unknown one is
      } else if (member != null) {
        names.put(spelling(name), name);
        for (PropertyName alias :
            requireNonNullElse(annotations.findPropertyAliases(member), List.<PropertyName>of())) {
          names.put(spelling(naming.transform(alias.getSimpleName())), name);
        }
        leniencyBelow.put(name, annotations.findPropertyIgnoralByName(config, member));
      }
    }
    JsonIgnoreProperties.Value own =
        annotations.findPropertyIgnoralByName(config, bean.getClassInfo());
    lenient |= own.getIgnoreUnknown();
    ignored.addAll(own.findIgnoredForDeserialization());
    ignored.addAll(bean.getIgnoredPropertyNames());
    open |= bean.findAnySetterAccessor() != null;
  }

  /**
   * Only a type id is saved besides the properties, here one that the holding property asks for.
   */
  private boolean isExtra(String key) {
    return !open && property(key) == null && !ignored.contains(key);
  }

  private String spelling(String key) {
    return anyCase ? key.toLowerCase(Locale.ROOT) : key;
  }
}
