// Command bench times Tree beside the C peer that its first argument names, on the text in its second.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/exec"
	"slices"
	"time"

	"rhetor"
)

const rounds = 400

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func main() {
	text, err := os.ReadFile(os.Args[2])
	check(err)
	model, err := rhetor.Builtin("text-fast")
	check(err)
	peer := exec.Command(os.Args[1], os.Args[2])
	requests, err := peer.StdinPipe()
	check(err)
	answers, err := peer.StdoutPipe()
	check(err)
	check(peer.Start())

	ratios := make([]float64, rounds)
	for round := range ratios {
		var ours, theirs float64
		// The first parse of each pair warms the caches.
		for range [2]int{} {
			start := time.Now()
			_, err = model.Tree(context.Background(), string(text), nil)
			check(err)
			ours = time.Since(start).Seconds()
		}
		fmt.Fprintln(requests)
		_, err = fmt.Fscanln(answers, &theirs)
		check(err)
		ratios[round] = ours / theirs
	}
	slices.Sort(ratios)
	fmt.Printf("Go: %.3f times C (quartiles %.3f to %.3f)\n", ratios[rounds/2], ratios[rounds/4], ratios[3*rounds/4])
}
