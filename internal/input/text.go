package input

import (
	"bytes"
	"errors"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// DecodeText returns a text file's content as UTF-8 with "\n" for every line end.
// What is not Unicode is taken to be Windows-1252.
func DecodeText(data []byte) (string, error) {
	text, _, err := decode(data, nil)
	return text, err
}

// decode is DecodeText for a file that may have declared its code page.
// It reports whether it had to guess.
func decode(data []byte, declared encoding.Encoding) (text string, guessed bool, err error) {
	from := wideEncoding(data)
	if from == nil && !utf8.Valid(data) {
		from = declared
		guessed = declared == nil
	}
	switch {
	case guessed:
		data = guessCodePage(bytes.TrimPrefix(data, []byte(byteOrderMark)))
	case from != nil:
		data, err = from.NewDecoder().Bytes(data)
	}
	if err != nil || bytes.IndexByte(data, 0) >= 0 {
		return "", false, errors.New("this is not a text file")
	}
	return lineEnds.Replace(strings.TrimLeft(string(data), byteOrderMark)), guessed, nil
}

const byteOrderMark = "\ufeff"

var lineEnds = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")

// wideEncoding recognises UTF-16 and UTF-32 by a byte-order mark, or by the
// zero bytes of their ASCII characters.
func wideEncoding(data []byte) encoding.Encoding {
	var zeros [2]int
	sample := data[:min(len(data), 1024)]
	for i, b := range sample {
		if b == 0 {
			zeros[i%2]++
		}
	}
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case starts("\xff\xfe\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM)
	case starts("\x00\x00\xfe\xff"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM)
	case starts("\xff\xfe"), zeros[1]-zeros[0] > len(sample)/8:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)
	case starts("\xfe\xff"), zeros[0]-zeros[1] > len(sample)/8:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)
	}
	return nil
}
