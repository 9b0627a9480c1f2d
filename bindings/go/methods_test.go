package rhetor_test

import (
	"strings"
	"testing"

	"rhetor"
)

func TestSentencesGetPhraseStructure(t *testing.T) {
	model := builtin(t, "syntax")
	for _, method := range []string{"pcfg", "lexicalized"} {
		syntax := must(model.Syntax(background, "Zoë seemed tired.", &rhetor.Options{Methods: []string{method}}))
		equal(t, syntax.Words[1], rhetor.Word{Start: 5, End: 11, Text: "seemed", Tag: "VBD", Parent: 3})
		equal(t, syntax.Phrases[0], rhetor.Phrase{Last: 3, Head: 1, Parent: rhetor.NoParent, Label: "ROOT"})
	}
	brackets := must(model.Run(background, rhetor.JobSyntax, "We won.", rhetor.FormatText, rhetor.FormatPTB, nil))
	equal(t, brackets, "(ROOT (S (NP (PRP We)) (VP (VBD won)) (. .)))\n")
}

func TestAWrittenGrammarParsesOrLeavesFlat(t *testing.T) {
	model := must(rhetor.FromGrammar("S -> 'a' S [0.5] | 'b' 'b' [0.5]"))
	defer model.Close()
	sentences := must(model.Syntax(background, "a b b\nb a", nil)).Sentences
	equal(t, []any{int(100 * sentences[0].LogProbability), sentences[0].Flat, sentences[1].Flat}, []any{-138, false, true})
	equal(t, strings.HasPrefix(second(rhetor.FromGrammar("\nS 'a'")).Error(), "rhetor: line 2"), true)
}

func TestMethodsAndKBestLists(t *testing.T) {
	model, text := builtin(t, "text-fast"), "If it rains, we stay in because it is cold."
	list := must(model.Tree(background, text, &rhetor.Options{KBest: 3})).KBest
	equal(t, []any{len(list), len(list[2].Nodes), list[0].LogProbability > list[2].LogProbability}, []any{3, 2, true})
	equal(t, len(must(model.Tree(background, text, &rhetor.Options{Methods: []string{"maxent", "window"}})).Nodes), 2)
	equal(t, second(model.Tree(background, text, &rhetor.Options{KBest: -1})) != nil, true)
}
