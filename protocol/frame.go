package protocol

import (
	"encoding/binary"
	"errors"
	"fmt"
	"iter"
)

// A frame is one NATS message: the version, the serial, the length of the whole
// encoded message, the offset of this part in it, and the part.
//
// A [Ready] with the serial 5 is 01, 05 00 00 00 00 00 00 00, 01 00 00 00, 00 00 00 00, 02.
const (
	serialAt    = 1
	lengthAt    = serialAt + 8
	offsetAt    = lengthAt + 4
	frameHeader = offsetAt + 4
)

// Split cuts an encoded message into frames of at most maxPayload bytes. An
// answer has the serial of its request. Each frame is valid until the next.
func Split(serial uint64, message []byte, maxPayload int) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		room := max(1, maxPayload-frameHeader)
		frame := make([]byte, 0, frameHeader+min(room, len(message)))
		for offset := 0; offset < len(message); offset += room {
			frame = append(frame[:0], Version)
			frame = binary.LittleEndian.AppendUint64(frame, serial)
			frame = binary.LittleEndian.AppendUint32(frame, uint32(len(message)))
			frame = binary.LittleEndian.AppendUint32(frame, uint32(offset))
			frame = append(frame, message[offset:min(offset+room, len(message))]...)
			if !yield(frame) {
				return
			}
		}
	}
}

// Frame is one part of an encoded message.
type Frame struct {
	Serial         uint64
	Length, Offset int
	Part           []byte
}

// ParseFrame reads a NATS message's payload.
func ParseFrame(data []byte) (Frame, error) {
	if len(data) > 0 && data[0] != Version {
		return Frame{}, fmt.Errorf("the frame is of protocol version %d, not %d", data[0], Version)
	}
	if len(data) <= frameHeader {
		return Frame{}, errors.New("the frame is cut short")
	}
	serial := binary.LittleEndian.Uint64(data[serialAt:])
	length := int64(binary.LittleEndian.Uint32(data[lengthAt:]))
	offset := int64(binary.LittleEndian.Uint32(data[offsetAt:]))
	part := data[frameHeader:]
	if length > MaxMessageBytes || offset+int64(len(part)) > length {
		return Frame{}, fmt.Errorf("the frame does not fit a message of at most %d MiB", MaxMessageBytes>>20)
	}
	return Frame{Serial: serial, Length: int(length), Offset: int(offset), Part: part}, nil
}

// Assembler joins one sender's frames. It holds one message at a time, and no
// more memory than has arrived. The zero Assembler is ready to use.
type Assembler struct{ sofar Frame }

// Add returns the message that f completes, or nil. A message with a frame
// missing is dropped: the sender will repeat it.
func (a *Assembler) Add(f Frame) []byte {
	switch {
	case f.Offset == 0:
		a.sofar = f
	case f.Serial == a.sofar.Serial && f.Length == a.sofar.Length && f.Offset == len(a.sofar.Part):
		a.sofar.Part = append(a.sofar.Part, f.Part...)
	default:
		return nil
	}
	message := a.sofar.Part
	if len(message) < a.sofar.Length {
		return nil
	}
	a.sofar = Frame{}
	return message
}
