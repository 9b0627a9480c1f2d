package rhetor_test

import (
	"context"
	"errors"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"rhetor"
)

const tinyModel = "../../tests/data/models/text-v1.rhetor"

// endless takes far longer to parse than any test waits.
var endless = strings.Repeat("It hailed, so we hid. ", 1_000_000)

func second[T any](_ T, err error) error { return err }

func TestFailuresCarryTheLibrarysMessage(t *testing.T) {
	text, thread := builtin(t, "text"), builtin(t, "thread")
	posts := make([]rhetor.Post, 2)
	for _, c := range []struct {
		err    error
		status rhetor.Status
		words  string
	}{
		{second(text.Tree(background, "a\xff", nil)), rhetor.StatusEncoding, "byte 1"},
		{second(text.Tree(background, "a", &rhetor.Options{Methods: []string{"magic", "crf"}})), rhetor.StatusArgument, "unknown method"},
		{second(text.Graph(background, rhetor.Chat{}, nil)), rhetor.StatusUnsupported, "no graph job"},
		{second(thread.Thread(background, rhetor.Thread{Posts: posts, Parents: map[int]int{1: 1}}, nil)), rhetor.StatusInput, "post 1 has parent 1"},
		{second(thread.Thread(background, rhetor.Thread{Posts: posts, Parents: map[int]int{5: 0}}, nil)), rhetor.StatusInput, "post 5"},
		{second(rhetor.Builtin("text\x00x")), rhetor.StatusArgument, "NUL"},
		{second(rhetor.Open("no/such/file")), rhetor.StatusIO, "no/such/file"},
		{second(rhetor.FromBytes(nil)), rhetor.StatusModel, "not a rhetor model"},
	} {
		var failure *rhetor.Error
		if !errors.As(c.err, &failure) || failure.Status != c.status || !strings.Contains(failure.Message, c.words) {
			t.Errorf("got %v, want %q", c.err, c.words)
		}
	}
}

func TestWhatIsKnownIsKept(t *testing.T) {
	document := must(builtin(t, "text").TreeFromUnits(background, []string{"Tired,", "she ran. And ran."}, nil))
	equal(t, []any{len(document.EDUs), document.EDUs[1].Text}, []any{2, "she ran. And ran."})
	chat := rhetor.Chat{Messages: make([]rhetor.Message, 2), Links: []rhetor.Link{{Child: 1, Relation: "narration"}}}
	graph := must(builtin(t, "chat").Graph(background, chat, &rhetor.Options{Domain: "msdc"}))
	equal(t, []any{graph.Links[0].Relation, graph.Domain}, []any{"Narration", "msdc"})
	thread := rhetor.Thread{Posts: make([]rhetor.Post, 4), Parents: map[int]int{2: 0}}
	tree := must(builtin(t, "thread").Thread(background, thread, &rhetor.Options{Methods: []string{"rbt"}}))
	equal(t, []int{tree.Branches[2].Parent, tree.Branches[3].Parent}, []int{0, 2})
}

func TestFilesAndBytesGiveTheSameModel(t *testing.T) {
	fromFile, fromBytes := must(rhetor.Open(tinyModel)), must(rhetor.FromBytes(must(os.ReadFile(tinyModel))))
	equal(t, must(fromBytes.Info()), must(fromFile.Info()))
	equal(t, strings.Contains(must(fromFile.Info()), "tiny-text"), true)
	equal(t, errors.Join(fromFile.Close(), fromBytes.Close()), nil)
}

func TestEightGoroutinesShareAModel(t *testing.T) {
	model, text := builtin(t, "text"), "The kettle boiled while we argued. Nobody made tea."
	want := must(model.Tree(background, text, nil))
	var group sync.WaitGroup
	for worker := 0; worker < 8; worker++ {
		group.Add(1)
		go func() {
			defer group.Done()
			for call := 0; call < 100; call++ {
				equal(t, must(model.Tree(background, text, nil)), want)
			}
		}()
	}
	group.Wait()
}

func TestAContextStopsACall(t *testing.T) {
	model := builtin(t, "text")
	ctx, cancel := context.WithTimeout(background, 200*time.Millisecond)
	defer cancel()
	equal(t, second(model.Tree(ctx, endless, nil)), context.DeadlineExceeded)
	equal(t, second(model.Tree(ctx, "", nil)), context.DeadlineExceeded)
}

func TestClosingDuringACallAndAfterwardsGivesErrClosed(t *testing.T) {
	model, running := must(rhetor.Open(tinyModel)), make(chan error)
	go func() { running <- second(model.Tree(background, endless, nil)) }()
	time.Sleep(200 * time.Millisecond)
	equal(t, model.Close(), nil)
	var never *rhetor.Model
	for _, err := range []error{<-running, model.Close(), second(model.Tree(background, "a", nil)), second(never.Info()), new(rhetor.Model).Close()} {
		equal(t, err, rhetor.ErrClosed)
	}
}
