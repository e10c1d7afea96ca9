package dev.strictpath.internal.policy;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rules that hold only at the gate, and not for a program that is given a whole directory. */
public final class GateRules {
  private GateRules() {}

  /**
   * Names a rule that a program could break by reading all at and below {@code location}, or if it
   * {@code writes}, by changing it. Returns null if there is none.
   */
  public static @Nullable String find(Admission admission, Path location, boolean writes) {
    return find(admission, location, writes, List.of());
  }

  /** As {@link #find(Admission, Path, boolean)}, apart from the policies that are {@code kept}. */
  public static @Nullable String find(
      Admission admission, Path location, boolean writes, List<Restriction> kept) {
    for (Restriction restriction : admission.atOrBelow(location)) {
      if (kept.contains(restriction)) {
        continue;
      }
      String rule = onReading(restriction);
      if (rule == null && writes) {
        rule = onWriting(restriction.rules());
      }
      if (rule != null) {
        return rule;
      }
    }
    return null;
  }

  /**
   * Names a rule that a program could break with the open file at {@code location}, whose opening
   * has passed the gate. Returns null if there is none.
   */
  public static @Nullable String findForOpenFile(
      Admission admission, Path location, boolean writes) {
    for (Restriction restriction : admission.at(location)) {
      if (restriction.rules().deniesPermissionChanges()) {
        return "the rule denyPermissionChanges";
      } else if (writes && restriction.rules().limits().areSet()) {
        return "a quota";
      }
    }
    return null;
  }

  /** Tells whether permissions are fixed anywhere at or below {@code location}. */
  public static boolean fixPermissions(Admission admission, Path location) {
    return admission.atOrBelow(location).stream()
        .anyMatch(restriction -> restriction.rules().deniesPermissionChanges());
  }

  private static @Nullable String onReading(Restriction restriction) {
    Rules rules = restriction.rules();
    if (rules.filter().isSelective()) {
      return "an allow or deny rule";
    } else if (restriction.rate().isSet()) {
      return "a rate limit";
    } else if (!rules.listeners().isEmpty()) {
      return "an audit listener";
    } else if (rules.deniesLinkFollowing()) {
      return "the rule denyLinks";
    }
    // The kernel lets an owner change permissions without the right to write.
    return rules.deniesPermissionChanges() ? "the rule denyPermissionChanges" : null;
  }

  private static @Nullable String onWriting(Rules rules) {
    if (rules.readOnly()) {
      return "a read-only rule within a writable directory";
    } else if (rules.limits().areSet() || rules.maxDepth() != Limits.UNLIMITED) {
      return "a quota";
    }
    return rules.deniesLinkCreation() ? "the rule denyLinkCreation" : null;
  }
}
