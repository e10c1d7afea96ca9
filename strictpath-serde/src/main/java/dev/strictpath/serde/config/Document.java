package dev.strictpath.serde.config;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.ObjectCodec;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.deser.DeserializationProblemHandler;
import com.fasterxml.jackson.databind.exc.InvalidDefinitionException;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TreeTraversingParser;
import dev.strictpath.serde.internal.TypedScalars;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The layers read so far, merged into one tree that still knows where its values came from. */
final class Document {
  /** The key that names a file's schema for an editor. */
  static final String SCHEMA = "$schema";

  private final Origins origins;
  private final List<ConfigFile> files = new ArrayList<>();
  private final List<String> labels = new ArrayList<>();
  private ObjectNode tree;

  Document() {
    this(JsonNodeFactory.instance.objectNode(), new Origins());
    origins.note(tree, Origin.named("no file"));
  }

  /** Holds a tree that was read and migrated before. */
  Document(ObjectNode tree, Origins origins) {
    this.tree = tree;
    this.origins = origins;
  }

  void add(ConfigFile file, String note, @Nullable Versions versions) throws IOException {
    Origin origin = Origin.of(file.path(), note);
    ObjectNode layer = file.read(origin, origins);
    if (versions != null) {
      versions.migrate(layer, origin, origins);
    }
    files.add(file);
    labels.add(origin.label());
    if (labels.size() == 1) {
      tree = layer;
    } else {
      merge(tree, layer);
      origins.note(tree, Origin.named(String.join(", ", labels)));
    }
  }

  /** Notes that what the files lack gets no default. */
  void leaveGaps() {
    files.forEach(
        file -> Gaps.note(file, files.size() == 1 ? MissingNode.getInstance() : Gaps.UNKNOWN));
  }

  void fill(Saved defaults) {
    files.forEach(file -> Gaps.note(file, defaults.tree.deepCopy()));
    for (JsonPointer pointer : origins.leftOut) {
      if (defaults.tree.at(pointer.head()) instanceof ObjectNode parent) {
        parent.remove(pointer.last().getMatchingProperty());
      }
    }
    Defaults.fill(tree, defaults);
    origins.adopt(tree, Origin.named("the defaults for " + String.join(", ", labels)));
  }

  void validate(ConfigStore.Validator validator) throws ConfigException {
    List<ConfigException> problems = new ArrayList<>();
    validator.validate(
        tree.deepCopy(),
        (pointer, reason) -> problems.add(failure(JsonPointer.compile(pointer), reason)));
    if (!problems.isEmpty()) {
      problems.stream().skip(1).forEach(problems.get(0)::addSuppressed);
      throw problems.get(0);
    }
  }

  <T> T bind(ObjectReader reader, Class<T> type, boolean versioned) throws IOException {
    if (versioned && !Versions.isSettingOf(type, reader.getConfig())) {
      tree.remove(Versions.FIELD);
    }
    try (JsonParser tokens = new Tokens(reader)) {
      return reader.withHandler(new Remarks(type)).readValue(tokens, type);
    } catch (InvalidDefinitionException e) {
      throw new IllegalStateException(
          e.getOriginalMessage(), e); // the program's fault, not a file's
    } catch (JsonMappingException e) {
      JsonPointer pointer = JsonPointer.empty();
      for (JsonMappingException.Reference step : e.getPath()) {
        pointer =
            step.getFieldName() != null
                ? pointer.appendProperty(step.getFieldName())
                : pointer.appendIndex(Math.max(0, step.getIndex()));
      }
      ConfigException failure = failure(pointer, reason(e));
      failure.initCause(requireNonNullElse(e.getCause(), e));
      throw failure;
    }
  }

  private ConfigException failure(JsonPointer pointer, String reason) {
    String key =
        pointer
            .toString()
            .replaceFirst("^/", "")
            .replace('/', '.')
            .replace("~1", "/")
            .replace("~0", "~");
    return new ConfigException(
            origins.at(tree, pointer), key.isEmpty() ? reason : key + ": " + reason)
        .at(pointer);
  }

  private static String reason(JsonMappingException e) {
    if (e instanceof UnrecognizedPropertyException unknown
        && unknown.getKnownPropertyIds() != null) {
      return "unknown key; the keys here are "
          + unknown.getKnownPropertyIds().stream()
              .map(String::valueOf)
              .sorted()
              .collect(Collectors.joining(", "));
    }
    return String.valueOf(e.getOriginalMessage())
        .replaceFirst(" \\(but (could|might) if coercion.*", "");
  }

  private static void merge(ObjectNode earlier, ObjectNode later) {
    for (Map.Entry<String, JsonNode> entry : later.properties()) {
      if (earlier.get(entry.getKey()) instanceof ObjectNode old
          && entry.getValue() instanceof ObjectNode more) {
        merge(old, more);
      } else {
        earlier.set(entry.getKey(), entry.getValue());
      }
    }
  }

  /** Passes over the unknown keys that are for an editor or for YAML itself. */
  private final class Remarks extends DeserializationProblemHandler {
    private final Class<?> top;

    Remarks(Class<?> top) {
      this.top = top;
    }

    @Override
    public boolean handleUnknownProperty(
        DeserializationContext context,
        JsonParser parser,
        JsonDeserializer<?> deserializer,
        Object owner,
        String key)
        throws IOException {
      boolean remark =
          key.equals(SCHEMA)
              ? top.isAssignableFrom(deserializer.handledType())
              : key.startsWith("x-") && origins.anchorKeys.contains(key);
      if (remark) {
        parser.skipChildren();
      }
      return remark;
    }
  }

  /** The tree as tokens, in which a plain YAML scalar such as {@code 1.10} keeps its text. */
  private final class Tokens extends TreeTraversingParser implements TypedScalars {
    Tokens(ObjectCodec codec) {
      super(tree, codec);
    }

    @Override
    public String getText() {
      String typed = typed();
      return typed != null ? typed : super.getText();
    }

    @Override
    public @Nullable String pathText() throws IOException {
      String text = hasToken(JsonToken.VALUE_STRING) ? getText() : typed();
      if (text != null && text.chars().anyMatch(c -> c < ' ')) {
        // "docs\notes" in JSON is "docs", a line feed and "otes".
        throw JsonMappingException.from(
            this,
            "the path has a control character, most likely a backslash read as an escape; write / or \\\\");
      }
      return text;
    }

    private @Nullable String typed() {
      Origin origin =
          hasCurrentToken() && currentToken().isScalarValue() ? origins.of(currentNode()) : null;
      return origin == null ? null : origin.typed();
    }
  }
}
