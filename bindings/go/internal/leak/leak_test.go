// This test has a process of its own, so that memory freed by other tests cannot hide a leak.
package leak

import (
	"context"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"strings"
	"testing"

	"rhetor"
)

func residentBytes(t *testing.T) int {
	debug.FreeOSMemory()
	status, err := os.ReadFile("/proc/self/statm")
	if err != nil {
		t.Skip("needs /proc")
	}
	var size, pages int
	if _, err := fmt.Sscan(string(status), &size, &pages); err != nil {
		t.Fatal(err)
	}
	return pages * os.Getpagesize()
}

func second[T any](_ T, err error) error { return err }

// A leak of any one kind of result, or of the error, would come to 40 MB.
func TestManyCallsLeaveMemoryFlat(t *testing.T) {
	text, textErr := rhetor.Builtin("text-fast")
	chat, chatErr := rhetor.Builtin("chat-fast")
	thread, threadErr := rhetor.Builtin("thread")
	if err := errors.Join(textErr, chatErr, threadErr); err != nil {
		t.Fatal(err)
	}
	ctx, padded := context.Background(), "Hi."+strings.Repeat(" ", 2000)
	unknown := &rhetor.Options{Domain: strings.Repeat("x", 2000)}
	calls := func(count int) {
		for call := 0; call < count; call += 5 {
			err := errors.Join(
				second(text.Tree(ctx, padded, nil)),
				second(text.Run(ctx, rhetor.JobSegment, padded, rhetor.FormatText, rhetor.FormatJSON, nil)),
				second(chat.Graph(ctx, rhetor.Chat{Messages: []rhetor.Message{{Text: padded}}}, nil)),
				second(thread.Thread(ctx, rhetor.Thread{Title: padded}, nil)),
			)
			if err != nil || second(chat.Graph(ctx, rhetor.Chat{}, unknown)) == nil {
				t.Fatal("a call went the wrong way:", err)
			}
		}
	}
	calls(20_000)
	before := residentBytes(t)
	calls(100_000)
	growth := residentBytes(t) - before
	t.Logf("grew by %d KiB", growth>>10)
	if growth > 16<<20 {
		t.Fail()
	}
}
