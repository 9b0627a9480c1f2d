package rhetor;

import java.util.List;
import java.util.Objects;

/**
 * Reads the bytes of files, without a model. Every method throws {@link RhetorException} if the
 * library fails.
 */
public final class Records {
  private Records() {}

  /** Reads the units and the tree that a file's one record holds. */
  public static Document document(byte[] file, Format from, Options options) {
    Objects.requireNonNull(file, "file");
    return Document.unpack(
        options.use(null, chosen -> Native.documentRead(chosen, file, from.number())), null);
  }

  /**
   * Reads every record of a file as the data of a job, with its units, tree or links, and writes
   * them in another format. It fails if any record does.
   */
  public static String convert(Job job, byte[] file, Format from, Format to, Options options) {
    Objects.requireNonNull(file, "file");
    return Utf8.read(
        options.use(
            null, chosen -> Native.convert(chosen, job.number(), file, from.number(), to.number())));
  }

  /**
   * Gives each record of a file, such as each thread of a mailbox, as JSON for {@link Model#run}. A
   * record that cannot be read becomes {@code {"id", "error"}}, and fails there.
   */
  public static List<String> split(Job job, byte[] file, Format from, Options options) {
    Objects.requireNonNull(file, "file");
    byte[] lines = options.use(null, chosen -> Native.split(chosen, job.number(), file, from.number()));
    return Utf8.read(lines).lines().toList();
  }
}
