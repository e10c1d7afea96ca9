package dev.strictpath.serde.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Random files and random changes. {@code -Dseeds} sets how many of each format. */
class EditPropertiesTest extends Stores {
  private static final int SEEDS =
      Integer.getInteger("seeds", Boolean.getBoolean("thorough") ? 100 : 30);
  private static final ObjectMapper JSON = new ObjectMapper();

  private static final String READER =
      """
      import glob, json, sys
      if sys.argv[1] == 'toml':
          from tomllib import load
      elif sys.argv[1] == 'yaml':
          from yaml import safe_load as load
      else:
          from json import load
      for name in glob.glob('*.meant'):
          with open(name, 'rb') as meant, open(name[:-5] + sys.argv[1], 'rb') as saved:
              if json.load(meant) != load(saved):
                  print('differs:', name)
      """;

  @ParameterizedTest
  @ValueSource(strings = {"json", "yaml", "toml"})
  void aSaveChangesOnlyWhatChanged(String format) throws IOException {
    String name = "app." + format;
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      Scribe scribe = new Scribe(format, random);
      assertThat(save(name, scribe.text, scribe.settings))
          .as("seed %d", seed)
          .isEqualTo(scribe.text);

      ObjectNode changed = scribe.settings.deepCopy();
      Matcher word = Pattern.compile("v\\d+\\b").matcher(scribe.text);
      if (word.find()) {
        String json = changed.toString().replaceAll(word.group() + "\\b", "other");
        assertThat(save(name, scribe.text, JSON.readTree(json)))
            .as("seed %d", seed)
            .isEqualTo(word.replaceFirst("other"));
      }

      List<JsonNode> containers = containers(changed).filter(each -> !each.isEmpty()).toList();
      if (!containers.isEmpty() && !scribe.text.contains("*a")) {
        add(containers.get(random.nextInt(containers.size())), random);
        String added = save(name, scribe.text, changed);
        assertThat(isSubsequence(scribe.text, added))
            .as("seed %d:%n%s%nto%n%s", seed, scribe.text, added)
            .isTrue();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"json, json", "yaml, yaml", "toml, tomllib"})
  void anyChangeIsLocalAndOtherReadersAgree(String format, String module) throws Exception {
    for (int seed = 0; seed < SEEDS; seed++) {
      Random random = new Random(seed);
      Scribe scribe = new Scribe(format, random);
      ObjectNode settings = scribe.settings;
      String text = scribe.text;
      for (int round = 0; round < 2; round++) {
        for (int changes = 1 + random.nextInt(4); changes > 0; changes--) {
          List<JsonNode> containers = containers(settings).toList();
          change(containers.get(random.nextInt(containers.size())), random);
        }
        String before = text;
        text = save(seed + "." + format, before, settings);
        assertThat(text)
            .as("seed %d:%n%s%nto %s", seed, before, settings)
            .startsWith(scribe.text.substring(0, settings.isEmpty() ? 0 : 2));
        assertThat(scribe.text.contains("\r") ? text.replace("\r\n", "") : "").doesNotContain("\n");
      }
      Files.writeString(temp.resolve("config/" + seed + ".meant"), settings.toString());
      Files.writeString(temp.resolve("config/new" + seed + ".meant"), settings.toString());
      store.save("new" + seed + "." + format, settings);
    }
    assertThat(python("import " + module, READER, format)).isEmpty();
  }

  private String save(String name, String text, JsonNode settings) throws IOException {
    Path file = Files.writeString(temp.resolve("config").resolve(name), text);
    store.save(name, JSON.convertValue(settings, Map.class));
    assertThat(JSON.readTree(JSON.writeValueAsString(store.load(name, Object.class))))
        .as(text)
        .isEqualTo(settings);
    return Files.readString(file);
  }

  private static void change(JsonNode container, Random random) {
    int kind = random.nextInt(4);
    if (container.isEmpty() || kind == 0) {
      add(container, random);
      return;
    }
    int at = random.nextInt(container.size());
    if (container instanceof ArrayNode array) {
      JsonNode item = array.remove(at);
      if (kind > 1) {
        array.insert(
            kind == 2 ? at : random.nextInt(array.size() + 1),
            kind == 2 ? Scribe.awkward(random, 1) : item);
      }
    } else {
      String key = List.copyOf(container.properties()).get(at).getKey();
      if (kind == 1) {
        ((ObjectNode) container).remove(key);
      } else {
        ((ObjectNode) container).set(key, Scribe.awkward(random, 1));
      }
    }
  }

  /** An array of tables gets a table, since anything else changes its whole form in TOML. */
  private static void add(JsonNode container, Random random) {
    JsonNode value = Scribe.awkward(random, 1);
    if (container instanceof ArrayNode array) {
      array.insert(
          random.nextInt(array.size() + 1),
          array.path(0).isObject() ? array.objectNode().set("k", value) : value);
    } else {
      ((ObjectNode) container).set(Scribe.awkwardText(random), value);
    }
  }

  private static Stream<JsonNode> containers(JsonNode node) {
    List<JsonNode> children = new ArrayList<>();
    node.forEach(children::add);
    return node.isValueNode()
        ? Stream.empty()
        : Stream.concat(Stream.of(node), children.stream().flatMap(EditPropertiesTest::containers));
  }

  private static boolean isSubsequence(String part, String whole) {
    int at = 0;
    for (int i = 0; i < part.length(); i++) {
      if ((at = whole.indexOf(part.charAt(i), at) + 1) == 0) {
        return false;
      }
    }
    return true;
  }
}
