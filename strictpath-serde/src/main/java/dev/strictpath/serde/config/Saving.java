package dev.strictpath.serde.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.strictpath.serde.internal.edit.Canonical;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One save of a value: it reads the old file, revises it, checks the result, and writes it. */
final class Saving {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  /** How many faulty settings of the old file are passed over, each at the cost of a binding. */
  private static final int MOST_REFUSED = 20;

  private final ObjectMapper mapper;
  private final @Nullable Versions versions;
  private final Object value;

  Saving(ObjectMapper mapper, @Nullable Versions versions, Object value) {
    this.mapper = mapper;
    this.versions = versions;
    this.value = value;
  }

  void create(ConfigFile file) throws IOException {
    Origin origin = Origin.of(file.path(), "");
    Saved saved = saved(value, file.format());
    String empty = file.format() == Format.JSON ? "{}\n" : "";
    Rewrite rewrite =
        new Rewrite(
            file.format(), origin, TextFile.decode(empty.getBytes(UTF_8), origin), saved::isDate);
    rewrite.tree.setAll(saved.tree);
    file.write(rewrite.writeWhole());
  }

  /** Saving is how a broken file is repaired, unless its version may be a newer one. */
  void over(ConfigFile file) throws IOException {
    Origin origin = Origin.of(file.path(), "");
    Saved saved = saved(value, file.format());
    TextFile text;
    Rewrite rewrite;
    boolean mayReplace = versions == null;
    try {
      text = TextFile.read(file.path(), origin);
      rewrite = new Rewrite(file.format(), origin, text, saved::isDate);
      if (versions != null) {
        versions.check(rewrite.tree, rewrite.origins);
      }
      mayReplace = true;
      rewrite.migrate(versions);
    } catch (ConfigException | AccessDeniedException broken) {
      if (!mayReplace) {
        throw broken;
      }
      create(file);
      LOG.warn("{} could not be read, so saving has replaced all of it", file.path().toVirtual());
      return;
    }
    Revision.Loaded loaded = loadLeniently(rewrite, file.format());
    byte[] bytes = rewrite.revised(saved, loaded, Gaps.of(file));
    if (loaded != null) {
      String loadsAs = loadsAs(bytes, file.format(), origin);
      Saved again = saved(value, file.format());
      if (!Canonical.of(again.tree, again::isSet).equals(loadsAs)) {
        // A deserializer of the type's own can read a key that was taken to be of no account.
        Rewrite plain = new Rewrite(file.format(), origin, text, again::isDate);
        plain.migrate(versions);
        byte[] plainBytes = plain.revised(again, null, Gaps.UNKNOWN);
        bytes =
            Objects.equals(loadsAs, loadsAs(plainBytes, file.format(), origin))
                ? bytes
                : plainBytes;
      }
    }
    List<Integer> lost = rewrite.commentsLostIn(bytes);
    file.write(bytes);
    if (!lost.isEmpty()) {
      LOG.warn(
          "saving {} has removed {} of its comments, the first from line {}",
          file.path().toVirtual(),
          lost.size(),
          lost.get(0));
    }
  }

  /**
   * Returns what the old file loads as without its faulty settings, or null if it does not load.
   */
  private Revision.@Nullable Loaded loadLeniently(Rewrite rewrite, Format format)
      throws IOException {
    ObjectNode copy = rewrite.tree.deepCopy();
    rewrite.origins.note(copy, Origin.named("the old file"));
    Set<JsonNode> refused = Collections.newSetFromMap(new IdentityHashMap<>());
    while (refused.size() <= MOST_REFUSED) {
      try {
        return new Revision.Loaded(saved(bind(copy, rewrite.origins), format), refused);
      } catch (ConfigException e) {
        JsonPointer fault = e.pointer();
        while (fault.head() != null
            && !(copy.at(fault.head()).isObject() && !copy.at(fault).isMissingNode())) {
          fault = fault.head(); // a list goes whole, or its other items would move
        }
        if (fault.head() == null) {
          break;
        }
        ((ObjectNode) copy.at(fault.head())).remove(fault.last().getMatchingProperty());
        refused.add(rewrite.tree.at(fault));
      } catch (RuntimeException e) {
        break; // a type that can be saved need not be one that can be loaded
      }
    }
    return null;
  }

  /** Returns the canonical text of what a new file loads as, or null if it does not load. */
  private @Nullable String loadsAs(byte[] bytes, Format format, Origin origin) throws IOException {
    try {
      Origins origins = new Origins();
      ObjectNode tree = format.read(TextFile.decode(bytes, origin).text, origin, origins);
      Saved loaded = saved(bind(tree, origins), format);
      return Canonical.of(loaded.tree, loaded::isSet);
    } catch (ConfigException | RuntimeException e) {
      return null;
    }
  }

  private Object bind(ObjectNode tree, Origins origins) throws IOException {
    // A map of the JDK's says nothing of its values, and may have no constructor.
    Class<?> type =
        value instanceof Map && value.getClass().getName().startsWith("java.")
            ? Object.class
            : value.getClass();
    return new Document(tree, origins)
        .bind(mapper.reader().withAttribute(Secret.class, true), type, versions != null);
  }

  private Saved saved(Object settings, Format format) throws IOException {
    Saved saved = new Saved(mapper, settings);
    if (format == Format.TOML) {
      saved.completeTimes();
    }
    if (versions != null) {
      versions.stamp(saved.tree);
    }
    return saved;
  }
}
