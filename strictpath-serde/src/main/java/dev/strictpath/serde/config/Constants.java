package dev.strictpath.serde.config;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.KeyDeserializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.exc.MismatchedInputException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** Finds an enum's constant by its name, in any spelling that fits only one. */
final class Constants {
  private final Class<?> type;
  private final Map<String, Object> byName = new LinkedHashMap<>();

  Constants(Class<?> type) {
    this.type = type;
    ObjectMapper plain = new ObjectMapper(); // which knows the names that annotations give
    for (Object constant : type.getEnumConstants()) {
      byName.putIfAbsent(name(plain, (Enum<?>) constant), constant);
    }
  }

  Object read(JsonParser parser, DeserializationContext context, Scalars.Field field)
      throws IOException {
    if (!parser.currentToken().isScalarValue()) {
      return field.standard(parser, context);
    }
    String text = parser.getText();
    Object[] all = type.getEnumConstants();
    if (field.numbered && text.matches("\\d{1,9}") && Integer.parseInt(text) < all.length) {
      return all[Integer.parseInt(text)];
    }
    try {
      return parser.hasToken(JsonToken.VALUE_STRING)
          ? field.standard(parser, context)
          : closest(text, context);
    } catch (MismatchedInputException notExact) {
      return closest(text, context);
    }
  }

  KeyDeserializer keys(KeyDeserializer standard) {
    return new KeyDeserializer() {
      @Override
      public Object deserializeKey(String key, DeserializationContext context) throws IOException {
        try {
          return standard.deserializeKey(key, context);
        } catch (MismatchedInputException notExact) {
          return closest(key, context);
        }
      }
    };
  }

  private Object closest(String text, DeserializationContext context) throws IOException {
    Object exact = byName.get(text);
    if (exact != null) {
      return exact;
    }
    List<String> fitting =
        byName.keySet().stream().filter(name -> fold(name).equals(fold(text))).toList();
    return fitting.size() == 1
        ? requireNonNull(byName.get(fitting.get(0)))
        : context.reportInputMismatch(
            type,
            "it must be exactly one of %s",
            String.join(", ", fitting.isEmpty() ? byName.keySet() : fitting));
  }

  private static String name(ObjectMapper plain, Enum<?> constant) {
    try {
      JsonNode saved = plain.valueToTree(constant);
      return saved.isValueNode() ? saved.asText() : constant.name();
    } catch (IllegalArgumentException needsAModule) {
      return constant.name();
    }
  }

  /** Ignores case and separators, except a sign and one between digits. */
  private static String fold(String name) {
    return name.strip()
        .toLowerCase(Locale.ROOT)
        .replaceAll("(?<=\\p{L})[-_ ]|(?<=.)[-_ ](?=\\p{L})", "")
        .replaceAll("(?<=\\d)[-_ ]", "_");
  }
}
