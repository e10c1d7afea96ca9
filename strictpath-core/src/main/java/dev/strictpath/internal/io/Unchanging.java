package dev.strictpath.internal.io;

/** Marks a channel whose content stays as it was opened, whatever becomes of its file. */
public interface Unchanging {}
