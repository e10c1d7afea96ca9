package dev.strictpath.process;

import dev.strictpath.internal.policy.GateRules;
import dev.strictpath.internal.policy.Restriction;
import java.nio.file.Path;
import java.util.List;

/**
 * What a program is given adds up. So a rule of one boundary is lost if the program gets to the
 * same files another way, and then the program is not started.
 */
final class Overlaps {
  private Overlaps() {}

  static void check(List<Grant> grants, SystemFiles system) throws StartFailure {
    for (int i = 0; i < grants.size(); i++) {
      Grant grant = grants.get(i);
      String subject = i == 0 ? "its root" : "an added path";
      Path own = grant.path().location();
      for (Path shared : system.sharedWith(own)) {
        String rule = GateRules.find(grant.admission(), shared, false);
        if (rule != null) {
          throw new StartFailure(
              subject
                  + " has "
                  + rule
                  + ", but overlaps the system's files, which every program can read");
        }
      }
      for (int j = 0; j < grants.size(); j++) {
        Grant other = grants.get(j);
        if (i != j && own.getFileSystem().equals(other.path().location().getFileSystem())) {
          check(subject, grant, other);
        }
      }
    }
  }

  /** Refuses if {@code way} leads around a rule of {@code guarded}. */
  private static void check(String subject, Grant guarded, Grant way) throws StartFailure {
    Path own = guarded.path().location();
    Path other = way.path().location();
    boolean above = own.startsWith(other);
    if (!above && !other.startsWith(own)) {
      return;
    }
    // A read-only root can be given a writable directory. What a draft is given stays in it.
    boolean same = guarded.path().site().sharesFileSystemWith(way.path().site());
    boolean writes =
        way.writable() && (above || guarded.writable()) && (same || way.scope().isOnHost());
    List<Restriction> kept = way.obstacle() != null ? way.admission().restrictions() : List.of();
    String rule =
        writes && !same
            ? "a draft"
            : GateRules.find(guarded.admission(), above ? own : other, writes, kept);
    if (rule != null) {
      throw new StartFailure(
          subject
              + " has "
              + rule
              + ", and another path that the program is given leads around that");
    }
  }
}
