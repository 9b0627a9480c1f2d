import java.util.List;
import rhetor.Document;
import rhetor.Graph;
import rhetor.Message;
import rhetor.Model;
import rhetor.Post;
import rhetor.ThreadTree;

public class Example {
  public static void main(String[] arguments) {
    try (Model text = Model.builtin("text");
        Model chat = Model.builtin("chat");
        Model thread = Model.builtin("thread")) {
      Document document = text.tree("We stayed in because it snowed.");
      Document.Node root = document.root().orElseThrow();
      System.out.println(document.edus().get(root.head()).text() + ": " + root.relation());

      Graph graph =
          chat.graph(List.of(new Message("ann", "any rope?"), new Message("bo", "sorry, none")));
      for (Graph.Link link : graph.links()) {
        System.out.println(link.parent() + " -> " + link.child() + ": " + link.relation());
      }

      List<Post> posts =
          List.of(
              new Post("ann", "What holds leather?"),
              new Post("bo", "Cement."),
              new Post("ann", "Thanks, bo!"));
      ThreadTree tree = thread.thread("Glue", posts);
      System.out.println("post 2 replies to " + tree.branches().get(2).parent());
    }
  }
}
