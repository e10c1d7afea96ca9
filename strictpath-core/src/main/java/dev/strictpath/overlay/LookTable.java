package dev.strictpath.overlay;

import java.nio.file.Path;

/** The fingerprints of one directory's entries. It keeps no name, only 16 bytes for each slot. */
final class LookTable {
  /** Pairs of a name's key and its fingerprint, with linear probing. */
  private long[] slots = new long[4];

  private int size;

  /** Whether a name that is not here is known to have been free. */
  private boolean complete;

  long get(Path name) {
    long found = slots[find(Fingerprint.ofName(name)) + 1];
    return found == Fingerprint.NONE && complete ? Fingerprint.ABSENT : found;
  }

  void put(Path name, long fingerprint) {
    put(Fingerprint.ofName(name), fingerprint);
  }

  /** Says that a listing has put every name here. */
  void complete() {
    complete = true;
  }

  /** Takes over from {@code earlier} what this listing has not shown anew. */
  void inherit(LookTable earlier) {
    for (int i = 0; i < earlier.slots.length; i += 2) {
      long key = earlier.slots[i];
      long fingerprint = earlier.slots[i + 1];
      if (Fingerprint.isOfEntry(fingerprint) || (key != 0 && !complete && slots[find(key)] == 0)) {
        put(key, fingerprint);
      }
    }
    complete |= earlier.complete;
  }

  private void put(long key, long fingerprint) {
    if (slots[find(key)] == 0 && ++size * 10L > slots.length * 4L) {
      long[] old = slots;
      slots = new long[old.length / 4 * 6 + 2];
      for (int i = 0; i < old.length; i += 2) {
        if (old[i] != 0) {
          System.arraycopy(old, i, slots, find(old[i]), 2);
        }
      }
    }
    int slot = find(key);
    slots[slot] = key;
    slots[slot + 1] = fingerprint;
  }

  /** Returns the slot that has {@code key}, or the free one where it belongs. */
  private int find(long key) {
    int slot = Math.floorMod(key >> 1, slots.length / 2) * 2;
    while (slots[slot] != 0 && slots[slot] != key) {
      slot = (slot + 2) % slots.length;
    }
    return slot;
  }
}
