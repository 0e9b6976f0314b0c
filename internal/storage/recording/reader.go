package recording

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/zstd"

	"github.com/parley/parley/internal/input"
	"github.com/parley/parley/internal/storage/jsonfile"
	"github.com/parley/parley/protocol"
	"github.com/parley/parley/schedule"
)

const extension = ".rec"

// Recording is one party's view of one negotiation.
type Recording struct {
	Header
	Dir string // as it was given
	// Shop is set once Entries has passed the invitation. The tally gets none.
	Shop  *schedule.Shop
	paths []string
}

// Entry is one message. An answer has the serial of its request. Rounds that
// were repeated after a crash appear twice.
type Entry struct {
	Direction Direction
	Peer      string
	Serial    uint64
	Message   protocol.Message
}

// Open finds the latest negotiation recorded in dir, which is a party's output
// folder or the recording's own.
func Open(dir string) (*Recording, error) {
	all, err := All(dir)
	if err != nil {
		return nil, err
	}
	return all[len(all)-1], nil
}

// All is [Open] for every negotiation in dir, the latest last. There is at least one.
func All(dir string) ([]*Recording, error) {
	paths, err := segments(filepath.Join(dir, Folder))
	if len(paths) == 0 {
		paths, err = segments(dir)
	}
	if err != nil {
		return nil, input.PathError(dir, err)
	}
	if len(paths) == 0 {
		return nil, fmt.Errorf("%s holds no recording; negotiate with --record to make one", dir)
	}
	var all []*Recording
	for _, path := range paths {
		err := withSegment(path, func(header Header, _ io.Reader) error {
			r := &Recording{Header: header, Dir: dir}
			if i := slices.IndexFunc(all, func(other *Recording) bool { return other.Header == header }); i >= 0 {
				r = all[i]
				all = slices.Delete(all, i, i+1)
			}
			r.paths = append(r.paths, path)
			all = append(all, r)
			return nil
		})
		if err != nil {
			return nil, err
		}
	}
	if len(all) == 0 {
		return nil, fmt.Errorf("%s: the recording is empty", dir)
	}
	return all, nil
}

// ReadShop reads as far as the invitation, which sets Shop if there is one.
func (r *Recording) ReadShop() error {
	for _, err := range r.Entries() {
		if err != nil || r.Shop != nil {
			return err
		}
	}
	return nil
}

// Entries yields the messages in order. A segment that a crash cut short ends
// at its last whole entry; any other damage is an error, and the last thing yielded.
func (r *Recording) Entries() iter.Seq2[Entry, error] {
	return func(yield func(Entry, error) bool) {
		stopped := errors.New("stopped")
		for _, path := range r.paths {
			err := withSegment(path, func(_ Header, body io.Reader) error {
				stream, err := zstd.NewReader(body, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(32<<20))
				if err != nil {
					return err
				}
				defer stream.Close()
				for entries, n := bufio.NewReader(stream), 1; ; n++ {
					switch entry, err := r.read(entries); {
					case errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF):
						return nil
					case err != nil:
						return fmt.Errorf("%s: entry %d is damaged: %w", path, n, err)
					case !yield(entry, nil):
						return stopped
					}
				}
			})
			if err != nil {
				if !errors.Is(err, stopped) {
					yield(Entry{}, err)
				}
				return
			}
		}
	}
}

func (r *Recording) read(from *bufio.Reader) (Entry, error) {
	direction, err := from.ReadByte()
	if err != nil {
		return Entry{}, err
	}
	peer, err := readBytes(from, schedule.MaxNameBytes)
	if err != nil {
		return Entry{}, err
	}
	entry := Entry{Direction: Direction(direction), Peer: string(peer)}
	if entry.Serial, err = binary.ReadUvarint(from); err != nil {
		return Entry{}, err
	}
	message, err := readBytes(from, protocol.MaxMessageBytes)
	if err != nil {
		return Entry{}, err
	}
	if entry.Message, err = protocol.Decode(r.Shop, message); err != nil {
		return Entry{}, err
	}
	if invite, ok := entry.Message.(*protocol.Invite); ok && r.Shop == nil {
		r.Shop, err = invite.Shop()
	}
	return entry, err
}

func readBytes(from *bufio.Reader, limit uint64) ([]byte, error) {
	n, err := binary.ReadUvarint(from)
	if err != nil {
		return nil, err
	}
	if n > limit {
		return nil, fmt.Errorf("a length of %d is past the limit", n)
	}
	var data bytes.Buffer
	_, err = io.CopyN(&data, from, int64(n))
	return data.Bytes(), err
}

// withSegment passes over a segment that a crash left empty.
func withSegment(path string, use func(Header, io.Reader) error) error {
	file, err := os.Open(path)
	if err != nil {
		return input.PathError(path, err)
	}
	defer file.Close()
	body := bufio.NewReader(file)
	line, _ := body.ReadSlice('\n') // anything but a whole line fails to parse
	if len(line) == 0 {
		return nil
	}
	header, err := jsonfile.Parse[Header](path, line, Version)
	if err != nil {
		return err
	}
	return use(*header, body)
}

func segments(dir string) (paths []string, err error) {
	entries, err := os.ReadDir(dir)
	for _, entry := range entries {
		if entry.Type().IsRegular() && strings.HasSuffix(entry.Name(), extension) {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths, err
}
