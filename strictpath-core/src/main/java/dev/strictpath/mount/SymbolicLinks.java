package dev.strictpath.mount;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.strictpath.PathRejectedException;
import dev.strictpath.PathRejectedException.Kind;
import dev.strictpath.internal.engine.ContainedLinks;
import dev.strictpath.internal.engine.Linking;
import dev.strictpath.internal.engine.Operand;
import dev.strictpath.internal.ops.Links;
import dev.strictpath.internal.parse.Name;
import dev.strictpath.internal.parse.RawNames;
import dev.strictpath.internal.resolve.Place;
import dev.strictpath.internal.resolve.View;
import dev.strictpath.internal.sys.Linux;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The kernel follows a link's text on the host. So a text is shown only in the safe form: relative,
 * with {@code ..} only at its start, and no more often than the link is deep. Such a text ends
 * inside the mount, or at another link, which has that form too.
 */
record SymbolicLinks(Nodes nodes, Path mountPoint, Mount.Links choice, Notices notices) {
  boolean areContained() {
    return choice == Mount.Links.CONTAINED;
  }

  byte[] read(Node node) throws IOException {
    Operand link = nodes.operand(node);
    byte[] text = nodes.names.bytes(Linking.read(link));
    // The kernel does not say whether it is going to follow the link.
    if (!nodes.scope.admission().mayPass(link.location())) {
      throw new Errno(Linux.EACCES);
    }
    if (areContained() && !isSafe(text, node.depth() - 1)) {
      text = nodes.names.bytes(Links.textBetween(link.location(), end(link)));
    }
    if (areContained() && !isSafe(text, node.depth() - 1)) {
      throw new Errno(Linux.EACCES);
    }
    return text;
  }

  Node create(Node directory, Path name, byte[] text) throws IOException {
    // A virtual root would clamp the target, and the link would be another than was asked for.
    Operand link =
        new Operand(nodes.scope.as(View.STRICT), nodes.newOperand(directory, name).place());
    Path target = nodes.names.path(text);
    try {
      if (!areContained()) {
        Linking.createVerbatim(link, () -> target);
        if (nodes.names.platform().isHost() && target.startsWith(mountPoint)) {
          notices.warn("A link has been stored with the mount's own path, which will not last");
        }
      } else if (isSafe(text, directory.depth())
          && isSafe(nodes.names.bytes(target), directory.depth())) {
        ContainedLinks.create(link, () -> target);
      } else {
        ContainedLinks.Target inside = inside(text, directory.depth());
        ContainedLinks.create(link, inside);
      }
    } catch (PathRejectedException e) {
      throw explained(e);
    }
    return nodes.lookUp(directory, name);
  }

  /** Returns {@code e}, and says what can be done if it is about a link that leads out. */
  PathRejectedException explained(PathRejectedException e) {
    if (e.kind() == Kind.ESCAPE) {
      notices.warn(
          "links",
          "A mount has refused a link that leads out of it ("
              + e.getMessage()
              + "). To allow such links, use Mount.Links.VERBATIM, allowOutsideLinks() or"
              + " --allow-outside-links");
    }
    return e;
  }

  /** Returns how often a text climbs at its start, or -1 if it is absolute or climbs later too. */
  static int climbs(byte[] text) {
    if (text.length == 0 || text[0] == '/') {
      return -1;
    }
    int climbs = 0;
    boolean named = false;
    for (String name : split(text)) {
      if (!name.equals("..")) {
        named = true;
      } else if (named) {
        return -1;
      } else {
        climbs++;
      }
    }
    return climbs;
  }

  private static boolean isSafe(byte[] text, int depth) {
    int climbs = climbs(text);
    return climbs >= 0 && climbs <= depth;
  }

  /** Returns where the boundary takes a link to lead. */
  private Path end(Operand link) throws IOException {
    try {
      ContainedLinks.read(link); // it refuses a text that would tell where the root is
      Operand itself = new Operand(nodes.scope, Place.unfollowed(link.location()));
      return nodes.scope.join(itself.place(), List.of(), true, link).location();
    } catch (PathRejectedException e) {
      throw explained(e).kind() == Kind.ESCAPE ? new Errno(Linux.EACCES) : e;
    }
  }

  /** Reads a text as the kernel would in the mount, and refuses it if it leaves that on its way. */
  private ContainedLinks.Target inside(byte[] text, int depthOfLink) throws IOException {
    List<String> way = split(text);
    boolean absolute = text[0] == '/';
    List<String> top = absolute ? split(RawNames.bytes(mountPoint)) : List.of();
    boolean out = way.size() < top.size() || !way.subList(0, top.size()).equals(top);
    List<Name> names = new ArrayList<>();
    int depth = absolute ? 0 : depthOfLink;
    for (int i = top.size(); i < way.size() && !out; i++) {
      boolean up = way.get(i).equals("..");
      names.add(up ? Name.PARENT : Name.stored(nodes.names.of(way.get(i).getBytes(ISO_8859_1))));
      depth += up ? -1 : 1;
      out = depth < 0;
    }
    if (out) {
      throw new PathRejectedException(
          Kind.ESCAPE, new String(text, RawNames.ENCODING), "it is outside the root");
    }
    return new ContainedLinks.Target(absolute, names);
  }

  /** Returns the names that take a step, with one character for each byte. */
  private static List<String> split(byte[] text) {
    List<String> names = new ArrayList<>(List.of(new String(text, ISO_8859_1).split("/", -1)));
    names.removeIf(name -> name.isEmpty() || name.equals("."));
    return names;
  }
}
