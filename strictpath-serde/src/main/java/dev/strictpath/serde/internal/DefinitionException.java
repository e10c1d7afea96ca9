package dev.strictpath.serde.internal;

/**
 * The program's types or bindings are wrong, whatever the input. The message says how to fix it.
 */
public final class DefinitionException extends IllegalStateException {
  private static final long serialVersionUID = 1;

  /** Takes a message that says how to fix the program. */
  public DefinitionException(String message) {
    super(message);
  }
}
