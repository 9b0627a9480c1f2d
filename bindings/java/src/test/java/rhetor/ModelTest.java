package rhetor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.IntConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import rhetor.RhetorException.Status;

class ModelTest {
  private static final Path TINY = Path.of("../../tests/data/models/text-v1.rhetor");

  private static void assertFails(Status status, String words, Executable call) {
    RhetorException failure = assertThrows(RhetorException.class, call);
    assertEquals(status, failure.status());
    assertTrue(failure.getMessage().contains(words), failure.getMessage());
  }

  /**
   * Starts a call that takes far longer than the test waits, does something to it, and gives what
   * it threw.
   */
  private static Throwable interrupt(Model model, Options options, Runnable action)
      throws InterruptedException {
    Future<Document> call =
        CompletableFuture.supplyAsync(
            () -> model.tree("It hailed, so we hid. ".repeat(1_000_000), options));
    Thread.sleep(300);
    action.run();
    return assertThrows(ExecutionException.class, call::get).getCause();
  }

  @Test
  void offsetsAreUtf16EvenPastLoneSurrogates() {
    String text = "\ud83d Zoë 😀 hid \udc00.\n\nWe left because it rained.";
    try (Model model = Model.builtin("text")) {
      List<Document.Edu> edus = model.tree(text).edus();
      assertEquals(text.indexOf("because"), edus.get(edus.size() - 1).start());
      assertEquals(text.length(), edus.get(edus.size() - 1).end());
      assertTrue(edus.get(0).text().startsWith("\ud83d"));
    }
  }

  @Test
  void failuresCarryTheLibrarysMessage() {
    assertFails(Status.IO, "no-such-file", () -> Model.open(Path.of("no-such-file")));
    assertFails(Status.ARGUMENT, "né😀", () -> Model.builtin("né😀"));
    assertFails(Status.ARGUMENT, "NUL", () -> Model.builtin("text\0x"));
    assertFails(Status.MODEL, "not a rhetor model", () -> Model.fromBytes(new byte[0]));
    try (Model model = Model.builtin("thread")) {
      assertFails(Status.UNSUPPORTED, "no tree job", () -> model.tree("a"));
      assertFails(
          Status.INPUT,
          "post 0 has parent 3",
          () -> model.thread("", List.of(new Post("", "", null, 3))));
      assertFails(
          Status.LIMIT,
          "20,000",
          () -> model.thread("", Collections.nCopies(20_001, new Post("", ""))));
      assertThrows(NullPointerException.class, () -> model.tree(null));
    }
  }

  @Test
  void whatIsKnownIsKept() {
    try (Model text = Model.builtin("text");
        Model chat = Model.builtin("chat");
        Model thread = Model.builtin("thread")) {
      Document document =
          text.treeFromUnits(List.of("Tiréd,", "she ran. And ran."), Options.DEFAULT);
      assertEquals(
          List.of(7, "she ran. And ran."),
          List.of(document.edus().get(1).start(), document.edus().get(1).text()));
      List<Message> messages = List.of(new Message("a", "x"), new Message(null, "y"));
      Graph graph =
          chat.graph(
              messages,
              List.of(new Graph.Link(0, 1, "narration")),
              Options.DEFAULT.withDomain("msdc"));
      assertEquals(
          new Graph(graph.units(), List.of(new Graph.Link(0, 1, "Narration")), "msdc"), graph);
      List<Post> posts =
          List.of(
              new Post("a", "x"),
              new Post("b", "y"),
              new Post("a", "z", null, 0),
              new Post("c", ""));
      ThreadTree tree = thread.thread(null, posts, Options.DEFAULT.withMethod("rbt"));
      assertEquals(
          List.of(-1, 0, 0, 2), tree.branches().stream().map(ThreadTree.Branch::parent).toList());
    }
  }

  @Test
  void filesAndBytesGiveTheSameModel() throws IOException {
    try (Model fromFile = Model.open(TINY);
        Model fromBytes = Model.fromBytes(Files.readAllBytes(TINY))) {
      assertEquals(fromFile.info(), fromBytes.info());
      assertTrue(fromFile.info().contains("tiny-text"));
    }
  }

  @Test
  void eightThreadsShareAModel() throws InterruptedException, ExecutionException {
    ExecutorService pool = Executors.newFixedThreadPool(8);
    try (Model model = Model.builtin("text")) {
      Callable<Document> parse =
          () -> model.tree("The kettle boiled while we argued. Nobody made tea.");
      List<Future<Document>> results = pool.invokeAll(Collections.nCopies(800, parse));
      for (Future<Document> result : results) {
        assertEquals(results.get(0).get(), result.get());
      }
    } finally {
      pool.shutdown();
    }
  }

  @Test
  void anotherThreadCanCancel() throws InterruptedException {
    Cancellation cancellation = new Cancellation();
    try (Model model = Model.builtin("text")) {
      Throwable thrown =
          interrupt(model, Options.DEFAULT.withCancellation(cancellation), cancellation::cancel);
      assertEquals(Status.CANCELLED, assertInstanceOf(RhetorException.class, thrown).status());
      assertEquals(1, model.tree("Fine.").edus().size());
    }
  }

  @Test
  void closingStopsACallAndMayBeRepeated() throws InterruptedException {
    Model model = Model.open(TINY);
    assertInstanceOf(IllegalStateException.class, interrupt(model, Options.DEFAULT, model::close));
    model.close();
    assertThrows(IllegalStateException.class, () -> model.tree("Too late."));
  }

  @Test
  void aSecondClassLoaderLoadsItsOwnCopy() throws IOException, ReflectiveOperationException {
    URL[] classes = {Model.class.getProtectionDomain().getCodeSource().getLocation()};
    try (URLClassLoader loader = new URLClassLoader(classes, null)) {
      assertEquals(
          Model.version(), loader.loadClass("rhetor.Model").getMethod("version").invoke(null));
    }
  }

  /** A leak of one result, or one error, in each call would come to tens of megabytes. */
  @Test
  void manyCallsLeaveMemoryFlat() throws IOException {
    Path status = Path.of("/proc/self/statm");
    assumeTrue(Files.exists(status));
    String padded = "Hi." + " ".repeat(2000);
    Options unknown = Options.DEFAULT.withDomain("x".repeat(2000));
    try (Model text = Model.builtin("text-fast");
        Model chat = Model.builtin("chat-fast");
        Model thread = Model.builtin("thread")) {
      IntConsumer calls =
          count -> {
            for (int call = 0; call < count; call += 5) {
              text.tree(padded);
              text.run(Job.SEGMENT, padded, Format.TEXT, Format.JSON, Options.DEFAULT);
              chat.graph(List.of(new Message("", padded)));
              thread.thread(padded, List.of());
              assertThrows(RhetorException.class, () -> chat.graph(List.of(), List.of(), unknown));
            }
          };
      // The first calls include compiling, which takes native memory of its own.
      calls.accept(100_000);
      long before = Long.parseLong(Files.readString(status).split(" ")[1]);
      calls.accept(100_000);
      long growth = 4 * (Long.parseLong(Files.readString(status).split(" ")[1]) - before);
      System.out.println("grew by " + growth + " KiB");
      assertTrue(growth < 24 << 10, "grew by " + growth + " KiB");
    }
  }
}
