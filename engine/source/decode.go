package source

import (
	"bytes"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

// Decode turns the bytes of a text file into UTF-8 with LF line ends. It drops
// a byte-order mark and reads UTF-16, with or without a mark, and marked
// UTF-32. Other bytes that are not UTF-8 stay as they are: only the reader of
// the text knows whether they matter.
func Decode(data []byte) (string, error) { return DecodeInput(data, func(rune) bool { return false }) }

// DecodeKeepingLineEnds is Decode for the input of a grammar that tells line ends apart.
func DecodeKeepingLineEnds(data []byte) (string, error) {
	return DecodeInput(data, func(c rune) bool { return c == '\r' })
}

// DecodeInput is Decode for the input of a grammar. It first asks whether a character
// matters to the grammar, as the method Matters of its lexer tells.
//
//	\r       if it matters, line ends stay as they are
//	U+FEFF   if it matters, a byte-order mark stays
//	U+0000   if it matters, zero bytes are no sign of UTF-16
func DecodeInput(data []byte, matters func(rune) bool) (string, error) {
	if enc, name := wideEncoding(data, matters); enc != nil {
		decoded, err := decodeExactly(enc, data)
		if err != nil {
			return "", fmt.Errorf("the file is in %s, but %w; save it again as UTF-8", name, err)
		}
		data = decoded
	}
	text := string(data)
	if bare := strings.TrimLeft(text, string(byteOrderMark)); len(bare) < len(text) && !matters(byteOrderMark) {
		text = bare
	}
	if strings.Contains(text, "\r") && !matters('\r') {
		text = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n").Replace(text)
	}
	return text, nil
}

// decodeExactly fails on damaged data. The decoders replace what they cannot read, which a round trip reveals.
func decodeExactly(enc encoding.Encoding, data []byte) ([]byte, error) {
	decoded, err := enc.NewDecoder().Bytes(data)
	if err != nil {
		return nil, err
	}
	again, err := enc.NewEncoder().Bytes(decoded)
	if err == nil && !bytes.Equal(again, data) {
		err = errors.New("it is cut short or damaged")
	}
	return decoded, err
}

// CheckUTF8 returns a note if a decoded input still has bytes that are not UTF-8.
// A token pattern may well match them, and then nothing else would say so.
func CheckUTF8(file, text string) (note Note, found bool) {
	if utf8.ValidString(text) {
		return note, false
	}
	at := 0
	for {
		r, size := utf8.DecodeRuneInString(text[at:])
		if r == utf8.RuneError && size <= 1 {
			break
		}
		at += size
	}
	const advice = "if the text is in a legacy code page, save it again as UTF-8"
	note.Message = fmt.Sprintf("the byte %s is not UTF-8; %s", Printable(text[at:at+1]), advice)
	note.Position = NewIndex(text[:at]).Position(at)
	note.File = file
	return note, true
}

// wideEncoding returns the encoding of data if it is UTF-16 or UTF-32.
func wideEncoding(data []byte, matters func(rune) bool) (encoding.Encoding, string) {
	starts := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	// Without a mark, UTF-16 shows by the zero half of its ASCII characters.
	var zeros [2]int
	sample := data[:min(len(data), 4096)]
	for i, c := range sample {
		if c == 0 {
			zeros[i%2]++
		}
	}
	mostly := func(half int) bool {
		return len(data)%2 == 0 && zeros[half] > len(sample)/5 && zeros[1-half] <= zeros[half]/8 && !matters(0)
	}
	switch {
	case starts("\xFF\xFE\x00\x00"):
		return utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM), "UTF-32"
	case starts("\x00\x00\xFE\xFF"):
		return utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM), "UTF-32"
	case starts("\xFF\xFE"), !starts("\xFE\xFF") && mostly(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "UTF-16"
	case starts("\xFE\xFF"), mostly(0):
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), "UTF-16"
	}
	return nil, ""
}
