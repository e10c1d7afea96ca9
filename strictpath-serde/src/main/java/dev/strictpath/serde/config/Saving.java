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
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One save of a value: it reads the old file, revises it, checks the result, and writes it. */
final class Saving {
  private static final Logger LOG = LoggerFactory.getLogger("dev.strictpath");

  /** How many faulty settings of the old file are passed over, each at the cost of a binding. */
  private static final int MOST_REFUSED = 20;

  /** How far the old file has been understood. */
  private enum Stage {
    UNREAD,
    VERSION_KNOWN,
    MIGRATED
  }

  private final ConfigFile file;
  private final Format format;
  private final Origin origin;
  private final ObjectMapper mapper;
  private final @Nullable Versions versions;
  private final Object value;
  private Stage stage = Stage.UNREAD;

  Saving(ConfigFile file, ObjectMapper mapper, @Nullable Versions versions, Object value) {
    this.file = file;
    format = file.format();
    origin = Origin.of(file.path(), "");
    this.mapper = mapper;
    this.versions = versions;
    this.value = value;
  }

  void create() throws IOException {
    Saved saved = saved(value);
    String empty = format == Format.JSON ? "{}\n" : "";
    Rewrite rewrite =
        new Rewrite(format, origin, TextFile.decode(empty.getBytes(UTF_8), origin), saved::isDate);
    rewrite.tree.setAll(saved.tree);
    file.write(new ReadBack(format, origin).whole(rewrite.write(null)).bytes());
  }

  /** Saving is how a broken file is repaired, unless its version may be a newer one. */
  void replace() throws IOException {
    Rewrite.Result result;
    try {
      result = checked(TextFile.readCurrent(file.path(), origin));
    } catch (ConfigException | AccessDeniedException e) {
      if (stage == Stage.MIGRATED || (stage == Stage.UNREAD && versions != null)) {
        throw e;
      }
      create();
      LOG.warn("{} could not be read, so saving has replaced all of it", file.path().toVirtual());
      return;
    }
    file.write(result.bytes());
    List<Integer> lost = result.lostComments();
    if (!lost.isEmpty()) {
      LOG.warn(
          "saving {} has removed {} of its comments, the first from line {}",
          file.path().toVirtual(),
          lost.size(),
          lost.get(0));
    }
  }

  /** A deserializer of the type's own can read a key that was taken to be of no account. */
  private Rewrite.Result checked(TextFile old) throws IOException {
    Rewrite.Result sparing = revised(old, true);
    Saved loadsAs = loadsAs(sparing);
    if (loadsAs != null && agree(saved(value), loadsAs)) {
      return sparing;
    }
    Rewrite.Result plain = revised(old, false);
    Saved plainLoadsAs = loadsAs(plain);
    if (loadsAs == null || plainLoadsAs == null) {
      return plainLoadsAs == null ? sparing : plain;
    }
    Saved meant = saved(value);
    Predicate<JsonNode> isSet =
        list -> meant.isSet(list) || loadsAs.isSet(list) || plainLoadsAs.isSet(list);
    return isMended(meant.tree, loadsAs.tree, plainLoadsAs.tree, isSet) ? plain : sparing;
  }

  /**
   * Tells whether some value is right only in {@code second}. Some are never right, as a clock's.
   */
  private static boolean isMended(
      JsonNode meant, JsonNode first, JsonNode second, Predicate<JsonNode> isSet) {
    if (Canonical.equal(meant, first, isSet)) {
      return false;
    }
    return Canonical.equal(meant, second, isSet)
        || meant.properties().stream()
            .anyMatch(
                entry ->
                    isMended(
                        entry.getValue(),
                        first.path(entry.getKey()),
                        second.path(entry.getKey()),
                        isSet))
        || (meant.isArray()
            && IntStream.range(0, meant.size())
                .anyMatch(i -> isMended(meant.get(i), first.path(i), second.path(i), isSet)));
  }

  private Rewrite.Result revised(TextFile old, boolean byMeaning) throws IOException {
    return new ReadBack(format, origin).edited(anew -> prepared(old, byMeaning).write(anew));
  }

  private Rewrite prepared(TextFile old, boolean byMeaning) throws IOException {
    Saved saved = saved(value);
    Rewrite rewrite = new Rewrite(format, origin, old, saved::isDate);
    if (versions != null) {
      versions.check(rewrite.tree, rewrite.origins);
    }
    stage = Stage.VERSION_KNOWN;
    rewrite.migrate(versions);
    stage = Stage.MIGRATED;
    rewrite.revise(saved, byMeaning ? loadLeniently(rewrite, saved) : null);
    return rewrite;
  }

  /**
   * Returns what the old file loads as without its faulty settings, or null if it does not load.
   */
  private Revision.@Nullable Loaded loadLeniently(Rewrite rewrite, Saved filler)
      throws IOException {
    ObjectNode copy = rewrite.tree.deepCopy();
    rewrite.origins.note(copy, Origin.named("the old file"));
    Set<JsonNode> refused = Collections.newSetFromMap(new IdentityHashMap<>());
    for (int round = 0; round <= MOST_REFUSED; round++) {
      try {
        return new Revision.Loaded(
            saved(bind(copy, rewrite.origins)), refused, round == 0 ? Gaps.of(file) : Gaps.UNKNOWN);
      } catch (ConfigException e) {
        if (round == 0) { // it may only lack what loadOrCreate takes from the defaults
          Defaults.fill(copy, filler);
          continue;
        }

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
        Defaults.fill(copy, filler);
      } catch (RuntimeException e) {
        break; // a type that can be saved need not be one that can be loaded
      }
    }
    return null;
  }

  /** Returns what a new file loads as, or null if it does not load. */
  private @Nullable Saved loadsAs(Rewrite.Result result) throws IOException {
    try {
      Origins origins = new Origins();
      ObjectNode tree =
          format.read(TextFile.decode(result.bytes(), origin).text(), origin, origins);
      return saved(bind(tree, origins));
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

  private Saved saved(Object settings) throws IOException {
    Saved saved = new Saved(mapper, settings);
    if (format == Format.TOML) {
      saved.completeTimes();
    }
    if (versions != null) {
      versions.stamp(saved.tree);
    }
    return saved;
  }

  private static boolean agree(Saved first, Saved second) {
    return Canonical.equal(
        first.tree, second.tree, list -> first.isSet(list) || second.isSet(list));
  }
}
