package rhetor;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.List;

/**
 * Strings as real UTF-8, which JNI's own string functions do not give. A lone surrogate becomes one
 * {@code ?}.
 */
final class Utf8 {
  private Utf8() {}

  static byte[] of(String text) {
    return text.getBytes(StandardCharsets.UTF_8);
  }

  static String read(byte[] bytes) {
    return new String(bytes, StandardCharsets.UTF_8);
  }

  /** A name or a path, which C would cut short at a NUL. */
  static byte[] name(String name) {
    return of(checked(name));
  }

  static String checked(String name) {
    if (name.indexOf('\0') >= 0) {
      throw new RhetorException(RhetorException.Status.ARGUMENT, "a name or a path holds a NUL");
    }
    return name;
  }

  /** Strings end to end, each followed by a NUL that its length leaves out. */
  record Joined(byte[] bytes, int[] lengths) {}

  static Joined join(List<String> texts) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    int[] lengths = new int[texts.size()];
    int at = 0;
    for (String text : texts) {
      byte[] encoded = of(text);
      lengths[at++] = encoded.length;
      bytes.writeBytes(encoded);
      bytes.write(0);
    }
    return new Joined(bytes.toByteArray(), lengths);
  }

  /** Turns rising byte offsets into UTF-16 indices, in one pass over a text. */
  static final class Cursor {
    private final String text;
    private int index;
    private int offset;

    Cursor(String text) {
      this.text = text;
    }

    int indexOf(int wanted) {
      while (offset < wanted) {
        int point = text.codePointAt(index);
        boolean isLone = point <= 0xffff && Character.isSurrogate((char) point);
        offset += point < 0x80 || isLone ? 1 : point < 0x800 ? 2 : point <= 0xffff ? 3 : 4;
        index += Character.charCount(point);
      }
      return index;
    }
  }
}
