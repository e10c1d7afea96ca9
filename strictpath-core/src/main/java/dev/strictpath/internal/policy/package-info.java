/**
 * Every rule: globs, read-only, rate and quotas. The engine asks {@link
 * dev.strictpath.internal.policy.Admission}. Quotas wrap the seam, and every operation is built
 * from the seam's steps, so none can use space without being counted.
 */
@NullMarked
package dev.strictpath.internal.policy;

import org.jspecify.annotations.NullMarked;
