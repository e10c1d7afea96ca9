package dev.strictpath.sqlite;

import java.nio.file.attribute.GroupPrincipal;
import java.nio.file.attribute.UserPrincipal;
import java.nio.file.attribute.UserPrincipalLookupService;
import java.nio.file.attribute.UserPrincipalNotFoundException;
import org.jspecify.annotations.Nullable;

/** A file moves between machines, so its users and groups are only numbers, and named by them. */
final class Owners extends UserPrincipalLookupService {
  record User(long number) implements UserPrincipal {
    @Override
    public String getName() {
      return Long.toString(number);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof User user && number == user.number;
    }

    @Override
    public int hashCode() {
      return Long.hashCode(number);
    }

    @Override
    public String toString() {
      return getName();
    }
  }

  record Group(long number) implements GroupPrincipal {
    @Override
    public String getName() {
      return Long.toString(number);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Group group && number == group.number;
    }

    @Override
    public int hashCode() {
      return Long.hashCode(number);
    }

    @Override
    public String toString() {
      return getName();
    }
  }

  @Override
  public UserPrincipal lookupPrincipalByName(String name) throws UserPrincipalNotFoundException {
    return new User(number(name));
  }

  @Override
  public GroupPrincipal lookupPrincipalByGroupName(String name)
      throws UserPrincipalNotFoundException {
    return new Group(number(name));
  }

  private static long number(String name) throws UserPrincipalNotFoundException {
    try {
      return Integer.toUnsignedLong(Integer.parseUnsignedInt(name));
    } catch (NumberFormatException e) {
      throw new UserPrincipalNotFoundException(name);
    }
  }
}
