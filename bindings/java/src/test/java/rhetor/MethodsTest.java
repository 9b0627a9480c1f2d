package rhetor;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;

class MethodsTest {
  @Test
  void sentencesGetPhraseStructure() {
    try (Model model = Model.builtin("syntax")) {
      Syntax syntax = model.syntax("Zoë seemed tired.", Options.DEFAULT.withMethod("pcfg"));
      assertEquals(new Syntax.Word(4, 10, "seemed", 3, "VBD"), syntax.words().get(1));
      assertEquals(new Syntax.Phrase(0, 3, 1, -1, "ROOT"), syntax.phrases().get(0));
      assertEquals(
          "(ROOT (S (NP (PRP We)) (VP (VBD won)) (. .)))\n",
          model.run(Job.SYNTAX, "We won.", Format.TEXT, Format.PTB, Options.DEFAULT));
    }
  }

  @Test
  void aWrittenGrammarParsesOrLeavesFlat() {
    try (Model model = Model.fromGrammar("S -> 'a' S [0.5] | 'b' 'b' [0.5]")) {
      List<Syntax.Sentence> sentences = model.syntax("a b b\nb a").sentences();
      assertEquals(Math.log(0.25), sentences.get(0).logProbability(), 1e-5);
      assertEquals(new Syntax.Sentence(2, true, 0), sentences.get(1));
    }
    String message =
        assertThrows(RhetorException.class, () -> Model.fromGrammar("\nS 'a'")).getMessage();
    assertTrue(message.startsWith("line 2"), message);
  }

  @Test
  void methodsAndKBestLists() {
    String text = "If it rains, we stay in because it is cold.";
    try (Model model = Model.builtin("text-fast")) {
      List<Document.Alternative> list = model.tree(text, Options.DEFAULT.withKBest(3)).kBest();
      assertEquals(List.of(3, 2), List.of(list.size(), list.get(2).nodes().size()));
      assertTrue(list.get(0).logProbability() > list.get(2).logProbability());
      Options published = Options.DEFAULT.withMethod("maxent").withMethod("window");
      assertEquals(2, model.tree(text, published).nodes().size());
      assertThrows(RhetorException.class, () -> model.tree(text, Options.DEFAULT.withKBest(-1)));
    }
  }
}
