package dev.strictpath.internal.io;

import dev.strictpath.internal.resolve.EntryKind;

/**
 * The little about an entry that most callers want.
 *
 * @param kind what it is
 * @param size its size in bytes
 */
public record Glance(EntryKind kind, long size) {}
