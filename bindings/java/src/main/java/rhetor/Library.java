package rhetor;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;

/** Loads the native library that the jar carries. */
final class Library {
  private static final String FILE = System.mapLibraryName("rhetor_jni");

  private Library() {}

  @SuppressWarnings("restricted")
  static void load() {
    String given = System.getProperty("rhetor.library");
    if (given != null) {
      System.load(Path.of(given).toAbsolutePath().toString());
      return;
    }
    String system = System.getProperty("os.name").toLowerCase(Locale.ROOT);
    String platform = system + "-" + System.getProperty("os.arch").replace("amd64", "x86_64");
    Path parent =
        Path.of(System.getProperty("rhetor.tmpdir", System.getProperty("java.io.tmpdir")));
    try (InputStream packed =
        Library.class.getResourceAsStream("native/" + platform + "/" + FILE)) {
      if (packed == null) {
        throw new IOException("this jar was not built for " + platform);
      }
      // A folder of its own lets each class loader load its own copy.
      Path file = Files.createTempDirectory(parent, "rhetor").resolve(FILE).toAbsolutePath();
      try {
        Files.copy(packed, file);
        System.load(file.toString());
      } finally {
        Files.deleteIfExists(file);
        Files.delete(file.getParent());
      }
    } catch (IOException | UnsatisfiedLinkError cause) {
      String remedy =
          "set rhetor.tmpdir to a folder that allows execution, or rhetor.library to " + FILE;
      LinkageError error =
          new UnsatisfiedLinkError("cannot load rhetor (" + cause + "); " + remedy);
      error.initCause(cause);
      throw error;
    }
  }
}
