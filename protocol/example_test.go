package protocol_test

import (
	"bytes"
	"fmt"

	"github.com/parley/parley/protocol"
)

// A consumer's ranking on its way to the shop: encoded, cut into frames, and read again.
func Example() {
	const serial = 7
	const maxPayload = 25 // a real server allows about a megabyte
	encoded := protocol.Encode(nil, &protocol.Ranking{Ranks: []int{2, 1, 2}})
	fmt.Printf("% x\n", encoded)

	var assembler protocol.Assembler
	for payload := range protocol.Split(serial, encoded, maxPayload) {
		frame, err := protocol.ParseFrame(bytes.Clone(payload)) // Split reuses its memory
		if err != nil {
			panic(err)
		}
		whole := assembler.Add(frame)
		if whole == nil {
			fmt.Println(len(frame.Part), "of", frame.Length, "bytes")
			continue
		}
		message, err := protocol.Decode(nil, whole)
		if err != nil {
			panic(err)
		}
		fmt.Println(message.Kind(), message.(*protocol.Ranking).Ranks, "answers request", frame.Serial)
	}
	// Output:
	// 0f 03 00 02 00 01 00 02 00 00 00
	// 8 of 11 bytes
	// ranking [2 1 2] answers request 7
}
