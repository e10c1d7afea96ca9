package dev.strictpath.serde;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.jsontype.BasicPolymorphicTypeValidator;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import java.io.IOException;
import java.lang.reflect.Type;

/** Both Jacksons behind one interface, so that they share a suite. */
enum Jackson {
  TWO {
    @Override
    Mapper mapper(PathBindings bindings, Setting setting) {
      ObjectMapper mapper = setting == Setting.YAML ? new YAMLMapper() : new ObjectMapper();
      mapper.registerModule(new Jdk8Module());
      if (bindings != null) {
        mapper.registerModule(new StrictPathModule(bindings));
      }
      if (setting == Setting.TYPE_IDS) {
        mapper.activateDefaultTyping(
            BasicPolymorphicTypeValidator.builder()
                .allowIfBaseType(Object.class)
                .allowIfSubType("")
                .build());
      } else if (setting == Setting.ALL_FIELDS) {
        mapper.setVisibility(PropertyAccessor.ALL, Visibility.ANY);
      }
      return new Mapper(
          (text, type, request) ->
              mapper
                  .readerFor(mapper.constructType(type))
                  .withAttribute(PathBindings.class, request)
                  .readValue(text),
          mapper::writeValueAsString,
          (text, type, request) ->
              StrictPathModule.trustingRoots(mapper.readerFor(mapper.constructType(type)))
                  .readValue(text),
          value -> StrictPathModule.trustingRoots(mapper.writer()).writeValueAsString(value));
    }
  },
  THREE {
    @Override
    Mapper mapper(PathBindings bindings, Setting setting) {
      tools.jackson.databind.cfg.MapperBuilder<?, ?> builder =
          setting == Setting.YAML
              ? tools.jackson.dataformat.yaml.YAMLMapper.builder()
              : tools.jackson.databind.json.JsonMapper.builder();
      if (bindings != null) {
        builder.addModule(new dev.strictpath.serde.jackson3.StrictPathModule(bindings));
      }
      if (setting == Setting.TYPE_IDS) {
        builder.activateDefaultTyping(
            tools.jackson.databind.jsontype.BasicPolymorphicTypeValidator.builder()
                .allowIfBaseType(Object.class)
                .allowIfSubType("")
                .build());
      } else if (setting == Setting.ALL_FIELDS) {
        builder.changeDefaultVisibility(checker -> checker.with(Visibility.ANY));
      }
      var mapper = builder.build();
      return new Mapper(
          (text, type, request) ->
              mapper
                  .readerFor(mapper.constructType(type))
                  .withAttribute(PathBindings.class, request)
                  .readValue(text),
          mapper::writeValueAsString,
          (text, type, request) ->
              dev.strictpath.serde.jackson3.StrictPathModule.trustingRoots(
                      mapper.readerFor(mapper.constructType(type)))
                  .readValue(text),
          value ->
              dev.strictpath.serde.jackson3.StrictPathModule.trustingRoots(mapper.writer())
                  .writeValueAsString(value));
    }
  };

  enum Setting {
    JSON,
    YAML,
    TYPE_IDS,
    ALL_FIELDS
  }

  interface Reading {
    Object read(String text, Type type, PathBindings request) throws IOException;
  }

  interface Writing {
    String write(Object value) throws IOException;
  }

  /** JSON is given and returned with single quotes, which Java needs no escape for. */
  record Mapper(Reading reading, Writing writing, Reading trustedReading, Writing trustedWriting) {
    /** Returns the same mapper, with trust for each call. */
    Mapper trustingRoots() {
      return new Mapper(trustedReading, trustedWriting, trustedReading, trustedWriting);
    }

    <T> T read(String text, Class<T> type) throws IOException {
      return type.cast(read(text, type, null));
    }

    Object read(String text, Type type, PathBindings request) throws IOException {
      return reading.read(text.replace('\'', '"'), type, request);
    }

    String write(Object value) throws IOException {
      return writing.write(value).replace('"', '\'');
    }
  }

  /** With no bindings, the module is not registered. */
  abstract Mapper mapper(PathBindings bindings, Setting setting);
}
