package draft

import (
	"errors"
	"path/filepath"

	"lookahead/engine/source"
)

// An inclusion is another file whose text has been appended to the draft's.
type inclusion struct {
	path   string
	offset int
	index  *source.Index
}

// Include appends to Text the file of that name beside the text's own, and
// returns the offset at which it begins. Positions from there on name that file.
func (d *Draft) Include(name string) (offset int, err error) {
	switch {
	case d.ReadFile == nil:
		return 0, errors.New("only this text is read")
	case filepath.Base(name) != name:
		return 0, errors.New("it is not in the same folder")
	}
	path := filepath.Join(filepath.Dir(d.origin.File), name)
	data, err := d.ReadFile(path)
	if err != nil {
		return 0, err
	}
	text, err := source.Decode(data)
	if err != nil {
		return 0, err
	}
	offset = len(d.Text) + 1
	d.Text += "\n" + text
	d.inclusions = append(d.inclusions, inclusion{path, offset, source.NewIndex(text)})
	return offset, nil
}

// includedPos returns the place of offset, if that is in an included file.
func (d *Draft) includedPos(offset int) (source.Position, bool) {
	for i := len(d.inclusions) - 1; i >= 0; i-- {
		if in := d.inclusions[i]; offset >= in.offset {
			p := in.index.Position(offset - in.offset)
			p.File = in.path
			return p, true
		}
	}
	return source.Position{}, false
}
