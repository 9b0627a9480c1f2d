package rhetor

// #include <rhetor.h>
import "C"

import "context"

// A Syntax is a text with a phrase-structure tree for each sentence.
type Syntax struct {
	Text  string
	Words []Word
	// Phrases run from left to right, parents before children.
	Phrases   []Phrase
	Sentences []Sentence
}

// A Word is a token: the bytes Start to End of the text.
type Word struct {
	Start, End int
	Text       string
	// Tag is its part of speech, or empty if the grammar gave it none.
	Tag string
	// Parent is the lowest phrase that holds it.
	Parent int
}

// A Phrase covers the words First to Last, inclusive.
type Phrase struct {
	First, Last int
	// Head is the word that heads it.
	Head int
	// Parent is the phrase above it, or [NoParent] for the root of a sentence.
	Parent int
	Label  string
}

// A Sentence is the root of one tree.
type Sentence struct {
	// Root is the phrase that holds all its words.
	Root int
	// LogProbability is that of its tree, or 0 if it is flat.
	LogProbability float32
	// Flat says that the grammar could not cover it, or a part of it. Those words stand in one phrase, "FLAT".
	Flat bool
}

// FromGrammar makes a model for [Model.Syntax] from a PCFG in NLTK's notation. It takes each line as a sentence.
func FromGrammar(grammar string) (*Model, error) {
	return load(func(m *memory, out **C.rhetor_model, failure **C.rhetor_error) {
		lent := m.text(grammar)
		C.rhetor_model_from_grammar(lent.data, lent.length, out, failure)
	})
}

// Syntax builds a phrase-structure tree for each sentence of a text.
func (model *Model) Syntax(ctx context.Context, text string, options *Options) (*Syntax, error) {
	return use(ctx, model, options, func(c *call) *Syntax {
		var handle *C.rhetor_syntax
		var count C.size_t
		lent := c.text(text)
		C.rhetor_syntax_from_text(c.model, lent.data, lent.length, c.options, &handle, &c.failure)
		defer C.rhetor_syntax_free(handle)
		words := convert(C.rhetor_syntax_words(handle, &count), &count, func(w *C.rhetor_word) Word {
			return Word{int(w.start), int(w.end), text[w.start:w.end], C.GoString(w.tag), int(w.parent)}
		})
		phrases := convert(C.rhetor_syntax_phrases(handle, &count), &count, func(p *C.rhetor_phrase) Phrase {
			return Phrase{int(p.first), int(p.last), int(p.head), int(p.parent), C.GoString(p.label)}
		})
		sentences := convert(C.rhetor_syntax_sentences(handle, &count), &count, func(s *C.rhetor_sentence) Sentence {
			return Sentence{int(s.root), float32(s.log_probability), s.is_flat != 0}
		})
		return &Syntax{text, words, phrases, sentences}
	})
}
