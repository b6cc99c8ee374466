package render

import (
	"lookahead/engine/render/internal/scene"
)

// beamer writes a view as Beamer frames. The steps of a series are the overlays of one frame.
func (j *job) beamer(v View) {
	if j.Standalone {
		j.put(`\documentclass[aspectratio=169]{beamer}`, "\n", `\usepackage{tikz}`, "\n",
			`\setbeamertemplate{navigation symbols}{}`, "\n",
			`\setbeamersize{text margin left=4mm,text margin right=4mm}`, "\n", `\begin{document}`, "\n")
	} else {
		j.put("% For Beamer; needs \\usepackage{tikz}.\n")
	}
	j.put(`\begingroup`, "\n")
	// A light fragment takes the colours of the deck that it is put in.
	if j.Standalone || j.Theme == Dark && !j.Transparent {
		j.putf("\\definecolor{paper}{HTML}{%s}\\definecolor{ink}{HTML}{%s}\n", j.paper.Hex(), j.ink.Hex())
		j.put(`\setbeamercolor{background canvas}{bg=paper}\setbeamercolor{frametitle}{fg=ink}`, "\n")
	}
	if f, ok := v.(*Frames); ok {
		s := j.newStage(f, true)
		j.beamerFrame(f.Title, len(f.Steps), func(i int) page { return j.drawFrame(s, i) })
	} else {
		for _, p := range j.pages(v, true) {
			j.beamerFrame(p.title, 1, func(int) page { return p })
		}
	}
	j.put(`\endgroup`, "\n")
	if j.Standalone {
		j.put(`\end{document}`, "\n")
	}
}

// beamerFrame writes a frame with so many overlays. Beamer sets the title.
func (j *job) beamerFrame(title string, overlays int, draw func(int) page) {
	tikz := scene.TikZ{Escaper: &j.tex, Fonts: &j.fonts}
	items, picture := j.appearances(overlays, func(i int) *scene.Scene {
		if j.Slide {
			return j.sceneOf(j.fillRoom(draw(i)), "")
		}
		return j.mount(page{figure: draw(i).figure})
	}, tikz.Item)
	j.checkSize(picture)
	j.put(`\begin{frame}`, "\n")
	share := 0.95 // of the frame's height, for the picture
	if title != "" {
		const perLine = 52 // columns of a frame's title
		title = j.short(title)
		share = 0.83 - 0.08*float64((columns(title)-1)/perLine)
		j.put(`\frametitle{`, j.latexString(title), "}\n")
	}
	// The picture fills the frame, but a small one is not blown up beyond reason.
	j.putf("\\centering\\pgfmathsetmacro\\stepscale{min(%.2f, \\linewidth/%.1f, %.2f*\\textheight/%.1f)}%%\n",
		1.4*j.Scale, picture.Width*scene.TeXPoint+0.5, share, max(picture.Height, 1)*scene.TeXPoint)
	j.put(`\scalebox{\stepscale}{`, tikz.Open(picture))
	for _, it := range items {
		switch {
		case it.first == 0 && it.last == overlays-1:
			j.put(it.markup, "\n")
		case it.last == overlays-1:
			j.putf("\\only<%d-%d>{%s}\n", it.first+1, it.last+1, it.markup)
		default: // a handout shows the last step alone
			j.putf("\\only<%d-%d|handout:0>{%s}\n", it.first+1, it.last+1, it.markup)
		}
	}
	j.put(tikz.Close(), "}\n", `\end{frame}`, "\n")
}

// tikz writes a view as one picture, without its title.
func (j *job) tikz(v View) {
	f := j.draw(v)
	picture := j.sceneOf(f.centred(extent{f.width + margin, f.height + margin}), "")
	j.checkSize(picture)
	tikz := scene.TikZ{Escaper: &j.tex, Fonts: &j.fonts}
	items := make([]string, len(picture.Items))
	for i := range items {
		items[i] = tikz.Item(&picture.Items[i]) + "\n"
	}
	j.put(tikz.Open(picture))
	j.put(items...)
	j.put(tikz.Close(), "%\n")
}
