// Package jflap reads the grammars that JFLAP saves as .jff files: XML with a
// left and a right side for each production, in which every character is a
// symbol and capitals are variables. Outside programs use it through package notation.
package jflap

import (
	"encoding/xml"
	"errors"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"lookahead/engine/grammar"
	"lookahead/engine/notation/internal/draft"
)

type production struct {
	Left   string `xml:"left"`
	Right  string `xml:"right"`
	offset int
}

// Read reads the text of d.
func Read(d *draft.Draft) {
	productions := decode(d)
	heads := make(map[string]bool)
	for _, p := range productions {
		heads[p.Left] = true
	}
	noted := make(map[rune]bool)
	for _, p := range productions {
		if variable, size := utf8.DecodeRuneInString(p.Left); size != len(p.Left) || !unicode.IsUpper(variable) {
			d.Errorf(p.offset, "the left side %q is not one variable, so the grammar is not context-free; "+
				"a variable of JFLAP is a capital letter", draft.Brief(p.Left))
			continue
		}
		if p.Right == "λ" || p.Right == grammar.Epsilon {
			d.NoteOncef(p.offset, "%s is read as the empty string, which JFLAP itself saves as an empty right side",
				p.Right)
			p.Right = ""
		}
		var body []grammar.Ref
		for _, r := range p.Right {
			switch {
			case unicode.IsSpace(r):
				d.NoteOncef(p.offset, "spaces in right sides are left out")
				continue
			case noted[r]:
			case r == '|':
				d.Notef(p.offset, "| is read as a terminal; in JFLAP each alternative is a production of its own")
			case unicode.IsUpper(r) && !heads[string(r)]:
				d.Notef(p.offset, "%c has no production, so it is read as a terminal; "+
					"in JFLAP it is a variable that derives nothing", r)
			}
			noted[r] = true
			body = append(body, grammar.Ref{Name: string(r), Literal: !heads[string(r)]})
		}
		d.AddRule(p.offset, p.Left, body)
	}
}

// decode returns the productions of the XML, or nil after an error.
func decode(d *draft.Draft) []production {
	decoder := xml.NewDecoder(strings.NewReader(d.Text))
	// Whatever the file declares, its text has been decoded already.
	decoder.CharsetReader = func(_ string, input io.Reader) (io.Reader, error) { return input, nil }
	var productions []production
	kind := ""
	for d.Pass(1) {
		offset := int(decoder.InputOffset())
		t, err := decoder.Token()
		element, _ := t.(xml.StartElement)
		switch element.Name.Local {
		case "type":
			err = decoder.DecodeElement(&kind, &element)
			if err == nil && strings.TrimSpace(kind) != "grammar" {
				d.Errorf(offset, "this JFLAP file is of type %q, not a grammar; convert it to a grammar in JFLAP first",
					draft.Brief(kind))
				return nil
			}
		case "production":
			p := production{offset: offset}
			err = decoder.DecodeElement(&p, &element)
			p.Left = norm.NFC.String(strings.TrimSpace(p.Left))
			p.Right = norm.NFC.String(p.Right)
			if p.Left+p.Right != "" {
				productions = append(productions, p)
			}
		}
		switch at := int(decoder.InputOffset()); {
		case err == io.EOF && kind == "":
			d.Errorf(0, "this is not a grammar as JFLAP 7 saves it: it has no <type>grammar</type>")
			return nil
		case err == io.EOF:
			return productions
		case err != nil:
			message := err.Error()
			if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
				message = syntax.Msg
			}
			if d.CheckEncoding(offset, at) {
				d.Errorf(at, "the XML of this JFLAP file is damaged: %s", draft.Brief(message))
			}
			return nil
		}
	}
	return nil
}
