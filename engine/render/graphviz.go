package render

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
)

// graphviz has the user's dot program draw the DOT that write writes.
func (j *job) graphviz(write func()) {
	input := j.capture(write)
	if j.err != nil {
		return
	}
	program, err := exec.LookPath("dot")
	if err != nil {
		j.fail(fmt.Errorf("drawing this as %s needs the program dot, which is not on the PATH; install Graphviz "+
			"(apt install graphviz, brew install graphviz, winget install graphviz, or see graphviz.org/download), or save it as DOT",
			strings.ToUpper(string(j.format))))
		return
	}
	args := []string{"-T" + string(j.format)}
	switch j.format {
	case PNG:
		// Graphviz shrinks a picture to size, which is in inches.
		const side = 10_000
		dpi := 72 / dotPoints * pngDensity * j.Scale
		args = append(args, fmt.Sprintf("-Gdpi=%g", dpi), fmt.Sprintf("-Gsize=%g", side/dpi))
	case PDF:
		args = append(args, fmt.Sprintf("-Gdpi=%g", 72*j.Scale), "-Gmargin=0")
	}
	var stderr bytes.Buffer
	cmd := exec.CommandContext(j.ctx, program, args...)
	cmd.Env = append(os.Environ(), "SOURCE_DATE_EPOCH=0")
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), &stderr
	data, err := cmd.Output()
	j.fail(j.ctx.Err())
	message, _, _ := strings.Cut(strings.TrimSpace(stderr.String()), "\n")
	switch {
	case err != nil:
		j.fail(fmt.Errorf("the program dot failed (%w): %s", err, visible(message)))
	case message != "":
		j.note("dot says: " + visible(message))
	}
	switch j.format {
	case SVG:
		data = scaleSVG(data, j.Scale)
	case PDF:
		undate(data)
	}
	j.Write(data)
}

// scaleSVG multiplies the size of Graphviz's SVG, whose own dpi crops the picture.
func scaleSVG(data []byte, scale float64) []byte {
	at := regexp.MustCompile(`<svg width="([\d.]+)pt" height="([\d.]+)pt"`).FindSubmatchIndex(data)
	if at == nil || scale == 1 {
		return data
	}
	width, _ := strconv.ParseFloat(string(data[at[2]:at[3]]), 64)
	height, _ := strconv.ParseFloat(string(data[at[4]:at[5]]), 64)
	return fmt.Appendf(nil, `%s<svg width="%.2fpt" height="%.2fpt"%s`, data[:at[0]], width*scale, height*scale, data[at[1]:])
}

// undate blanks the time at which a PDF was made, for a Graphviz that ignores
// SOURCE_DATE_EPOCH. Offsets in the file stay as they are.
func undate(pdf []byte) {
	for _, date := range regexp.MustCompile(`/CreationDate \(D:[^)]*\)`).FindAll(pdf, -1) {
		copy(date, bytes.Repeat([]byte(" "), len(date)))
	}
}
