/**
 * Changes the text of a JSON, YAML or TOML file so that it holds another tree, and leaves the rest
 * of it as it is. An {@code Outline} says where each value is, an {@code Editor} works out the
 * {@code Edits}, and a {@code Notation} writes what is new. The text has been parsed before, so
 * nothing here reports a syntax error, and the caller checks the result by parsing it again.
 */
@NullMarked
package dev.strictpath.serde.internal.edit;

import org.jspecify.annotations.NullMarked;
