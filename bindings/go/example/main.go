package main

import (
	"context"
	"fmt"
	"log"

	"rhetor"
)

func must[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func main() {
	ctx := context.Background()

	text := must(rhetor.Builtin("text"))
	defer text.Close()
	document := must(text.Tree(ctx, "We stayed in because it snowed.", nil))
	root := document.Nodes[len(document.Nodes)-1]
	fmt.Printf("%s: %s\n", document.EDUs[root.Head].Text, root.Relation)

	chat := must(rhetor.Builtin("chat"))
	defer chat.Close()
	messages := []rhetor.Message{{Speaker: "ann", Text: "any rope?"}, {Speaker: "bo", Text: "sorry, none"}}
	for _, link := range must(chat.Graph(ctx, rhetor.Chat{Messages: messages}, nil)).Links {
		fmt.Printf("%d -> %d: %s\n", link.Parent, link.Child, link.Relation)
	}

	thread := must(rhetor.Builtin("thread"))
	defer thread.Close()
	tree := must(thread.Thread(ctx, rhetor.Thread{Title: "Glue", Posts: []rhetor.Post{
		{Author: "ann", Text: "What holds leather?"},
		{Author: "bo", Text: "Cement."},
		{Author: "ann", Text: "Thanks, bo!"},
	}}, nil))
	fmt.Println("post 2 replies to", tree.Branches[2].Parent)
}
