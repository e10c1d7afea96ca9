package dev.strictpath.serde.config;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import java.io.IOException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Resolves {@code ${NAME}}. Anything else may be the secret itself, so it is never repeated. */
final class SecretDeserializer extends JsonDeserializer<Secret> {
  private static final Pattern REFERENCE = Pattern.compile("\\$\\{(" + Secret.NAME + ")}");

  @Override
  public Secret deserialize(JsonParser parser, DeserializationContext context) throws IOException {
    Matcher reference = REFERENCE.matcher(parser.getValueAsString(""));
    if (!reference.matches()) {
      throw JsonMappingException.from(
          parser, "a secret is written as a reference, such as \"${API_KEY}\"");
    }
    if (context.getAttribute(Secret.class) != null) { // a save compares only the names
      return Secret.reference(reference.group(1));
    }
    if (!(context.getAttribute(Secrets.class) instanceof Secrets secrets)) {
      return context.reportBadDefinition(
          Secret.class, "a Secret field needs ConfigStore.withSecrets");
    }
    String name = reference.group(1);
    return secrets
        .find(name)
        .orElseThrow(
            () ->
                JsonMappingException.from(
                    parser, name + " is set neither in the secrets file nor in the environment"));
  }
}
