package prepare

import (
	"regexp"
	"slices"
	"strings"
	"sync"

	"lookahead/engine/render/internal/model"
)

// endAsWord matches a $ that stands as a word in a sentence.
var endAsWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(^|[ “(\[])\$($|[ ”.,;:)\]])`) })

// respelled returns a block of running text with Options.End for $.
func (p preparer) respelled(b model.Block) model.Block {
	text := slices.Clone(model.TextOf(b))
	for i := range text {
		text[i].Text = endAsWord().ReplaceAllString(text[i].Text, "${1}"+strings.ReplaceAll(p.End, "$", "$$")+"${2}")
	}
	switch b.(type) {
	case model.Heading:
		return model.Heading(text)
	case model.Paragraph:
		return model.Paragraph(text)
	case model.Item:
		return model.Item(text)
	}
	return b
}
