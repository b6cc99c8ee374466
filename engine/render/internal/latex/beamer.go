package latex

import (
	"lookahead/engine/render/internal/draw"
	"lookahead/engine/render/internal/model"
	"lookahead/engine/render/internal/picture"
	"lookahead/engine/render/internal/scene"
	"lookahead/engine/render/internal/slide"
)

// beamer writes a view as Beamer frames. The steps of a series are the overlays of one frame.
func (w *writer) beamer(v model.View) {
	if w.Standalone {
		w.Put(`\documentclass[aspectratio=169]{beamer}`, "\n", `\usepackage{tikz}`, "\n",
			`\setbeamertemplate{navigation symbols}{}`, "\n",
			`\setbeamersize{text margin left=4mm,text margin right=4mm}`, "\n", `\begin{document}`, "\n")
	} else {
		w.Put("% For Beamer; needs \\usepackage{tikz}.\n")
	}
	w.Put(`\begingroup`, "\n")
	// A light fragment takes the colours of the deck that it is put in.
	if w.Standalone || w.Theme == model.Dark && !w.Transparent {
		w.Putf("\\definecolor{paper}{HTML}{%s}\\definecolor{ink}{HTML}{%s}\n", w.Paper.Hex(), w.Ink.Hex())
		w.Put(`\setbeamercolor{background canvas}{bg=paper}\setbeamercolor{frametitle}{fg=ink}`, "\n")
	}
	if f, ok := v.(*model.Frames); ok {
		s := w.NewStage(f, true)
		w.beamerFrame(v, f.Title, len(f.Steps), func(i int) slide.Page { return w.DrawFrame(s, i) })
	} else {
		for _, p := range w.Pages(v, true) {
			w.beamerFrame(v, p.Title, 1, func(int) slide.Page { return p })
		}
	}
	w.Put(`\endgroup`, "\n")
	if w.Standalone {
		w.Put(`\end{document}`, "\n")
	}
}

// beamerFrame writes a frame with so many overlays. Beamer sets the title.
func (w *writer) beamerFrame(v model.View, title string, overlays int, page func(int) slide.Page) {
	tikz := scene.TikZ{Escaper: &w.tex, Fonts: &w.Fonts}
	items, drawing := picture.Appearances(w.Job, overlays, func(i int) *scene.Scene {
		if w.Slide {
			return w.SceneOf(w.FillRoom(page(i)), "")
		}
		return w.Mount(slide.Page{Figure: page(i).Figure})
	}, tikz.Item)
	picture.CheckSize(w.Designer, v, drawing)
	w.Put(`\begin{frame}`, "\n")
	share := 0.95 // of the frame's height, for the picture
	if title != "" {
		const perLine = 52 // columns of a frame's title
		title = w.Short(title)
		share = 0.83 - 0.08*float64((model.Columns(title)-1)/perLine)
		w.Put(`\frametitle{`, w.escape(title), "}\n")
	}
	// The picture fills the frame, but a small one is not blown up beyond reason.
	w.Putf("\\centering\\pgfmathsetmacro\\stepscale{min(%.2f, \\linewidth/%.1f, %.2f*\\textheight/%.1f)}%%\n",
		1.4*w.Scale, drawing.Width*scene.TeXPoint+0.5, share, max(drawing.Height, 1)*scene.TeXPoint)
	w.Put(`\scalebox{\stepscale}{`, tikz.Open(drawing))
	for _, it := range items {
		switch {
		case it.First == 0 && it.Last == overlays-1:
			w.Put(it.Markup, "\n")
		case it.Last == overlays-1:
			w.Putf("\\only<%d-%d>{%s}\n", it.First+1, it.Last+1, it.Markup)
		default: // a handout shows the last step alone
			w.Putf("\\only<%d-%d|handout:0>{%s}\n", it.First+1, it.Last+1, it.Markup)
		}
	}
	w.Put(tikz.Close(), "}\n", `\end{frame}`, "\n")
}

// tikz writes a view as one picture, without its title.
func (w *writer) tikz(v model.View) {
	f := w.Natural(v)
	drawing := w.SceneOf(f.Centred(scene.Size(f.Width+draw.Margin, f.Height+draw.Margin)), "")
	picture.CheckSize(w.Designer, v, drawing)
	tikz := scene.TikZ{Escaper: &w.tex, Fonts: &w.Fonts}
	items := make([]string, len(drawing.Items))
	for i := range items {
		items[i] = tikz.Item(&drawing.Items[i]) + "\n"
	}
	w.Put(tikz.Open(drawing))
	w.Put(items...)
	w.Put(tikz.Close(), "%\n")
}
