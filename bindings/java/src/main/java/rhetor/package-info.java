/**
 * Finds the discourse structure of English text, chats and forum threads. Start from {@link
 * rhetor.Model}.
 *
 * <p>Results are immutable records that need no closing. Their offsets are UTF-16 indices, so
 * {@code substring(start, end)} is the unit.
 */
package rhetor;
