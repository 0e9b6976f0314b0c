// Package recording stores what one party sent and could read in a negotiation.
//
// A recording is a folder of segments, one for each time the party started. A
// segment is a line of JSON, its [Header], then a Zstandard stream of entries:
// a direction byte, the peer's name, the serial and the encoded message, with
// lengths and the serial as unsigned varints. A sealed message is stored opened,
// and not at all if the party cannot open it.
package recording

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/klauspost/compress/zstd"
)

// Version is the version of the format.
const Version = 1

// Folder is where a party records, below its output folder.
const Folder = "recording"

// Header says whose view a segment is.
type Header struct {
	Version     int    `json:"version"`
	Party       string `json:"party"` // a consumer's name, "jobshop" or "tally"
	Negotiation string `json:"negotiation"`
}

// Direction says whether the recording party sent a message or received it.
type Direction byte

// The directions.
const (
	Sent     Direction = '>'
	Received Direction = '<'
)

// Everyone is the peer of a request that went to all the consumers.
const Everyone = ""

// flushEvery bounds what a crash can cost a recording.
const flushEvery = time.Second

// Writer writes one segment. It is safe for concurrent use, and a nil Writer records nothing.
type Writer struct {
	mu      sync.Mutex
	file    *os.File
	stream  *zstd.Encoder
	flushed time.Time
	err     error
}

// Create starts a new segment below a party's output folder.
func Create(out, party, negotiation string) (*Writer, error) {
	dir := filepath.Join(out, Folder)
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return nil, err
	}
	earlier, err := segments(dir)
	if err != nil {
		return nil, err
	}
	w := new(Writer)
	for number := len(earlier) + 1; w.file == nil; number++ {
		w.file, err = os.OpenFile(filepath.Join(dir, fmt.Sprintf("%06d%s", number, extension)), os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
		if err != nil && !errors.Is(err, os.ErrExist) {
			return nil, err
		}
	}
	if err = json.NewEncoder(w.file).Encode(Header{Version: Version, Party: party, Negotiation: negotiation}); err == nil {
		w.stream, err = zstd.NewWriter(w.file, zstd.WithEncoderLevel(zstd.SpeedFastest), zstd.WithEncoderConcurrency(1))
	}
	if err != nil {
		return nil, errors.Join(err, w.file.Close())
	}
	return w, nil
}

// Add records an encoded message. [Writer.Close] reports any failure.
func (w *Writer) Add(direction Direction, peer string, serial uint64, message []byte) {
	if w == nil {
		return
	}
	head := append(binary.AppendUvarint([]byte{byte(direction)}, uint64(len(peer))), peer...)
	head = binary.AppendUvarint(binary.AppendUvarint(head, serial), uint64(len(message)))
	w.mu.Lock()
	defer w.mu.Unlock()
	for _, part := range [][]byte{head, message} {
		if w.err == nil {
			_, w.err = w.stream.Write(part)
		}
	}
	if w.err == nil && time.Since(w.flushed) > flushEvery {
		w.flushed = time.Now()
		w.err = w.stream.Flush()
	}
}

// Close completes the segment.
func (w *Writer) Close() error {
	if w == nil {
		return nil
	}
	w.mu.Lock()
	defer w.mu.Unlock()
	if err := errors.Join(w.err, w.stream.Close(), w.file.Sync(), w.file.Close()); err != nil {
		return fmt.Errorf("%s: the recording is incomplete: %w", w.file.Name(), err)
	}
	return nil
}
