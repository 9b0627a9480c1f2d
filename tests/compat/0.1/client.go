// A program written against release 0.1. It is never changed, and must work with every later release.
// Its argument is the folder of tiny models.
package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"rhetor"
)

var ctx = context.Background()

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func with(name string, work func(*rhetor.Model)) {
	model := must(rhetor.Open(filepath.Join(os.Args[1], name+"-v1.rhetor")))
	defer model.Close()
	work(model)
}

func text(model *rhetor.Model) {
	text := "When the wind dropped, we sailed. The pot cracked because the kiln cooled."
	document := must(model.Tree(ctx, text, &rhetor.Options{Methods: []string{"crf"}}))
	for _, edu := range document.EDUs {
		fmt.Println("edu", edu.Start, edu.End, edu.Sentence, edu.Depth)
	}
	for _, node := range document.Nodes {
		kind := "mononuclear"
		if node.Nuclearity == rhetor.NN {
			kind = "multinuclear"
		}
		fmt.Println("node", node.First, node.Split, node.Last, node.Head, kind, node.Relation)
	}
	fmt.Println("summary", must(model.Summarize(ctx, text, 5, nil)).Text)
	for _, chunk := range must(model.Chunk(ctx, text, 8, nil)).Excerpts {
		fmt.Println("chunk", chunk.Start, chunk.End, chunk.Words)
	}
	rsd := must(model.Run(ctx, rhetor.JobTree, text[:33], rhetor.FormatText, rhetor.FormatRSD, nil))
	fmt.Print(must(rhetor.Convert(ctx, rhetor.JobTree, []byte(rsd), rhetor.FormatRSD, rhetor.FormatDis, nil)))
}

func chat(model *rhetor.Model) {
	messages := []rhetor.Message{
		{Speaker: "a", Text: "anyone got tea?"},
		{Speaker: "b", Text: "no, sorry"},
		{Speaker: "c", Text: "none here"},
		{Speaker: "a", Text: "ok thanks"},
	}
	for _, link := range must(model.Graph(ctx, rhetor.Chat{Messages: messages}, nil)).Links {
		fmt.Println("link", link.Parent, link.Child, link.Relation)
	}
	var failure *rhetor.Error
	if _, err := model.Syntax(ctx, "a", nil); errors.As(err, &failure) && failure.Status == rhetor.StatusUnsupported {
		fmt.Println("unsupported")
	}
}

func thread(model *rhetor.Model) {
	posts := []rhetor.Post{
		{Author: "ann", Text: "I have no sound."},
		{Author: "bo", Text: "Try the driver."},
		{Author: "ann", Text: "Thanks, that worked."},
	}
	thread := rhetor.Thread{Title: "Sound", Posts: posts, Parents: map[int]int{2: 1}}
	for _, branch := range must(model.Thread(ctx, thread, nil)).Branches {
		fmt.Println("branch", branch.Parent, branch.Size)
	}
}

func main() {
	with("text", text)
	with("chat", chat)
	with("thread", thread)
	grammar := must(rhetor.FromGrammar("S -> 'a' S | 'b' 'b'"))
	defer grammar.Close()
	for _, phrase := range must(grammar.Syntax(ctx, "a b b", nil)).Phrases {
		fmt.Println("phrase", phrase.First, phrase.Last, phrase.Label)
	}
}
