package rhetor_test

import (
	"context"
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
	"time"

	"rhetor"
)

var background = context.Background()

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func builtin(t *testing.T, name string) *rhetor.Model {
	model := must(rhetor.Builtin(name))
	t.Cleanup(func() { model.Close() })
	return model
}

func equal(t *testing.T, got, want any) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("got  %+v\nwant %+v", got, want)
	}
}

type said struct {
	Speaker, Author, Text string
	Time                  int64
}

func (s said) at() (at time.Time) {
	if s.Time != 0 {
		at = time.Unix(s.Time, 0)
	}
	return at
}

type input struct {
	Text, Title     string
	Messages, Posts []said
}

// each visits the shared inputs with the command line's output for them, which Run must give too.
func each(t *testing.T, name, family string, job rhetor.Job, options *rhetor.Options, visit func(*rhetor.Model, input, string)) {
	expected := os.Getenv("RHETOR_EXPECTED")
	if expected == "" {
		t.Skip("`make test-go` sets RHETOR_EXPECTED")
	}
	lines := func(path string) []string {
		return strings.Split(strings.TrimSpace(string(must(os.ReadFile(path)))), "\n")
	}
	model, wants := builtin(t, family), lines(filepath.Join(expected, name+".jsonl"))
	for at, record := range lines("../../tests/data/parity/" + family + ".jsonl") {
		equal(t, must(model.Run(background, job, record, rhetor.FormatJSON, rhetor.FormatJSON, options)), wants[at]+"\n")
		var in input
		must(0, json.Unmarshal([]byte(record), &in))
		visit(model, in, wants[at])
	}
}

func round(probability *float32) {
	*probability = float32(math.Round(float64(*probability)*1e4) / 1e4)
}

func sameDocument(t *testing.T, got *rhetor.Document, line string) {
	want := rhetor.Document{Nodes: []rhetor.Node{}}
	must(0, json.Unmarshal([]byte(line), &want))
	for at := range got.EDUs {
		round(&got.EDUs[at].Probability)
	}
	for at := range got.Nodes {
		round(&got.Nodes[at].Probability)
	}
	equal(t, *got, want)
}

func TestSegmentMatchesTheCommandLine(t *testing.T) {
	each(t, "segment", "text", rhetor.JobSegment, nil, func(model *rhetor.Model, in input, want string) {
		sameDocument(t, must(model.Segment(background, in.Text, nil)), want)
	})
}

func TestTreeMatchesTheCommandLine(t *testing.T) {
	each(t, "tree", "text", rhetor.JobTree, nil, func(model *rhetor.Model, in input, want string) {
		sameDocument(t, must(model.Tree(background, in.Text, nil)), want)
	})
}

func TestGraphMatchesTheCommandLine(t *testing.T) {
	options := &rhetor.Options{Units: rhetor.UnitsEDUs}
	each(t, "graph", "chat", rhetor.JobGraph, options, func(model *rhetor.Model, in input, line string) {
		var chat rhetor.Chat
		for _, message := range in.Messages {
			chat.Messages = append(chat.Messages, rhetor.Message{Speaker: message.Speaker, Text: message.Text, Time: message.at()})
		}
		got, want := must(model.Graph(background, chat, options)), rhetor.Graph{}
		for at := range got.Links {
			round(&got.Links[at].Probability)
		}
		must(0, json.Unmarshal([]byte(line), &want))
		equal(t, *got, want)
	})
}

func TestThreadMatchesTheCommandLine(t *testing.T) {
	each(t, "thread", "thread", rhetor.JobThread, nil, func(model *rhetor.Model, in input, line string) {
		thread := rhetor.Thread{Title: in.Title}
		for _, post := range in.Posts {
			thread.Posts = append(thread.Posts, rhetor.Post{Author: post.Author, Text: post.Text, Time: post.at()})
		}
		var want struct {
			Posts, Tree []struct {
				Parent      *int
				Probability float32
				Topic       string
				Last, Size  int
				Keywords    []string
			}
			Domain   string
			Warnings []string
		}
		must(0, json.Unmarshal([]byte(line), &want))
		got := must(model.Thread(background, thread, nil))
		equal(t, []any{got.Domain, len(got.Warnings), len(got.Branches)}, []any{want.Domain, len(want.Warnings), len(want.Tree)})
		for at, branch := range got.Branches {
			post, node, parent := want.Posts[at], want.Tree[at], rhetor.NoParent
			if post.Parent != nil {
				parent = *post.Parent
			}
			round(&branch.Probability)
			equal(t, []any{branch.Parent, branch.Probability, branch.PostTopic.Name}, []any{parent, post.Probability, post.Topic})
			equal(t, []any{branch.Topic.Name, branch.Last, branch.Size, branch.Keywords}, []any{node.Topic, node.Last, node.Size, node.Keywords})
		}
	})
}
